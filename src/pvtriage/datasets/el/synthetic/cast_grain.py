"""The grain of cast silicon. It has dark lines and patches, and none of them is damage."""

import cv2
import numpy as np

from pvtriage.datasets.el.synthetic.shading import lines, smooth_noise, walk

Generator = np.random.Generator


def cast_grain(shape: tuple[int, ...], rng: Generator) -> np.ndarray:
    """The share of the light that it leaves. Each kind of mark is strong in only some wafers."""
    crowd = (rng.uniform(0, 0.7) + 0.45 * smooth_noise(shape, (4, 5), rng)).clip(0, 1)
    size = rng.uniform(2.5, 7)
    # A crystal's twins run one way, and those of the crystal beside it another.
    in_first = smooth_noise(shape, (4, 4), rng) > 0
    fine = np.where(in_first, _streaked(shape, size, rng), _streaked(shape, size, rng))
    coarse = _streaked(shape, size * rng.uniform(2, 4), rng)
    marks = [
        0.17 * fine.clip(-0.5) * (0.3 + crowd),
        0.55 * (rng.uniform(1, 3) * (0.6 * fine + 0.7 * coarse + 1.6 * crowd - 1.8)).clip(0, 1),
        0.45 * crowd * np.exp(-((coarse / 0.22) ** 2)) * (fine + 0.5).clip(0, 1),
        0.12 * np.tanh(4 * _streaked(shape, rng.uniform(8, 25), rng)),
        0.45 * _boundaries(shape, rng),
        0.6 * (_streaked(shape, 1.5 * size, rng) - 1.4).clip(0),  # spots, which are no impacts
    ]
    depth = sum(rng.random() * each for each in marks)
    light = cv2.GaussianBlur(np.exp(-depth, dtype=np.float32), (0, 0), rng.uniform(0.7, 1.8))
    return light / np.quantile(light[::4, ::4], 0.7).astype(np.float32)


def _streaked(shape: tuple[int, ...], size: float, rng: Generator) -> np.ndarray:
    """Noise with spots `size` px wide, drawn out in one direction."""
    stretch, angle = np.exp(rng.uniform(0, 1.5)), rng.uniform(0, np.pi)
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    matrix = np.c_[turn / [[size * stretch], [size]], [0, 0]]
    knots = rng.standard_normal((96, 96), np.float32)
    flags = cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
    return cv2.warpAffine(knots, matrix, shape[::-1], flags=flags, borderMode=cv2.BORDER_WRAP)


def _boundaries(shape: tuple[int, ...], rng: Generator) -> np.ndarray:
    """Short and crooked, and never alone as a crack is."""
    starts = rng.uniform(0, shape[::-1], (rng.integers(10, 40), 2))
    heading, scatter = rng.uniform(0, np.pi), rng.uniform(0.2, 2)
    paths = [
        walk(start, rng.normal(heading, scatter), rng.uniform(5, 26), False, rng)
        for start in starts
    ]
    return 2.5 * cv2.GaussianBlur(lines(paths, shape, cv2.LINE_AA), (0, 0), rng.uniform(1.1, 2))
