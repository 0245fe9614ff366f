import os

import numpy as np
import pytest

from pvtriage.errors import PvtriageError


def stripe(rows, value=1):
    mask = np.zeros((64, 64), np.uint8)
    mask[rows] = value
    return mask


def test_all_problems_are_named_at_once(put, run, cell_image, tmp_path):
    put("roof/images/good.png", cell_image())
    put("roof/images/broken.png", "not an image")
    put("roof/images/good.json", {"shapes": [{"label": "Crak", "points": [[1, 1], [5, 9]]}]})
    put("roof/masks/orphan.png", stripe(3))
    put("roof/masks/good.png", stripe(3))
    put("lab/set.yaml", "ribons: vertical")
    put("lab/a.png", cell_image(1))
    for name in ("more.zip", "phone.HEIC", "a.nef"):
        put(f"lab/{name}", "")
    with pytest.raises(PvtriageError) as error:
        run()
    for part in ("broken.png", "'crak'", "orphan.png", "classes.json", "ribons", "more.zip"):
        assert part in str(error.value)
    assert "phone.HEIC" in str(error.value)
    assert "a.nef" not in str(error.value)
    assert not (tmp_path / "a.zip").exists()


def test_an_unknown_source_or_no_image_says_what_to_do(run):
    with pytest.raises(PvtriageError, match=r"names elvp\. Choose among elpv"):
        run(["elvp"])
    with pytest.raises(PvtriageError, match="no EL image"):
        run()
    with pytest.raises(PvtriageError, match="pvtriage data fetch escdd"):
        run(["escdd"])


@pytest.mark.parametrize(
    ("name", "module"),
    [
        ("roof/images/north 7/cell1.png", "north 7"),
        ("roof/north/images/cell1.png", "north"),
        ("roof/ds0/img/SN12_r3_c4.png", "SN12"),
        ("roof/train/SN12-cell07.tif", "SN12"),
        ("images/lonely.png", "lonely"),
        ("roof/images/default/SN12_r3_c4.png", "SN12"),
        ("roof/train2017/0042.jpg", "0042"),
        ("pvel/trainval/JPEGImages/img000007.jpg", "img000007"),
    ],
)
def test_modules_come_from_folders_and_names(put, run, cell_image, name, module):
    put(name, cell_image())
    assert run().cells[0].module == f"raw-{module}"


@pytest.mark.parametrize("folder", ["", "roof/", "roof_images/"])
def test_equal_names_pair_within_their_module(put, run, cell_image, folder):
    for number in (1, 2):
        put(f"{folder}images/m{number}/cell.png", cell_image(number))
        put(f"{folder}masks_crack/m{number}/cell.png", stripe(slice(number)))
    areas = {cell.module: cell.annotations["common"].mask.sum() for cell in run().cells}
    assert areas == {"raw-m1": 64, "raw-m2": 128}


def test_set_yaml_can_name_modules_splits_and_origin(put, run, cell_image):
    put("roof/set.yaml", "module: 'sn(\\d+)'\nkeep_split: true\norigin: synthetic")
    for number, split in enumerate(("train2017", "valid")):
        put(f"roof/{split}/{number}sn5.png", cell_image(number))
        put(f"roof/masks_crack/{number}sn5.png", stripe(3))
    first, second = run().cells
    assert (first.split, second.split, second.module) == ("train", "validation", "raw-5")
    assert "shares_module" in second.tags - first.tags
    assert first.annotations["common"].origin == "synthetic"


@pytest.mark.parametrize("stem", ["010", "20240105_1200", "1.10"])
def test_set_yaml_is_read_as_people_type_it(put, run, cell_image, stem):
    corners = "[[0, 0], [63, 0], [63, 63], [0, 63]]"
    lines = ["ribbons: Horizontal", "cell_width:", "corners:", f"  {stem}: {corners}"]
    put("roof/Set.yml", "").write_text("\r\n".join(lines), "utf-16")
    put(f"roof/{stem}.png", np.pad(cell_image(), (0, 30)))
    np.testing.assert_array_equal(run().cells[0].image, np.rot90(cell_image(), -1))


def test_a_key_that_is_given_twice_is_an_error(put, run, cell_image):
    put("roof/set.yaml", "ribbons: vertical\nribbons: horizontal")
    put("roof/a.png", cell_image())
    with pytest.raises(PvtriageError, match=r"set\.yaml: .*line 2: ribbons is given twice"):
        run()


def test_stated_sensor_bits_keep_a_dark_cell_dark(put, run, cell_image):
    put("roof/set.yaml", "bits: 12")
    put("roof/a.tif", cell_image().astype(np.uint16) * 4)
    np.testing.assert_allclose(run().cells[0].image, cell_image() / 4, atol=1)


def test_splits_stay_put_when_data_is_added(put, run, cell_image):
    for number in range(12):
        put(f"roof/images/m{number % 6}/{number}.png", cell_image(number))
    before = {(cell.module, cell.split) for cell in run(shares=(0.5, 0)).cells}
    for number in range(12, 18):
        put(f"attic/images/a{number}/{number}.png", cell_image(number))
    assert len(before) == 6
    assert len({split for _, split in before}) > 1
    assert before < {(cell.module, cell.split) for cell in run(shares=(0.5, 0)).cells}


def test_scale_and_ribbon_direction_carry_the_masks_along(put, run, cell_image):
    upright, mask = cell_image(), stripe(slice(8, 12))
    for folder, pixels in (("images", upright.astype(np.uint16) * 257), ("masks_crack", mask)):
        put(f"roof/{folder}/a.tif", np.rot90(pixels).repeat(3, 0).repeat(3, 1))
    (cell,) = run().cells
    np.testing.assert_array_equal(cell.image, upright)
    np.testing.assert_array_equal(cell.annotations["common"].mask, mask)
    assert cell.enhanced.std() > cell.image.std()


def test_a_camera_s_frames_are_found_and_undone(put, run, cell_image):
    rng = np.random.default_rng(0)
    scene = cell_image() / 255 * 4095
    gain, dark = rng.uniform(0.7, 1.3, scene.shape), rng.uniform(50, 200, scene.shape)
    stray = np.linspace(0, 300, 64)

    def shot(light, noise=0):
        return np.rint(gain * light + dark + rng.normal(0, noise, scene.shape)).astype(np.uint16)

    put("roof/calibration/dark.tif", shot(0))
    put("roof/calibration/flat.tif", shot(2000))
    put("roof/background/a.tif", shot(stray))
    put("roof/repeat/a.tif", shot(scene + stray, 5))
    put("roof/images/a.tif", shot(scene + stray, 5))
    result = run()
    np.testing.assert_allclose(result.cells[0].image, cell_image(), atol=3)
    assert result.qualities[0].snr == pytest.approx(scene.mean() / 5, rel=0.05)

    put("roof/calibration/flat.tif", cell_image())
    with pytest.raises(PvtriageError, match=r"flat\.tif is 64×64 with 8 bits"):
        run()


def test_two_passes_over_one_image_are_compared_and_one_is_preferred(put, run, cell_image):
    for name, rows in (("first", slice(0, 4)), ("second", slice(1, 7))):
        put(f"{name}/a.png", cell_image())
        put(f"{name}/masks_crack/a.png", stripe(rows))
    result = run(prefer=["second"])
    (cell,) = result.cells
    np.testing.assert_array_equal(cell.annotations["common"].mask, stripe(slice(1, 7)))
    assert {(each.name, each.dice) for each in result.agreements} == {("crack", 2 * 3 / (4 + 6))}


def test_a_folder_that_cannot_be_listed_is_named(put, run, cell_image, monkeypatch):
    def scandir(path, real=os.scandir):
        if str(path).endswith("closed"):
            raise PermissionError(13, "Permission denied", path)
        return real(path)

    put("roof/open/a.png", cell_image())
    put("roof/closed/b.png", cell_image(1))
    monkeypatch.setattr(os, "scandir", scandir)
    with pytest.raises(PvtriageError, match="closed: this folder cannot be listed"):
        run()
