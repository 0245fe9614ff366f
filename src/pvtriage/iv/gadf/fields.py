"""Gramian angular difference fields (Wang and Oates, 2015), coloured as in the thesis.

The pipeline draws its images with pyts. Diagnosis uses the closed form here, which gives the
same ones without numba's start-up.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from pvtriage.iv.gadf.resampling import along_curve
from pvtriage.iv.gadf.voltage_steps import stepped

COLOUR_MAP = "jet"
Field = Callable[[np.ndarray], np.ndarray]


def difference_field(series: np.ndarray) -> np.ndarray:
    """sin(φi − φj), where cos φ is the series, for each row of values in [−1, 1]."""
    sine = np.sqrt(1 - series**2)
    return sine[:, :, None] * series[:, None, :] - series[:, :, None] * sine[:, None, :]


def gadf_images(shares: np.ndarray, field: Field = difference_field) -> np.ndarray:
    """Rows of shares of the ideal as images of indices into `palette`, starting at lower left.

    The range is fixed, from 0 to 1.
    """
    levels = (field(2 * np.clip(shares, 0, 1) - 1)[:, ::-1] + 1) * 128
    return np.clip(levels, 0, 255).astype(np.uint8)


def series_by_name(shape: np.ndarray) -> dict[str, np.ndarray]:
    """The voltages, the currents and their product "IV", from an array (curves, 2, count)."""
    return {"I": shape[:, 1], "V": shape[:, 0], "IV": shape[:, 0] * shape[:, 1]}


def pictures(
    voltage: np.ndarray, current: np.ndarray, voc: float, isc: float, size: int = 120
) -> dict[str, np.ndarray]:
    """One curve's three fields as RGB images. `voc` and `isc` are its ideal's, or else its own."""
    return pictures_of(stepped(along_curve(voltage / voc, current / isc, size)))


def pictures_of(shape: np.ndarray) -> dict[str, np.ndarray]:
    """The same of one curve's series, of shape (2, count)."""
    series = series_by_name(shape[None])
    return {name: palette()[gadf_images(row)[0]] for name, row in series.items()}


@cache
def palette() -> np.ndarray:
    """The colour map's 256 RGB values."""
    from matplotlib import colormaps  # slow to import, and the network needs no colours

    return colormaps[COLOUR_MAP](np.arange(256), bytes=True)[:, :3]
