"""What the sound values of a sample are like, where faults mostly lower a value."""

import math
from typing import NamedTuple

import numpy as np

_SIGMAS_PER_MEDIAN = 1.4826
_WEIGHT_OF_USUAL = 12  # in values: a few values tell little about their own scatter
_TRIM = 2.5  # sigmas
_ROUNDS = 10


class Trend(NamedTuple):
    centre: float  # where the covariate is 0
    slope: float
    spread: float  # the standard deviation about that line


def sound_trend(
    values: np.ndarray, covariate: np.ndarray, usual_spread: float, usual_slope: float
) -> Trend:
    """A line through the values that are no outliers. Few values leave it near the usual."""
    slope = 0.0
    for _ in range(3):
        kept = _without_outliers(values - slope * covariate, usual_spread)
        x, y = covariate[kept] - covariate[kept].mean(), values[kept]
        slope = float(x @ y / (x @ x + (usual_spread / usual_slope) ** 2))
    level = (values - slope * covariate)[kept]
    centre = float(np.median(level))
    return Trend(centre, slope, _spread(np.abs(level - centre), usual_spread))


def _without_outliers(values: np.ndarray, usual_spread: float) -> np.ndarray:
    """They are found by the scatter above the median, which faults hardly widen.

    So unlike the median's plain deviation, this holds when nearly half of the values are faulty.
    """
    kept = np.ones(values.size, bool)
    for _ in range(_ROUNDS):
        centre = np.median(values[kept])
        reach = _TRIM * _spread(values[values >= centre] - centre, usual_spread)
        if not (kept & (values < centre - reach)).any():
            break
        kept &= values >= centre - reach
    return kept & (values <= centre + 2 * reach)


def _spread(deviations: np.ndarray, usual: float) -> float:
    own = _SIGMAS_PER_MEDIAN * float(np.median(deviations))
    return math.sqrt(np.average([own**2, usual**2], weights=[deviations.size, _WEIGHT_OF_USUAL]))
