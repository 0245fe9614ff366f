from dataclasses import replace
from importlib.resources import files

import cv2
import numpy as np
import pytest

from benchmarks.el_grid import case, outcome
from benchmarks.module_photographs import Build
from pvtriage.el.grid.geometry import Doubt
from pvtriage.el.grid.modules import find_modules
from pvtriage.el.grid.search import find_grid
from pvtriage.el.grid.snapping import snapped_windows
from pvtriage.el.grid.view import Box, View
from pvtriage.el.images import read_image


def darken(where, left):
    def change(cells):
        cells[where] *= left

    return change


def assert_found(grid, shape, corners, doubts=()):
    assert (grid.shape, grid.doubts) == (shape, doubts)
    assert np.linalg.norm(grid.corners - corners, axis=1).max() < 0.1 * max(grid.cell_size)


@pytest.mark.parametrize(
    ("shape", "how"),
    [
        ((10, 6), {"angles": (25, -15, 6), "barrel": 0.25, "vignetting": 0.6}),
        ((12, 6), {"mono": False, "busbars": 3, "noise": 0.1, "exposure": 0.2}),
        ((20, 6), {"cuts": 2, "busbars": 9, "build": Build(centre_gap=0.12), "pixels": 1400}),
        ((12, 3), {"cuts": 3, "busbars": 5, "fill": 0.55, "shift": (0.9, -0.8)}),
        ((9, 4), {"busbars": 2, "tight": True}),
        ((10, 6), {"neighbours": True, "fill": 0.7, "angles": (5, 10, 0)}),
        ((10, 6), {"change": darken(np.s_[:, 2:4], 0), "busbars": 12}),
        ((10, 6), {"change": darken(np.s_[:, :2], 0.1)}),
        ((10, 6), {"change": darken(np.s_[::9, ::5], 0)}),
        ((2, 2), {"build": Build(gap=0.15)}),
        ((1, 1), {"fill": 0.6, "side": 256, "angles": (10, 5, 8)}),
    ],
)
def test_the_grid_is_found_in_portrait_and_landscape(shoot, shape, how):
    image, corners = shoot(*shape, **how)
    assert_found(find_grid(image), shape, corners)
    assert_found(find_grid(image.T.copy()), shape[::-1], corners[[0, 3, 2, 1], ::-1])


def test_a_strong_barrel_is_undone_inside_the_module_too(shoot):
    def mark(cells):
        cells[:, :, 44:52, 44:52] *= 0.5  # black marks in a row can pass for a cut line

    image = shoot(10, 6, change=mark, barrel=0.3, angles=(15, 10, 0), pixels=1300).image
    flat = find_grid(image).flatten(image, 96, margin=0)
    assert len(list(flat.cells())) == 60
    for *_, window in flat.cells():
        darkest = cv2.minMaxLoc(cv2.blur(flat.image[window][16:80, 16:80], (7, 7)))[2]
        assert np.abs(np.subtract(darkest, 31.5)).max() < 3


def test_a_substring_that_cannot_be_seen_is_assumed_and_said_to_be(shoot):
    unseen = {"change": darken(np.s_[:, 4:], 0), "build": Build(backsheet=0)}
    image, corners = shoot(10, 6, **unseen)
    assert_found(find_grid(image), (10, 6), corners, (Doubt.STRINGS_ADDED,))
    assert find_grid(image, (4, 10)).shape == (10, 4)


def test_a_module_that_leaves_the_picture_is_doubtful(shoot):
    image, corners = shoot(10, 6)
    grid = find_grid(image[: int(corners[0, 1] + 0.75 * np.ptp(corners[:, 1]))])
    assert (grid.shape, grid.doubts) == ((7, 6), (Doubt.CUT_OFF,))


def test_a_sensors_smear_is_no_string_of_dark_cells(shoot):
    image, corners = shoot(10, 6, fill=0.7)
    smeared = (image + 0.06 * image.mean(0)).astype(np.uint8)
    assert_found(find_grid(smeared), (10, 6), corners)


def test_faint_strings_are_never_added_in_silence(shoot):
    assert find_grid(shoot(10, 6, change=darken(np.s_[:, :2], 0.1)).image).has_faint_strings
    assert not find_grid(shoot(10, 6).image).has_faint_strings


def test_two_modules_at_different_angles_are_both_found(shoot):
    left, right = (shoot(10, 6, angles=(0, turn, 0), fill=0.8) for turn in (25, -20))
    grids = find_modules(np.hstack([left.image, right.image]), None, None, every=True)
    assert len(grids) == 2
    assert_found(grids[0], (10, 6), left.corners)
    assert_found(grids[1], (10, 6), right.corners + np.array([left.image.shape[1], 0]))


def test_a_module_parted_by_a_dark_substring_stays_one(shoot):
    image, corners = shoot(10, 6, change=darken(np.s_[:, 2:4], 0))
    (grid,) = find_modules(image, None, None, every=True)
    assert_found(grid, (10, 6), corners)


def test_windows_snap_onto_cells_that_the_grid_has_missed(shoot):
    def mark(cells):
        cells[:, :, 46:50, 46:50] = 0

    image = shoot(6, 4, change=mark).image
    grid = find_grid(image)
    stretched = grid.rows + np.linspace(0, 0.07, 6)[:, None] * grid.cell_size[0]
    flat = replace(grid, rows=stretched).flatten(image, 256, 32)
    for window in snapped_windows(flat):
        darkest = cv2.minMaxLoc(cv2.blur(flat.image[window][96:160, 112:144], (9, 9)))[2]
        assert abs(darkest[1] - 31.5) < 4


def test_given_corners_choose_the_module_and_a_given_shape_is_obeyed(shoot):
    image, corners = shoot(10, 6, neighbours=True, barrel=0.15)
    assert_found(find_grid(image, corners=corners[[2, 0, 1, 3]]), (10, 6), corners)
    assert find_grid(image, (5, 3), corners).shape == (5, 3)


def test_sixteen_bits_with_an_offset_change_nothing(shoot):
    image, corners = shoot(9, 4)
    assert_found(find_grid(3000 + 4 * image.astype(np.uint16)), (9, 4), corners)


def pictures_of_nothing():
    rng = np.random.default_rng(0)
    y, x = np.mgrid[-1:1:300j, -1:1:400j]
    blobs = cv2.resize(rng.uniform(0, 255, (9, 12)), (400, 300), interpolation=cv2.INTER_CUBIC)
    words = np.full((300, 400), 230, np.uint8)
    cv2.putText(words, "Site 7, row B", (20, 150), cv2.FONT_HERSHEY_SIMPLEX, 1.5, 0, 3)
    return {
        "black": 0 * x,
        "white": 0 * x + 255,
        "grey": 0 * x + 128,
        "noise": rng.uniform(0, 255, (300, 300)),
        "capped lens": rng.normal(8, 3, x.shape),
        "ramp": 127 * (x + 1),
        "flat field": (200 - 60 * (x**2 + y**2))[:, 50:350] + rng.normal(0, 3, (300, 300)),
        "lamp": 220.0 * (x**2 * 16 / 9 + y**2 < 0.3),
        "blobs": blobs,
        "words": words,
        "sliver": rng.uniform(0, 255, (16, 3000)),
    }


@pytest.mark.parametrize("name", pictures_of_nothing())
def test_no_module_is_made_up(name):
    assert find_grid(pictures_of_nothing()[name].clip(0, 255).astype(np.uint8)) is None


@pytest.mark.parametrize("number", [1, 211, 700, 1300, 1628, 2005, 2160, 2500])
def test_a_real_cell_is_one_by_one_bare_or_in_white_padding(number):
    cell = read_image(files("elpv_dataset") / "data" / "images" / f"cell{number:04}.png")
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    assert_found(find_grid(cell), (1, 1), 300 * square)
    assert_found(find_grid(np.pad(cell, 150, constant_values=255)), (1, 1), 150 + 300 * square)


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        ("hobbs/picture_01c.jpg", (8, 4)),
        ("hobbs/picture_05.jpg", (8, 4)),
        ("hobbs/picture_09.jpg", (8, 4)),
        ("pvimage/A1 DH 2000hrs.jpg", (6, 10)),
        ("pvimage/MMEL1.JPG", (2, 2)),
    ],
)
def test_real_photographs(shared_data, name, shape):
    grid = find_grid(read_image(shared_data / "el-modules" / name))
    assert (grid.shape, grid.doubts) == (shape, ())


@pytest.mark.parametrize("column", [0, 9])
def test_a_stated_grid_takes_in_a_black_end_column(shoot, column):
    def blacken(cells):
        cells[:, column] = 0

    image, corners = shoot(6, 10, change=blacken, build=Build(backsheet=0))
    grid = find_grid(image, (6, 10))
    assert (grid.shape, grid.doubts) == ((6, 10), ())
    assert np.abs(grid.corners - corners).max() < 0.2 * max(grid.cell_size)


@pytest.mark.parametrize("left", [0.3, 0.5])
@pytest.mark.parametrize("shape", [(12, 6), (4, 4)])
def test_a_dim_end_row_is_kept(shoot, shape, left):
    image, corners = shoot(*shape, change=darken(np.s_[0], left), build=Build(backsheet=0.03))
    assert_found(find_grid(image), shape, corners)


@pytest.mark.parametrize("seed", [638, 848])
def test_dim_or_shattered_cells_at_an_end_are_not_left_out_in_silence(seed):
    assert outcome(case(seed)) != "wrong, silent"


def test_a_second_module_is_found_though_a_dark_substring_parts_it(shoot):
    whole = shoot(10, 6, angles=(0, 20, 0), fill=0.8)
    parted = shoot(10, 6, angles=(0, -15, 0), fill=0.8, change=darken(np.s_[:, 2:4], 0.02))
    grids = find_modules(np.hstack([whole.image, parted.image]), None, None, every=True)
    assert [grid.shape for grid in grids] == [(10, 6)] * 2


@pytest.mark.parametrize("number", [1665, 1996, 2004, 2328])
def test_a_shattered_grainy_or_black_cell_is_taken_whole(number):
    cell = read_image(files("elpv_dataset") / "data" / "images" / f"cell{number:04}.png")
    (grid,) = find_modules(cell, None, None, every=False)
    assert (grid.shape, grid.cell_size) == ((1, 1), (300, 300))


@pytest.mark.parametrize("scale", [0.75, 0.45, 0.3, 0.11])
def test_shrinking_keeps_the_depth_and_the_place_of_every_thin_line(scale):
    image = np.full((3000, 3000), 200, np.uint8)
    places = np.arange(203, 2800, 211)
    image[:, places] = 0
    lacking = 200 - View.head_on().sample(image, Box(0, 0, 3000, 3000), scale).mean(0)
    at = (np.arange(len(lacking)) + 0.5) / scale
    for place in places + 0.5:
        near = abs(at - place) < 50
        assert lacking[near].sum() / scale == pytest.approx(200, rel=0.1)
        assert np.average(at[near], weights=lacking[near]) == pytest.approx(place, abs=0.5 / scale)
