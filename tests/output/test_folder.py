import errno
import multiprocessing
import os
import random
import sqlite3
import sys
from contextlib import closing
from itertools import count
from pathlib import Path

import pytest

from pvtriage.errors import InputError
from pvtriage.files import write_text
from pvtriage.output.folder import OutputFolder
from pvtriage.output.ledger import LEDGER

forks = pytest.mark.skipif(sys.platform != "linux", reason="forks a run, to kill it")


def write(path, files):
    with OutputFolder(path) as folder:
        for name, text in files.items():
            folder.write(name, text.encode())
    return folder


def contents(path):
    files = (file for file in path.rglob("*") if file.is_file() and LEDGER not in file.name)
    return {file.relative_to(path).as_posix(): file.read_text() for file in files}


def test_only_our_own_unchanged_files_are_replaced_and_no_copies_pile_up(tmp_path):
    (tmp_path / "theirs.csv").write_text("mine")
    names = "ours.csv", "theirs.csv", "deep/a.mask.png"
    write(tmp_path, dict.fromkeys(names, "1"))
    (tmp_path / "deep/a.mask.png").write_text("corrected")
    for text in "234":
        folder = write(tmp_path, dict.fromkeys(names, text))
    assert [folder.name_of(name) for name in names] == [
        *("ours.csv", "theirs-2.csv", "deep/a.mask-2.png")
    ]
    assert contents(tmp_path) == {
        "theirs.csv": "mine",
        "deep/a.mask.png": "corrected",
        **dict.fromkeys(map(folder.name_of, names), "4"),
    }
    (tmp_path / "theirs.csv").unlink()
    write(tmp_path, {"theirs.csv": "5"})
    assert [file.name for file in tmp_path.glob("theirs*")] == ["theirs.csv"]


@pytest.mark.parametrize("seed", range(20))
def test_whatever_a_user_does_between_runs_nothing_is_lost(seed, tmp_path):
    rng, names, theirs = random.Random(seed), ["a.txt", "a-2.txt", "b.txt"], {}
    for step in range(12):
        touched = tmp_path / rng.choice([*names, "a-3.txt", "a-2-2.txt", "b-2.txt"])
        if rng.random() < 0.6:
            touched.write_text(theirs.setdefault(touched.name, f"mine {step}"))
        else:
            touched.unlink(missing_ok=True)
            theirs.pop(touched.name, None)
        results = {name: f"{name} {step}" for name in rng.sample(names, 3)}
        folder = write(tmp_path, results)
        ours = {folder.name_of(name): text for name, text in results.items()}
        assert len(ours) == 3
        assert contents(tmp_path) == theirs | ours
        assert theirs.keys().isdisjoint(ours)


def test_a_link_or_a_folder_under_our_name_stays(tmp_path):
    (tmp_path / "a.txt").symlink_to("gone")
    (tmp_path / "a-2.txt").mkdir()
    assert write(tmp_path, {"a.txt": "1"}).name_of("a.txt") == "a-3.txt"
    assert (tmp_path / "a.txt").is_symlink()


def in_a_fork(work):
    process = multiprocessing.get_context("fork").Process(target=work)
    process.start()
    return process


@forks
@pytest.mark.slow
def test_a_run_that_is_killed_before_any_of_its_lines_leaves_a_folder_that_heals(tmp_path):
    def run_until(last_line, path):
        lines = count()

        def trace(frame, event, _):
            if event == "line" and next(lines) == last_line:
                os.kill(os.getpid(), 9)
            return trace if "/pvtriage/output/" in frame.f_code.co_filename else None

        sys.settrace(trace)
        write(path, {"a.txt": "2", "deep/b.txt": "2"})

    for last_line in count(0, 3):
        path = tmp_path / str(last_line)
        write(path, {"a.txt": "1", "deep/b.txt": "1"})
        (path / "deep/b.txt").write_text("edited")
        process = in_a_fork(lambda: run_until(last_line, path))  # noqa: B023
        process.join()
        assert (path / "a.txt").read_text() in ("1", "2")
        write(path, {"a.txt": "3", "deep/b.txt": "3"})
        assert contents(path) == {"a.txt": "3", "deep/b.txt": "edited", "deep/b-2.txt": "3"}
        if process.exitcode == 0:
            break
    assert last_line > 100


@forks
def test_a_second_run_is_refused_until_the_first_is_gone(tmp_path):
    is_open = multiprocessing.Event()

    def hold():
        with OutputFolder(tmp_path) as folder, folder.draft("a.txt") as draft:
            draft.write_text("half")
            is_open.set()
            multiprocessing.Event().wait(60)

    process = in_a_fork(hold)
    try:
        assert is_open.wait(60)
        with pytest.raises(InputError, match="another run is writing here"):
            OutputFolder(tmp_path)
        assert list(contents(tmp_path).values()) == ["half"]
    finally:
        process.kill()
        process.join()
    write(tmp_path, {})
    assert contents(tmp_path) == {}


def test_a_file_that_is_held_open_is_named_and_replaced_once_it_is_closed(tmp_path, monkeypatch):
    def replace(source, target):
        if Path(target).name == "a.csv":
            raise PermissionError(errno.EACCES, "Access is denied", source, None, target)
        os.rename(source, target)  # noqa: PTH104

    write(tmp_path, {"a.csv": "1"})
    with monkeypatch.context() as windows:
        windows.setattr(Path, "replace", replace)
        (error,) = write(tmp_path, {"a.csv": "2"}).in_use
        with pytest.raises(OSError, match=r"a\.csv: open in another program"):
            write_text("2", tmp_path / "a.csv")
    assert "a.csv: open in another program, such as Excel" in str(error)
    assert contents(tmp_path) == {"a.csv": "1", "a-2.csv": "2"}
    write(tmp_path, {"a.csv": "3"})
    assert contents(tmp_path) == {"a.csv": "3"}


def test_a_full_disk_is_named_with_the_file_and_not_its_draft(tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    write(tmp_path, {"a.csv": "1"})
    monkeypatch.setattr(Path, "write_bytes", fail)
    with (
        pytest.raises(OSError, match=r"[/\\]a\.csv: could not be written \(No space.*Make room"),
        OutputFolder(tmp_path) as folder,
        folder.draft("other.csv"),
        folder.draft("a.csv") as draft,
    ):
        write_text("2", draft)
    assert contents(tmp_path) == {"a.csv": "1"}


def test_a_newer_releases_folder_is_refused(tmp_path):
    with closing(sqlite3.connect(tmp_path / LEDGER)) as ledger:
        ledger.execute("PRAGMA user_version = 99")
    with pytest.raises(InputError, match="newer pvtriage"):
        OutputFolder(tmp_path)
