"""A folder that is linked into data/raw/, where DVC does not look."""

import shutil
from pathlib import Path

import pytest
from dvc.repo import Repo

from pvtriage.errors import InputError
from stages.inputs import list_linked_files, supply_ignored_inputs


@pytest.fixture
def disk(tmp_path, monkeypatch):
    (tmp_path / "project/data/raw/el").mkdir(parents=True)
    (tmp_path / "disk").mkdir()
    (tmp_path / "disk/a.png").write_text("a")
    monkeypatch.chdir(tmp_path / "project")
    monkeypatch.setenv("DVC_NO_ANALYTICS", "1")
    return tmp_path / "disk"


def test_dvc_sees_each_change_in_it(disk):
    Path("dvc.yaml").write_text("stages: {read: {cmd: echo, deps: [data/raw/el]}}")
    Path("data/raw/el/README.md").touch()
    link = Path("data/raw/el/roof")
    with Repo.init(".", no_scm=True) as dvc:

        def reruns():
            list_linked_files()
            return bool(dvc.reproduce(run_cache=False))

        reruns()
        link.symlink_to(disk)
        assert (reruns(), reruns()) == (True, False)
        (disk / "a.png").write_text("another")
        assert reruns()
        link.unlink()
        assert reruns()
    assert [file.name for file in disk.iterdir()] == ["a.png"]


def test_an_experiment_gets_it(disk, monkeypatch):
    Path("data/raw/el/roof").symlink_to("../../../../disk")
    monkeypatch.setenv("DVC_ROOT", str(Path.cwd()))
    Path(".dvc/tmp/exps/a").mkdir(parents=True)
    monkeypatch.chdir(".dvc/tmp/exps/a")
    supply_ignored_inputs("el.ingest")
    assert Path("data/raw/el/roof/a.png").read_text() == "a"


def test_a_disk_that_is_gone_is_named(disk):
    Path("data/raw/el/roof").symlink_to(disk)
    shutil.rmtree(disk)
    with pytest.raises(InputError, match=r"roof: links to .*disk, which is not there"):
        list_linked_files()
