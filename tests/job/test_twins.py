from pathlib import Path

import numpy as np
import pytest

from benchmarks.el_twins import EDITS, laid_out, print_of, random_prints
from benchmarks.module_photographs import drawn_cell
from pvtriage.el.images import read_image
from pvtriage.el.wafer_print import wafer_print
from pvtriage.job.twins import likeness, twins

EXAMPLES = Path(__file__).parents[2] / "examples" / "el"


def drawn(seed, shape=(4, 6), mono=True):
    rng = np.random.default_rng(seed)
    cells = [170 * drawn_cell(96, 4, mono, rng) for _ in np.ndindex(shape)]
    return np.reshape(cells, (*shape, 96, 96))


def printed(cells):
    return wafer_print(*laid_out(cells))


def test_an_edited_photograph_is_known_and_the_other_examples_are_not():
    roofs = [read_image(EXAMPLES / f"roof-{number}.jpg") for number in (1, 2, 3)]
    prints = [print_of(each) for each in (*roofs, EDITS["all of these"](roofs[2]))]
    assert all(0 < len(each) <= 2048 for each in prints)
    assert twins(prints) == [(2, 3)]


@pytest.mark.parametrize("shape", [(4, 6), (4, 4), (3, 5), (24, 6), (1, 12)])
def test_every_turn_and_mirror_image_is_a_twin(shape):
    cells = drawn(0, shape)
    turns = [np.rot90(np.rot90(cells, k), k, (2, 3)) for k in range(4)]
    prints = [printed(each) for turn in turns for each in (turn, turn[::-1, :, ::-1])]
    others = [printed(drawn(seed, shape)) for seed in range(1, 12)]
    assert twins([*others, *prints]) == [(11, later) for later in range(12, 19)]


def turned_in_every_other_string(cells):
    cells[:, :, 20:40, 30:50] *= 0.8
    cells[1::2] = cells[1::2, :, ::-1, ::-1]


def dust_on_the_sensor(cells):
    for row, column, y, x in np.random.default_rng(0).integers([4, 6, 90, 90], size=(20, 4)):
        cells[row, column, y : y + 6, x : x + 6] *= 0.9


def half_dark_with_the_sensors_pattern(cells):
    cells[:, :3] = np.random.default_rng(0).normal(10, 3, cells[:, :3].shape)


def half_burnt_out(cells):
    cells[:, :3] *= 2


def half_featureless(cells):
    cells[:, :3] = 170


@pytest.mark.parametrize(
    "shared",
    [
        turned_in_every_other_string,
        dust_on_the_sensor,
        half_dark_with_the_sensors_pattern,
        half_burnt_out,
        half_featureless,
    ],
)
def test_what_modules_share_makes_no_twins(shared):
    modules = [drawn(seed, (6, 6)) for seed in range(6)]
    for cells in modules:
        shared(cells)
    prints = [printed(cells) for cells in (*modules, 0.9 * modules[2] + 1)]
    assert likeness(prints[0], prints[1:6]).max() < 0.1
    assert twins(prints) == [(2, 6)]


def test_modules_with_nothing_to_know_them_by_have_no_print():
    gains = np.random.default_rng(0).normal(1, 0.04, (4, 6, 1, 1))
    blank = [np.full((4, 6, 96, 96), level) for level in (0, 170, 255)]
    prints = [printed(each) for each in (*blank, gains * blank[1], drawn(0, (1, 1)))]
    assert set(prints) == {b""}
    assert twins(prints) == twins([]) == []


def test_a_twin_is_found_in_a_crowd_of_several_types():
    prints = random_prints(1000, np.random.default_rng(0))
    cells = drawn(0, (6, 10))
    prints[130] = printed(cells)
    prints[900] = printed(cells + np.random.default_rng(1).normal(0, 8, cells.shape))
    prints[5], prints[6], prints[7] = printed(drawn(1)), b"", printed(drawn(1))
    assert likeness(prints[130], [prints[900]]) < 0.5
    assert twins(prints) == [(5, 7), (130, 900)]


def test_many_copies_are_each_paired_with_the_first():
    one, other = random_prints(2, np.random.default_rng(0))
    assert twins([other, *[one] * 1000]) == [(1, later) for later in range(2, 1001)]


def test_a_stored_print_keeps_its_meaning():
    """A change of method that fails this needs a new version of the print."""
    stored = Path(__file__).with_name("wafer_print_1.bin").read_bytes()
    assert likeness(stored, [printed(drawn(0, (3, 4)))]) > 0.8
