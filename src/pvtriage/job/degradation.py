"""How fast a module loses power, by the year-on-year method.

Jordan, Deline, Kurtz, Kimball and Anderson, "Robust PV Degradation Methodology and Application".
"""

from typing import NamedTuple

import numpy as np

_YEAR = 365.25  # days
_SHORTEST = 729  # days from the first to the last day of two whole years
_FURTHEST = 31  # days by which a pair may miss the anniversary, as visits to a plant do
_FEWEST_MONTHS = 5  # with a pair. Fewer give no 95 % interval of a median.
_RESAMPLES = 2000


class Rate(NamedTuple):
    pct_per_year: float  # of the first year's power; a loss is negative
    low: float  # the 95 % interval
    high: float
    pairs: int  # of days a year apart


def year_on_year(times: np.ndarray, values: np.ndarray) -> Rate | None:
    """The median change between days a year apart, in which the seasons cancel.

    `values` are Pmp at STC of single sweeps, in any order. Those without a time or a power are
    left out. None under two years, or if fewer than five months have a day with a partner.
    """
    usable = ~np.isnat(times) & np.isfinite(values) & (values > 0)
    dates, power = _daily_medians(times[usable], values[usable])
    days = dates.astype(np.int64)
    if len(days) == 0 or days[-1] - days[0] < _SHORTEST:
        return None
    earlier, later = _a_year_apart(days)
    months, month = np.unique(dates[later].astype("datetime64[M]"), return_inverse=True)
    if len(months) < _FEWEST_MONTHS:
        return None
    pct = 100 * power / np.median(power[days < days[0] + 365])
    slopes = (pct[later] - pct[earlier]) * _YEAR / (days[later] - days[earlier])
    return Rate(float(np.median(slopes)), *_interval(slopes, month), len(slopes))


def _daily_medians(times: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A day counts once, however often it was swept."""
    dates = times.astype("datetime64[D]")
    ranked = values[np.lexsort((values, dates))].astype(float)
    dates, counts = np.unique(dates, return_counts=True)
    starts = np.cumsum(counts) - counts
    return dates, (ranked[starts + (counts - 1) // 2] + ranked[starts + counts // 2]) / 2


def _a_year_apart(days: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Indices of days that are each other's nearest, so that no lone day makes many pairs."""
    between, each = (days[1:] + days[:-1]) / 2, np.arange(len(days))
    before, after = (np.searchsorted(between, days + shift) for shift in (-_YEAR, _YEAR))
    paired = (after[before] == each) & (np.abs(days - days[before] - _YEAR) <= _FURTHEST)
    return before[paired], each[paired]


def _interval(slopes: np.ndarray, month: np.ndarray) -> tuple[float, float]:
    """Whole months are drawn, since dirt and weather make neighbouring days err alike."""
    rng = np.random.default_rng(0)
    blocks = [slopes[month == each] for each in range(month.max() + 1)]
    draws = rng.integers(len(blocks), size=(_RESAMPLES, len(blocks))).tolist()
    medians = [np.median(np.concatenate([blocks[each] for each in draw])) for draw in draws]
    low, high = np.quantile(medians, [0.025, 0.975])
    return float(low), float(high)
