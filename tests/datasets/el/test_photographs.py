import cv2
import numpy as np
import pytest

from pvtriage.datasets.el.sources import raw
from pvtriage.datasets.el.sources.source import Context
from pvtriage.settings.base import SplitShares
from pvtriage.settings.el_classes import ClassMaps


def ingested(folder):
    classes = ClassMaps(schemes={"common": {"crack": []}}, rename={}, on_top=["crack"])
    context = Context(folder, folder, SplitShares(validation=0.1, test=0.1), classes)
    return [cell for cell, _ in raw.read(context)], [str(each) for each in context.problems]


@pytest.fixture
def roof(tmp_path):
    for name in ("images", "masks_crack"):
        (tmp_path / "roof" / name).mkdir(parents=True)
    return tmp_path / "roof"


def test_a_module_and_its_mask_are_cut_into_cells(shoot, roof):
    def mark(cells):
        cells[3, 1, 30:42, 44:52] = 0

    camera = {"angles": (12, 8, 3), "barrel": 0.15}
    image, unmarked = (shoot(9, 4, change=change, **camera).image for change in (mark, None))
    cv2.imwrite(str(roof / "images" / "north-7.png"), image)
    cv2.imwrite(str(roof / "masks_crack" / "north-7.png"), np.uint8(image + 0.0 < 0.5 * unmarked))
    cells, problems = ingested(roof.parent)
    assert (len(cells), {cell.module for cell in cells}, problems) == (36, {"raw-north-7"}, [])
    masks = {cell.id: cell.annotations["roof/masks_crack"].mask == 1 for cell in cells}
    [marked] = [cell for cell in cells if masks[cell.id].any()]
    assert marked.id.endswith("north-7_r4_c2")
    assert np.quantile(marked.image[masks[marked.id]], 0.9) < 0.6 * np.median(marked.image)


def test_a_doubtful_grid_is_refused_until_it_is_stated(shoot, roof):
    image, corners = shoot(10, 6, pixels=1100)
    cut_off = image[: int(corners[0, 1] + 0.75 * np.ptp(corners[:, 1]))]
    cv2.imwrite(str(roof / "images" / "part.png"), cut_off)
    cells, [problem] = ingested(roof.parent)
    assert (cells, "7×6 cells, but that is doubtful" in problem) == ([], True)
    for stated, expected in (("grid: 6x7", 42), ("shows: cell", 1)):
        (roof / "set.yaml").write_text(f"{stated}\nsound: true")
        assert [cell.grade for cell in ingested(roof.parent)[0]] == [0] * expected
