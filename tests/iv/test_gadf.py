import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pvtriage.iv.gadf.crops import BLUE, GREEN, RED, cut_crops, f3_grid, pixelate, share, tile
from pvtriage.iv.gadf.fields import difference_field, gadf_images, palette
from pvtriage.iv.gadf.normalize import normalize
from pvtriage.iv.gadf.voltage_steps import in_voltage_steps
from pvtriage.iv.physics.ideal import ideals_of
from pvtriage.iv.readers.datasheets import THESIS_MODULES
from pvtriage.settings.gadf import CropSettings

SERIES = np.random.default_rng(0).uniform(-1, 1, (4, 30))


def normalized(*curves):
    return normalize(curves, ideals_of(curves), 60)


def test_field_is_the_sine_of_the_difference_of_angles():
    angle = np.arccos(SERIES)
    expected = np.sin(angle[:, :, None] - angle[:, None, :])
    assert_allclose(difference_field(SERIES), expected, atol=1e-12)


def test_field_agrees_with_pyts(tmp_path):
    np.save(tmp_path / "series.npy", SERIES)
    script = (
        "import numpy as np; from pyts.image import GramianAngularField as Field;"
        "field = Field(method='difference', sample_range=None);"
        "np.save('fields.npy', field.transform(np.load('series.npy')))"
    )
    # In a process of its own, where numba can be told not to compile all of pyts.
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, check=True)
    assert_allclose(difference_field(SERIES), np.load(tmp_path / "fields.npy"), atol=1e-12)


def test_image_starts_at_the_lower_left_with_a_green_diagonal():
    colours = palette()[gadf_images(np.linspace(0, 1, 60)[None])[0]].argmax(axis=2)
    assert (np.diag(colours[::-1]) == GREEN).all()
    assert (colours[-1, 30], colours[30, 0]) == (RED, BLUE)


def test_a_lost_substring_shows_in_the_series_and_in_the_image(sound_curve):
    sound = sound_curve(700, 50)
    shape = normalized(sound, replace(sound, voltage=sound.voltage * 2 / 3)).shape
    assert_allclose(shape.max(axis=2), [[1, 1], [2 / 3, 1]], atol=0.01)
    whole, short = gadf_images(shape[:, 0]).astype(int)
    assert np.abs(whole - short).mean() > 10


def test_series_do_not_depend_on_the_tracers_direction_or_density(sound_curve):
    curve = sound_curve()
    backwards = replace(curve, voltage=curve.voltage[::-1], current=curve.current[::-1])
    series = normalized(curve, backwards, sound_curve(points=5000))
    assert_allclose(series.shape[1:], series.shape[[0, 0]], atol=0.01)
    assert_array_equal(series.sweep[0], series.sweep[1])


def test_a_curve_without_a_fitting_ideal_is_its_own_scale(sound_curve):
    curve = sound_curve()
    series = normalized(replace(curve, datasheet=None), replace(curve, voltage=5 * curve.voltage))
    assert not series.has_ideal.any()
    assert_allclose(series.shape.max(axis=2), 1)


def voltage_colours(*curves):
    series = in_voltage_steps(normalize(curves, ideals_of(curves), 120))
    return series.shape[:, 0], palette().argmax(axis=1)[gadf_images(series.shape[:, 0])]


@pytest.mark.parametrize("module", THESIS_MODULES, ids=lambda module: module.name)
def test_the_thesis_s_ideal_curves_get_its_images(sound_curve, module):
    """Even voltage steps, a corner near its threshold of 25 % red, and its F3 grid of 3×3."""
    curve = replace(sound_curve(), datasheet=module)
    (voltage,), (current,) = ideals_of([curve]).sample(200)
    series, colours = voltage_colours(replace(curve, voltage=voltage, current=current))
    assert_allclose(series[0], np.linspace(0, 1, 120), atol=0.005)
    assert share(tile(colours, 3, 0, 2), RED) == pytest.approx([0.25], abs=0.01)
    assert f3_grid(colours, 0.8).tolist() == [3]


def test_the_corner_moves_as_the_thesis_says(sound_curve, shaded_curve):
    sound = sound_curve()
    curves = replace(sound, voltage=sound.voltage * 2 / 3), sound, shaded_curve(1, 1, 0.6)
    low_voc, whole, step = share(tile(voltage_colours(*curves)[1], 3, 0, 2), RED)
    assert low_voc + 0.02 < whole < step - 0.02


def test_a_leak_shows_in_the_f3_crop(sound_curve):
    sound = sound_curve()
    leak = 0.3 * sound.current.max() * sound.voltage / sound.voltage.max()
    colours = voltage_colours(sound, replace(sound, current=sound.current - leak))[1]
    whole, leaky = share(tile(colours, 3, 2, 0), GREEN)
    assert leaky > whole + 0.02


def test_the_rule_for_f2_needs_a_current_that_rises(sound_curve):
    """In the image of a falling series, the bottom row turns blue and never red."""
    sound = sound_curve()
    late = np.interp(sound.voltage / sound.voltage.max(), [0, 0.4], [0.85, 1])
    curves = [replace(sound, current=sound.current * light) for light in (1, 0.6, late)]
    images = gadf_images(in_voltage_steps(normalize(curves, ideals_of(curves), 120)).shape[:, 1])
    settings = CropSettings(size=10, neighbour_red=0.8, dominance=(0.5,))
    assert (cut_crops(images, images, images, settings).f2 > 0.63).tolist() == [False, False, True]


def test_the_steps_are_points_of_the_curve_itself(shaded_curve):
    curve = shaded_curve(1, 0.7, 0.35, points=2000)
    voltage, current = in_voltage_steps(normalize([curve], ideals_of([curve]), 400)).shape[0]
    way = curve.voltage / curve.voltage.max() - curve.current / curve.current.max()
    expected = np.interp(voltage - current, way, curve.voltage / curve.voltage.max())
    assert_allclose(voltage, expected, atol=0.005)


@pytest.mark.parametrize("grid", range(3, 11))
def test_tiles_cover_the_image_once_with_rows_from_the_top(grid):
    image = np.arange(53 * 53).reshape(1, 53, 53)
    tiles = [[tile(image, grid, row, column) for column in range(grid)] for row in range(grid)]
    assert_array_equal(np.block(tiles), image)


def test_f3_crop_takes_the_coarsest_grid_whose_neighbour_is_red():
    colours = np.full((1, 120, 120), GREEN)
    colours[:, 96:, 24:48] = RED  # tile 4_1 of 5×5
    assert f3_grid(colours, 0.8).tolist() == [5]


def test_a_block_is_coloured_only_where_one_colour_dominates_enough():
    block = np.array([RED] * 10 + [BLUE] * 6).reshape(1, 4, 4)
    assert pixelate(block, (0.6, 0.7))[0, :, :, 0, 0].tolist() == [[1, 0, 0], [0, 0, 0]]
