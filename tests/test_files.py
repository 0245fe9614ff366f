import json

import numpy as np
import pytest

from pvtriage.discovery import UniqueIds, UniqueNames, find_files
from pvtriage.files import atomic_file, atomic_folder, write_json
from pvtriage.provenance import Split, split_of


@pytest.mark.parametrize("atomic", [atomic_file, atomic_folder])
def test_a_failed_write_leaves_the_old_output_and_nothing_else(atomic, tmp_path):
    def write(text, error=None):
        with atomic(tmp_path / "out") as draft:
            (draft / "part" if draft.is_dir() else draft).write_text(text)
            if error:
                raise error

    write("older")
    write("old")
    with pytest.raises(OSError, match="disk full"):
        write("new", OSError("disk full"))
    assert [file.read_text() for file in tmp_path.rglob("*") if file.is_file()] == ["old"]


def test_json_has_no_nan(tmp_path):
    write_json({"a": np.array([1 / 3, np.nan]), "b": np.int64(2)}, tmp_path / "x.json", digits=2)
    assert json.loads((tmp_path / "x.json").read_text()) == {"a": [0.33, None], "b": 2}


def test_files_are_found_once_in_natural_order_without_clutter(tmp_path):
    for name in ("m10.CSV", "m2.csv", "._m2.csv", "~$m2.csv", "notes.md"):
        (tmp_path / name).touch()
    found = find_files([tmp_path, tmp_path / "m2.csv"], {".csv"})
    assert [file.name for file in found] == ["m2.csv", "m10.CSV"]


def test_names_stay_in_their_folder_and_apart():
    names = UniqueNames()
    claimed = [names.claim(text) for text in ("../a", "A", "a", "..", "模块", "Con", "cone")]
    assert claimed == ["_a", "A", "a-2", "_", "模块", "_Con", "cone"]


def test_no_id_is_handed_out_twice():
    ids = UniqueIds()
    claimed = [ids.claim(text) for text in ("a", "a~2", "a", "a~3", "A", "\udcff", "?")]
    assert claimed == ["a", "a~2", "a~3", "a~3~2", "A", "?", "?~2"]


def test_splits_have_their_shares_and_test_modules_stay_put():
    modules = [f"module {number}" for number in range(4000)]
    splits = [split_of(module, 0.1, 0.3) for module in modules]
    assert [splits.count(each) / 4000 for each in Split] == pytest.approx([0.6, 0.1, 0.3], abs=0.02)
    regrown = [split_of(module, 0.2, 0.3) for module in modules]
    assert [each == Split.TEST for each in splits] == [each == Split.TEST for each in regrown]
