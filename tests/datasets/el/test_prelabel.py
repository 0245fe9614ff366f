import json
import shutil

import numpy as np
import pytest

from pvtriage.datasets.el.archive import read_cells
from pvtriage.datasets.el.cells import IGNORE
from pvtriage.datasets.el.prelabel import prelabel
from pvtriage.settings.el_data import Prelabel

CLASSES = ("background", "ribbons", "inactive", "crack", "gridline")
GUESS = np.zeros((96, 96), np.uint8)
GUESS[:, 40:43] = 1
GUESS[range(10, 30), range(5, 25)] = 3


@pytest.fixture
def label(run, tmp_path):
    def stage(cells, guess=GUESS):
        settings = Prelabel(cells=cells, graded_defects=["crack", "inactive"])
        archive, project = tmp_path / "prelabelled.zip", tmp_path / "project.zip"
        preprocessed = run(["toy", "raw"], width=96).preprocessed
        prelabel(preprocessed, lambda image: guess, CLASSES, settings, archive, project)
        return list(read_cells(archive))

    return stage


def test_grades_withhold_errors_from_training_only(label):
    for cell in label(100):
        expected = GUESS.copy()
        if (cell.split, cell.grade) == ("train", 0):
            expected[GUESS == 3] = IGNORE
        np.testing.assert_array_equal(cell.annotations["prelabel"].mask, expected)
        assert cell.annotations["prelabel"].origin == "model-labelled"
    for cell in label(100, 0 * GUESS):
        missed = (cell.split, cell.grade) == ("train", 1)
        assert ("crack" in cell.annotations["prelabel"].known) != missed


def test_the_cap_serves_the_user_s_unannotated_cells_first(label, put, cell_image):
    put("roof/a.png", cell_image(1, 96))
    put("roof/b.png", cell_image(2, 96))
    put("roof/masks_crack/b.png", GUESS // 3)
    cells = label(4)
    assert [cell.id for cell in cells if cell.source == "raw"] == ["raw_roof_a"]
    assert len(cells) == 4
    assert label(0) == []


def test_only_what_people_changed_or_checked_comes_back_as_theirs(label, run, tmp_path):
    changed, checked, _untouched = label(3)
    shutil.unpack_archive(tmp_path / "project.zip", tmp_path / "raw")

    def edit(cell, key, item):
        path = tmp_path / f"raw/prelabels/cells/ann/{cell.id}.png.json"
        content = json.loads(path.read_text())
        content[key].append(item)
        path.write_text(json.dumps(content))

    points = {"exterior": [[60, 60], [69, 60], [69, 69], [60, 69]], "interior": []}
    zone = {"classTitle": "inactive", "geometryType": "polygon", "points": points}
    edit(changed, "objects", zone)
    edit(checked, "tags", {"name": "checked"})

    cells = run(["toy", "raw"], width=96).cells
    masks = {cell.id: cell.annotations["full"] for cell in cells if cell.annotations}
    assert {cell.source for cell in cells} == {"toy"}
    assert {name: mask.origin for name, mask in masks.items()} == {
        changed.id: "people",
        checked.id: "people",
    }
    np.testing.assert_array_equal(masks[checked.id].mask, GUESS)
    assert np.array_equal(masks[changed.id].mask - GUESS > 0, masks[changed.id].mask == 2)
    assert (masks[changed.id].mask == 2).sum() == 100
    assert {cell.id for cell in label(100)}.isdisjoint(masks)


def test_a_correction_joins_the_user_s_own_cell_and_keeps_its_module(
    label, run, put, cell_image, tmp_path
):
    put("roof/images/north/a.png", np.rot90(cell_image(1, 150)))
    (original,) = label(1)
    shutil.unpack_archive(tmp_path / "project.zip", tmp_path / "raw")
    (path,) = (tmp_path / "raw").rglob("*.png.json")
    path.write_text(json.dumps(json.loads(path.read_text()) | {"objects": []}))

    (cell,) = run(width=96).cells
    assert (cell.id, cell.module) == (original.id, "raw-north")
    assert cell.annotations["full"].origin == "people"
    assert not cell.annotations["full"].mask.any()
