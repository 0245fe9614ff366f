from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib import colormaps
from PIL import Image

from pvtriage import PvtriageError, compare, inspect, segment
from pvtriage.settings.inspection import Limits

CELL = Path(__file__).parents[2] / "examples/el/cell.png"
JUDGING = sorted(Limits.model_fields.keys() - {"rules", "classes"})
JUDGING += ["model", "limits", "language", "grid", "corners", "serial"]
JUDGING += ["test_current", "all_modules", "curve", "caller"]
CALLS = {
    "inspect": (lambda *paths, **keywords: inspect(*paths or [CELL], **keywords), JUDGING),
    "compare": (lambda *paths, **keywords: compare(CELL, *paths or [CELL], **keywords), JUDGING),
    "segment": (
        lambda *paths, **keywords: segment(*paths or [CELL], **keywords),
        ["model", "cell_size", "overlay"],
    ),
}


@pytest.fixture(scope="module")
def pixels():
    return np.array(Image.open(CELL).convert("L"))


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize("value", [np.nan, pd.NA, np.inf, -1, [], {}, np.ones(3), True], ids=repr)
def test_a_wrong_keyword_is_named(name, value):
    call, keywords = CALLS[name]
    for keyword in keywords:
        if (keyword, value is True) != ("all_modules", True):
            with pytest.raises(PvtriageError, match=keyword):
                call(**{keyword: value})


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize(
    "image",
    [
        *(None, np.nan, pd.NA, 3, b"a.png", "a\0.png", "gone.png", {"a": 1}, [[1, 2], [3, 4]]),
        *(np.ones(shape) for shape in ((), 400, (0, 0), (8, 8), (3, 64, 64), (2, 64, 64, 3))),
        *(np.full((64, 64), value) for value in (np.nan, np.inf, True, "a", 1j, -1.0, pd.NA)),
    ],
)
def test_what_is_no_image_is_refused(name, image):
    with pytest.raises(PvtriageError):
        CALLS[name][0](image)


def test_an_array_gives_what_its_file_gives(pixels):
    mask, rgba = segment(CELL)[0], np.array(Image.fromarray(pixels).convert("RGBA"))
    forms = [pixels, pixels / 255, pixels.astype(int), pixels.astype(np.uint16) * 257, rgba]
    forms += [np.asfortranarray(pixels), pixels[..., None], rgba[..., :3] / 255]
    assert [np.array_equal(each, mask) for each, _ in segment(forms)] == [True] * len(forms)
    assert inspect(pixels) == inspect(CELL) | {"id": "array", "file": "array"}
    assert compare(pixels, CELL)["changed_cells"] == []


def test_false_colour_is_undone_in_an_array_too(pixels):
    found = inspect(colormaps["inferno"](pixels))
    assert "false_colour" in [each["key"] for each in found["warnings"]]


def test_a_list_gives_a_list(pixels):
    found = inspect(iter([CELL, str(CELL), pixels]), grid=np.array([1, 1]))
    assert [each["id"] for each in found] == ["cell", "cell~2", "array"]
    assert len(segment(pd.Series([str(CELL)]))) == len(compare([CELL], (pixels,))) == 1
    assert inspect([]) == []
    with pytest.raises(PvtriageError, match="same length"):
        compare([CELL, CELL], [CELL])
    with pytest.raises(PvtriageError, match="one serial number was given for 2"):
        inspect([CELL, CELL], serial="A")
