import sys

import numpy as np
import pytest
from matplotlib import colormaps
from PIL import Image
from PIL.TiffImagePlugin import ImageFileDirectory_v2

from pvtriage.el.photograph import read_photograph
from pvtriage.errors import InputError


@pytest.fixture(scope="module")
def light(shoot):
    return shoot(3, 3, pixels=400, exposure=0.8).image


@pytest.mark.parametrize("name", ["jet", "turbo", "inferno", "viridis", "hot"])
@pytest.mark.parametrize(("suffix", "error"), [("png", 2), ("jpg", 6)])
def test_matplotlibs_false_colour_is_undone(light, tmp_path, name, suffix, error):
    path = tmp_path / f"a.{suffix}"
    Image.fromarray(colormaps[name](light, bytes=True)[..., :3]).save(path, quality=92)
    found = read_photograph(path)
    assert found.notices == ("false_colour",)
    assert np.corrcoef(found.light.ravel(), light.ravel())[0, 1] > 1 - error / 1000


def test_a_cameras_tint_is_no_false_colour_and_strange_colours_are_said_to_be(light, tmp_path):
    Image.fromarray((light[..., None] * [1, 0.35, 0.7]).astype(np.uint8)).save(tmp_path / "a.png")
    assert read_photograph(tmp_path / "a.png").notices == ()
    Image.fromarray(colormaps["tab20"](light / 255, bytes=True)).save(tmp_path / "a.png")
    assert read_photograph(tmp_path / "a.png").notices == ("unknown_colours",)


@pytest.fixture
def raw_file(light, tmp_path):
    tags = ImageFileDirectory_v2()
    tags[262] = 32803  # a colour filter array
    for tag, kind, value in (
        (33421, 3, (2, 2)),
        (33422, 1, b"\0\1\1\2"),
        (50706, 1, b"\1\4\0\0"),  # DNG 1.4
        (50717, 3, 4095),  # white
    ):
        tags.tagtype[tag] = kind
        tags[tag] = value
    Image.fromarray(light.astype(np.uint16) * 16).save(tmp_path / "a.DNG", "TIFF", tiffinfo=tags)
    return tmp_path / "a.DNG"


def test_a_raw_file_gives_light_in_proportion(light, raw_file):
    found = read_photograph(raw_file).light
    assert (found.shape, found.dtype) == (light.shape, np.uint16)
    assert np.corrcoef(found.ravel(), light.ravel())[0, 1] > 0.995


def test_without_the_extra_a_raw_file_says_what_to_install(raw_file, monkeypatch):
    monkeypatch.setitem(sys.modules, "rawpy", None)
    with pytest.raises(InputError, match=r"a\.DNG.*pvtriage\[raw\]"):
        read_photograph(raw_file)
