import cv2
import numpy as np
import pytest

from pvtriage.el.design_map import design_map

SIDE = 128
MARK, CRACK = ((20, 40), (50, 15)), ((30, 100), (100, 70))


def drawn(*ends):
    return cv2.line(np.zeros((SIDE, SIDE), np.uint8), *ends, 1, 2) > 0


def module(rows, seed=0):
    """Its strings lie half a turn apart, and each cell a little off. The first has a crack."""
    rng = np.random.default_rng(seed)
    picture, windows, marks = np.zeros((rows * SIDE + 64, 4 * SIDE + 64)), [], []
    for row, column in np.ndindex(rows, 4):
        windows.append(tuple(slice(32 + n * SIDE, 32 + (n + 1) * SIDE) for n in (row, column)))
        mark = np.roll(np.rot90(drawn(*MARK), 2 * (column % 2)), rng.integers(-3, 4, 2), (0, 1))
        picture[windows[-1]] = 170 - 60 * (mark | (drawn(*CRACK) & (row == column == 0)))
        marks.append(mark)
    noisy = cv2.GaussianBlur(picture, (0, 0), 0.8) + rng.normal(0, 2, picture.shape)
    return noisy.clip(0, 255).astype(np.uint8), windows, marks


@pytest.mark.parametrize("seed", range(3))
def test_it_holds_each_cells_mark_and_not_the_one_crack(seed):
    picture, windows, marks = module(3, seed)
    found = design_map(picture, windows, np.ones(12, bool))
    assert min(np.median(found[w][mark]) for w, mark in zip(windows, marks, strict=True)) > 150
    assert np.median(found[windows[0]][drawn(*CRACK)]) < 40


def test_too_few_cells_have_none():
    picture, windows, _ = module(1)
    assert not design_map(picture, windows, np.ones(4, bool)).any()
