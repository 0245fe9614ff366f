"""Pseudo defects: what is done to a sound crop, so that a network can learn to undo or find it."""

from collections.abc import Mapping

import cv2
import numpy as np

from pvtriage.datasets.el.synthetic.defects import CLASSES, lay_defects
from pvtriage.settings.anomaly import PseudoDefect

_SQUARE = 8  # px of a cell of 256; the paper's 32 of 1024
_MOST_SQUARES = 0.3
_WHITE = 255
_LEAST_SIDE = 144
_MONO_GRAIN = 0.011  # of the brightness: between ELPV's mono and poly wafers
_LAID = [CLASSES.index("crack"), CLASSES.index("dark_zone")]


def spoil(
    image: np.ndarray, chances: Mapping[PseudoDefect, float], rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """The 8-bit image with pseudo defects, and where they are."""
    drawn = {kind for kind, chance in sorted(chances.items()) if rng.random() < chance}
    spoilt, mask = image, np.zeros(image.shape, bool)
    mono = _grain(image) < _MONO_GRAIN
    if drawn & {"cracks", "dark_zones"}:
        spoilt, mask = _breaks(image, "cracks" in drawn, "dark_zones" in drawn, mono, rng)
    if "stains" in drawn or ("mono_stains" in drawn and mono):
        spoilt, stained = _stains(spoilt, mono, rng)
        mask |= stained
    if "squares" in drawn:
        spoilt, replaced = _squares(spoilt, rng)
        mask |= replaced
    padding = image == _WHITE
    return np.where(padding, image, spoilt), mask & ~padding


def _grain(image: np.ndarray) -> float:
    """The typical change along a ribbon's direction, as a share of the brightness."""
    smooth = cv2.blur(image.astype(np.float32), (3, 3))[::4, ::4]
    return float(np.median(np.abs(np.diff(smooth, axis=0)) / (smooth[1:] + 1)))


def _breaks(
    image: np.ndarray, cracks: bool, dark_zone: bool, mono: bool, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Laid into a larger image: a crop's own would be as short as the grain of a poly wafer."""
    margin = max(_LEAST_SIDE - len(image), 0) // 2
    larger = np.pad(image, margin, "reflect")
    spoilt, classes = lay_defects(larger, cracks=cracks, dark_zone=dark_zone, mono=mono, rng=rng)
    kept = (slice(margin, margin + len(image)),) * 2
    return spoilt[kept], np.isin(classes[kept], _LAID)


def _squares(image: np.ndarray, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """The paper's: some squares turn black, into noise, a flat grey or another square."""
    rows, columns = (side // _SQUARE for side in image.shape)
    grid = image.reshape(rows, _SQUARE, columns, _SQUARE).swapaxes(1, 2)
    squares = grid.reshape(-1, _SQUARE, _SQUARE)
    fillings = np.broadcast_arrays(
        np.uint8(0),
        rng.integers(256, size=squares.shape, dtype=np.uint8),
        rng.integers(256, size=(len(squares), 1, 1), dtype=np.uint8),
        rng.permutation(squares),
    )
    filled = np.choose(rng.integers(len(fillings), size=(len(squares), 1, 1)), fillings)
    filled = filled.reshape(rows, columns, _SQUARE, _SQUARE).swapaxes(1, 2).reshape(image.shape)
    chosen = rng.random((rows, columns)) < rng.uniform(0, _MOST_SQUARES)
    mask = chosen.repeat(_SQUARE, 0).repeat(_SQUARE, 1)
    return np.where(mask, filled, image), mask


def _stains(
    image: np.ndarray, mono: bool, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Soft dark spots, and the level streaks that broken fingers leave."""
    rows, columns = (np.arange(side, dtype=np.float32) for side in image.shape)
    light, mask = np.ones(image.shape, np.float32), np.zeros(image.shape, bool)
    faintest = 0.25 if mono else 0.5  # a poly wafer has fainter spots of its own
    for _ in range(rng.integers(1, 4)):
        if rng.random() < 0.5:
            height, width = rng.uniform(1.5, 3), rng.uniform(8, 28)
        else:
            height, width = np.exp(rng.uniform(1.4, 3.4) + rng.normal(0, 0.3, 2)).tolist()
        row, column = rng.uniform(0, image.shape).tolist()
        distance = np.hypot((rows[:, None] - row) / height, (columns - column) / width)
        # Further out it takes no light, and the powers would be slow denormal numbers.
        light *= 1 - rng.uniform(faintest, 0.8) * np.exp2(
            -(distance ** rng.uniform(2, 5)).clip(max=20)
        )
        mask |= distance < 1
    return np.rint(image * light).astype(np.uint8), mask
