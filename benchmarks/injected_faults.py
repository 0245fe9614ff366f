"""Faults drawn into a cell whose ribbons are vertical. Each gives the share of light that is left.

`severity` runs from 0, the mildest that an inspector would still mark, to 1.
"""

from collections.abc import Callable

import cv2
import numpy as np

Generator = np.random.Generator
Shape = tuple[int, ...]


def broken_ribbon(shape: Shape, ribbons: np.ndarray, severity: float, rng: Generator) -> np.ndarray:
    """`ribbons` are shares of the cell's width."""
    away = np.abs(_across(shape) - rng.choice(ribbons)) * len(ribbons)
    return 1 - (0.4 + 0.4 * severity) * np.exp(-((away / 0.5) ** rng.uniform(2, 4)))


def corroded_ribbons(
    shape: Shape, ribbons: np.ndarray, severity: float, rng: Generator
) -> np.ndarray:
    away = np.abs(_across(shape)[..., None] - ribbons).min(-1) * len(ribbons)
    reach = (0.22 + 0.1 * severity) * (1 + 0.3 * _clouds(shape, 9, rng)).clip(0.3)
    return 1 - (0.4 + 0.3 * severity) * np.exp(-((away / reach) ** 2))


def corroded_ring(shape: Shape, ribbons: np.ndarray, severity: float, rng: Generator) -> np.ndarray:
    down, across = (np.minimum(np.arange(n), np.arange(n)[::-1]) / min(shape) for n in shape)
    inset = np.minimum.outer(down, across) + 0.015 * _clouds(shape, 12, rng)
    width = (0.04 + 0.03 * severity) * max(shape) / min(shape)
    return 1 - (0.4 + 0.3 * severity) * np.exp(-(((inset - 0.13) / width) ** 2))


def piece(shape: Shape, ribbons: np.ndarray, severity: float, rng: Generator) -> np.ndarray:
    """Broken off along a side or across a corner: 6 to 36 % of the cell, from black to grey."""
    angle = rng.choice([0, np.pi, rng.uniform(0, 2 * np.pi)])
    y, x = np.indices(shape) / max(shape)
    along = x * np.cos(angle) + y * np.sin(angle) + 0.01 * _clouds(shape, 6, rng)
    cut_off = (along < np.quantile(along, 0.06 + 0.3 * severity)).astype(np.float32)
    return 1 - rng.uniform(0.5, 0.97) * cv2.GaussianBlur(cut_off, (0, 0), 0.004 * max(shape))


def dim(shape: Shape, ribbons: np.ndarray, severity: float, rng: Generator) -> np.ndarray:
    return (0.6 - 0.25 * severity) * (1 + 0.03 * _clouds(shape, 3, rng))


def blotch(shape: Shape, ribbons: np.ndarray, severity: float, rng: Generator) -> np.ndarray:
    middle = rng.uniform(0.25, 0.75, 2) * shape
    y, x = (np.indices(shape) - middle[:, None, None]) / np.sqrt(np.prod(shape))
    away = np.hypot(x, y) / (0.2 + 0.12 * severity) + 0.15 * _clouds(shape, 5, rng)
    return 1 - (0.4 + 0.25 * severity) * np.exp(-(away**4))


# With the finding that each should get.
FAULTS: dict[Callable[[Shape, np.ndarray, float, Generator], np.ndarray], str] = {
    broken_ribbon: "broken_ribbon",
    corroded_ribbons: "corrosion",
    corroded_ring: "corrosion",
    piece: "inactive",
    dim: "dim",
    blotch: "uneven",
}


def _across(shape: Shape) -> np.ndarray:
    return np.broadcast_to((np.arange(shape[1]) + 0.5) / shape[1], shape)


def _clouds(shape: Shape, count: int, rng: Generator) -> np.ndarray:
    coarse = rng.standard_normal((count, count), np.float32)
    return cv2.resize(coarse, shape[::-1], interpolation=cv2.INTER_CUBIC)
