"""Marks that a maker puts on every cell, and that look like damage."""

import cv2
import numpy as np

from pvtriage.datasets.el.synthetic.shading import lines

Generator = np.random.Generator


def design_marks(inset: np.ndarray, rng: Generator) -> np.ndarray:
    """The share of the light that they take. `inset` is each pixel's distance from the rim."""
    kinds = (_beside_a_chamfer, _along_a_side, _from_a_side, _dots)
    marks = np.zeros(inset.shape, np.float32)
    for kind in rng.choice(len(kinds), rng.integers(1, 4)):
        drawn = kinds[kind](inset, rng)
        # Most are symmetric, and some lie on one side only.
        for axis in np.flatnonzero(rng.random(2) < (0.4, 0.7)).tolist():
            drawn = np.maximum(drawn, np.flip(drawn, axis))
        marks = np.maximum(marks, rng.uniform(0.2, 0.9) * drawn)
    return cv2.GaussianBlur(marks, (0, 0), rng.uniform(0.5, 1.1)) * (inset > 0)


def stroke(points: np.ndarray, shape: tuple[int, ...], rng: Generator) -> np.ndarray:
    width = int(rng.integers(1, 4))
    return cv2.dilate(lines([points], shape, cv2.LINE_AA), np.ones((width, width), np.uint8))


def _beside_a_chamfer(inset: np.ndarray, rng: Generator) -> np.ndarray:
    corner = np.argmax(inset.diagonal() > 0) + rng.uniform(4, 18)
    along = rng.uniform(0.4, 0.95) * corner * np.array([1, -1])
    return stroke(corner + np.array([-along, along]), inset.shape, rng)


def _along_a_side(inset: np.ndarray, rng: Generator) -> np.ndarray:
    axis, away = rng.integers(2), rng.uniform(6, 30)
    ends = np.sort(rng.uniform(0.03, 0.97, 2)) * inset.shape[1 - axis]
    return stroke(np.c_[ends, [away, away]][:, :: 1 - 2 * axis], inset.shape, rng)


def _from_a_side(inset: np.ndarray, rng: Generator) -> np.ndarray:
    """Such as the fork at the end of a wire."""
    heading, count = np.pi / 2 + rng.choice([0, rng.uniform(-1, 1)]), rng.integers(1, 7)
    step = rng.uniform(8, 34) * np.array([np.cos(heading), np.sin(heading)])
    starts = np.c_[
        (np.arange(count) + rng.uniform(0.3, 0.7)) * inset.shape[1] / count, np.zeros(count)
    ]
    return lines([np.array([each, each + step]) for each in starts], inset.shape, cv2.LINE_AA)


def _dots(inset: np.ndarray, rng: Generator) -> np.ndarray:
    """Round, square or diamond: alignment marks, and the holes of wrap-through cells."""
    y, x = np.indices(inset.shape, np.float32)
    size, power, count = rng.uniform(1.5, 5), rng.choice([1, 2, 6]), rng.choice([1, 1, 2, 4, 6])
    pitch, start = inset.shape[1] / count, rng.uniform(0.08, 0.5, 2) if count == 1 else (0.5, 0.5)
    offsets = (np.abs(each % pitch - pitch * at) for each, at in zip((y, x), start, strict=True))
    return (
        (size + 0.5 - sum(each**power for each in offsets) ** (1 / power))
        .clip(0, 1)
        .astype(np.float32)
    )
