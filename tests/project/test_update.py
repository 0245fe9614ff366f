import pytest
import yaml

from pvtriage.errors import InputError, PvtriageError
from pvtriage.project.create import create_project
from pvtriage.project.profiles import profile_params
from pvtriage.project.update import update_project
from pvtriage.settings.pipeline import Params


@pytest.fixture
def folder(tmp_path):
    create_project(tmp_path, "smoke")
    return tmp_path


def params_of(folder):
    return yaml.safe_load((folder / "params.yaml").read_bytes())


def change(folder, edit):
    params = params_of(folder)
    edit(params)
    (folder / "params.yaml").write_text(f"# Mine.\n{yaml.safe_dump(params)}")


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_a_current_project_is_left_as_it_is_with_its_edits(folder):
    change(folder, lambda params: params.update(seed=7))
    for name in ("stages/summary.py", "dvc.yaml"):
        (folder / name).write_bytes((folder / name).read_bytes() + b"# Mine.\n")
    before = contents(folder)
    assert update_project(folder) == []
    assert contents(folder) == before


def test_a_missing_key_is_added_and_changes_no_result(folder):
    change(folder, lambda params: (params["model"].pop("eps"), params["model"].pop("margin")))
    before = Params(**params_of(folder))
    notes = update_project(folder)
    assert notes == ["params.yaml: added model.eps.", "params.yaml: added model.margin."]
    assert "eps" in params_of(folder)["model"]
    assert Params(**params_of(folder)) == before
    assert "# Mine." in (folder / "params.yaml").read_text()


def test_another_profile_changes_only_what_the_user_had_not(folder):
    change(folder, lambda params: params["iv"]["fleet"].update(modules=77))
    (folder / "data/raw/iv/mine.csv").write_text("V,I")
    notes = update_project(folder, "default")
    expected = profile_params()
    expected["iv"]["fleet"]["modules"] = 77
    assert params_of(folder) == expected
    assert "params.yaml: kept your iv.fleet.modules." in notes
    assert (folder / "data/raw/iv/mine.csv").read_text() == "V,I"


def test_a_reset_gives_the_projects_profile_and_sets_the_old_values_aside(folder):
    change(folder, lambda params: params.update(seed=7))
    before = (folder / "params.yaml").read_bytes()
    update_project(folder, reset=True)
    assert params_of(folder) == profile_params("smoke")
    assert (folder / "params.yaml.yours").read_bytes() == before


@pytest.mark.parametrize("name", ["params.yaml", "dvc.yaml", ".pvtriage.json"])
def test_a_broken_file_is_named_and_nothing_is_written(folder, name):
    (folder / name).write_text("a: [")
    (folder / "stages/summary.py").unlink()
    before = contents(folder)
    with pytest.raises(InputError, match=f"{name}: not valid"):
        update_project(folder)
    assert contents(folder) == before


def test_init_replaces_nothing_and_names_an_unknown_profile(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(InputError, match="not an empty folder"):
        create_project(tmp_path)
    with pytest.raises(InputError, match="not a project"):
        update_project(tmp_path)
    with pytest.raises(PvtriageError, match="no profile 'quick'"):
        create_project(tmp_path / "new", "quick")
    assert [file.name for file in tmp_path.iterdir()] == ["notes.txt"]
