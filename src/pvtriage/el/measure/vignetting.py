"""How the light falls off across a photograph, apart from what the cells themselves differ by."""

import numpy as np

_ROUNDS = 8
_USUAL_STEP = 0.04  # in the log of the light, between two sound quarters of a cell
_SPREADS = np.array([0.5, 0.5, 1, 0.5, 0.1, 0.1])  # how far each term usually strays
_STEEPEST = 3  # no lens leaves less than a third of the light


def falloff(places: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """The camera's gain at each place, with a median of 1.

    Both arrays have two rows and two columns for each cell. `places` is x + iy from the picture's
    middle, in half diagonals, and `levels` the light there, or NaN where there is none.

    A lens dims smoothly, also within a cell, while a dim cell makes a step at its gaps. So the fit
    is to the differences between neighbours, and robust.
    """
    square = np.abs(places) ** 2
    terms = np.stack([places.real, places.imag, square, square**2], -1)
    equations = []
    for axis in (0, 1):
        known = np.diff(np.dstack([terms, np.log(levels)]), axis=axis)
        # What slope all cells share is theirs: it rises within each, and drops at each gap.
        shared = np.zeros((*known.shape[:2], 2))
        shared[..., axis] = (-1) ** np.indices(known.shape[:2])[axis]
        equations.append(np.dstack([known[..., :-1], shared, known[..., -1]]).reshape(-1, 7))
    table = np.vstack(equations)
    table = table[np.isfinite(table[:, -1])]
    slopes, steps, values = table[:, :-1], table[:, -1], np.zeros(6)
    for _ in range(_ROUNDS):
        trust = 1 / (_USUAL_STEP**2 + (steps - slopes @ values) ** 2)
        curvature = (slopes.T * trust) @ slopes + np.diag(_SPREADS**-2.0)
        values = np.linalg.solve(curvature, slopes.T @ (trust * steps))
    gain = np.exp(terms @ values[:4])
    gain = np.maximum(gain, gain.max() / _STEEPEST)
    return (gain / np.median(gain)).astype(np.float32)
