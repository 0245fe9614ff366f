import csv
import json

import cv2
import numpy as np
import pytest
from pypdf import PdfReader

import pvtriage as library


def blemish(cells):
    """Every real wafer has a texture of its own."""
    rng = np.random.default_rng(0)
    for cell in cells.reshape(-1, 192, 192):
        cell *= 1 + 0.02 * cv2.resize(rng.standard_normal((14, 14)), (192, 192), interpolation=2)
    cv2.line(cells[0, 0], (20, 30), (110, 100), 0.55, 2)


def damage(cells):
    blemish(cells)
    cv2.line(cells[0, 0], (110, 100), (170, 170), 0.55, 2)
    cv2.line(cells[0, 2], (30, 160), (160, 60), 0.6, 1)
    cells[1, 0, :30] *= 0.1
    cells[1, 1] *= 0.5


@pytest.fixture(scope="module")
def folders(shoot, tmp_path_factory):
    folder = tmp_path_factory.mktemp("compare")
    (folder / "before").mkdir(), (folder / "after").mkdir()
    before = shoot(2, 3, side=192, change=blemish, noise=0.008).image
    for name in ("hail", "same", "lost"):
        cv2.imwrite(str(folder / "before" / f"{name}.png"), before)
    other_camera = {"angles": (9, -7, 3), "pixels": 700, "exposure": 0.4, "vignetting": 0.4}
    for name, change, turns in (("hail.tif", damage, 2), ("SAME.png", blemish, 1)):
        image = shoot(2, 3, side=192, change=change, **other_camera).image
        cv2.imwrite(str(folder / "after" / name), np.rot90(image, turns))
    return folder / "before", folder / "after"


def test_only_the_damage_is_a_change_whatever_the_camera(pvtriage, folders, tmp_path):
    result = pvtriage("el", "compare", *folders, "--json", "--out", tmp_path)
    assert result.exit_code == 1
    assert "lost.png: no one photograph" in result.stderr
    hail, same = result.objects["hail"], result.objects["same"]
    assert (same["changed_cells"], same["turned"], same["warnings"]) == ([], 270, [])
    assert (hail["changed_cells"], hail["turned"]) == ([[1, 1], [1, 3], [2, 1], [2, 2]], 180)
    grown, cracked, broken, dimmed = hail["cells"]
    assert [cell["changes"] for cell in (grown, cracked, dimmed)] == [
        ["grown_crack"],
        ["new_crack"],
        ["dimmed"],
    ]
    assert broken["lost_share"] == pytest.approx(30 / 192 - 0.03, abs=0.02)  # less the rim

    stored = json.loads((tmp_path / "comparisons.json").read_text())
    assert stored["comparisons"] == [hail, same]
    rows = csv.DictReader((tmp_path / "comparisons.csv").read_text("utf-8-sig").splitlines())
    assert [row["changed"] for row in rows] == ["4", "0"]
    pages = PdfReader(tmp_path / "modules" / "hail.comparison.pdf").pages
    assert "4 cells have changed" in pages[0].extract_text()


def test_another_module_is_said_to_be(shoot, folders, tmp_path):
    other = shoot(2, 3, side=190, mono=False).image
    cv2.imwrite(str(tmp_path / "other.png"), other)
    found = library.compare(folders[0] / "same.png", tmp_path / "other.png")
    assert [each["key"] for each in found["warnings"]] == ["not_matched"]


def test_the_file_at_fault_is_named(pvtriage, folders, tmp_path):
    (tmp_path / "empty.png").touch()
    result = pvtriage("el", "compare", folders[0] / "same.png", tmp_path / "empty.png")
    assert (result.exit_code, "empty.png: the file is empty" in result.stderr) == (1, True)
    assert pvtriage("el", "compare", folders[0], tmp_path / "empty.png").exit_code == 2


def test_a_dark_area_that_has_gone_is_no_new_crack(shoot):
    def broken(cells):
        blemish(cells)
        cells[0, 1, :, :22] *= 0.1
        cells[1, 2, :, 74:118] *= 0.1

    before, after = (shoot(2, 3, side=192, change=x, noise=0.008).image for x in (broken, blemish))
    assert library.compare(before, after)["changed_cells"] == []
