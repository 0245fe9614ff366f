from collections import defaultdict
from statistics import median

import numpy as np
import pytest

from benchmarks.iv_degradation import sweeps
from pvtriage.job.degradation import year_on_year


def brute_force(times, values):
    by_day = defaultdict(list)
    for time, value in zip(times.tolist(), values, strict=True):
        by_day[time.toordinal()].append(value)
    power = {day: median(by_day[day]) for day in sorted(by_day)}
    first_year = median(value for day, value in power.items() if day - min(power) < 365)

    def nearest(target):
        return min(power, key=lambda day: abs(day - target))

    slopes = [
        100 * (power[day] - power[before]) / first_year / ((day - before) / 365.25)
        for day in power
        if nearest((before := nearest(day - 365.25)) + 365.25) == day
        if abs(day - before - 365.25) <= 31
    ]
    return median(slopes), len(slopes)


def on_days(days):
    return np.datetime64("2020-01-01") + np.array(days, int), 300 - np.array(days) / 365.25 * 3


@pytest.mark.parametrize(("years", "step", "each_visit"), [(2.1, 1, 4), (4, 7, 3), (6, 91, 1)])
def test_the_rate_is_that_of_brute_force(years, step, each_visit):
    rng = np.random.default_rng(0)
    times, values = sweeps(-0.8, years, step, each_visit, rng)
    kept = rng.permutation(len(times))[: len(times) * 3 // 4]
    rate = year_on_year(times[kept], values[kept])
    assert (rate.pct_per_year, rate.pairs) == pytest.approx(brute_force(times[kept], values[kept]))


def test_a_straight_line_gives_its_slope_against_the_first_year():
    rate = year_on_year(*on_days(range(730)))
    assert rate == pytest.approx((*[-3 / 2.985] * 3, 365), rel=1e-4)


def test_an_injected_rate_is_found_through_seasons_dirt_and_shade():
    rng = np.random.default_rng(0)
    injected = rng.uniform(-3, 0, 12)
    found, low, high, _ = np.transpose([year_on_year(*sweeps(r, 5, 1, 5, rng)) for r in injected])
    assert np.abs(found - injected).mean() < 0.1
    assert ((low < injected) & (injected < high)).sum() >= 11
    assert (high - low).max() < 0.7


def test_order_and_unusable_sweeps_change_nothing():
    times, values = sweeps(-1, 3, 7, 3, np.random.default_rng(0))
    more_times = np.append(times, [np.datetime64("NaT"), *times[:3]]).astype("datetime64[ns]")
    more_values = np.append(values, [300, np.nan, np.inf, 0])
    assert year_on_year(more_times[::-1], more_values[::-1]) == year_on_year(times, values)


@pytest.mark.parametrize(
    "days",
    [
        [],
        range(720),
        [0, 365, 730, 1095],
        [*range(10), *range(365, 375), *range(730, 740)],  # many pairs, of only three visits
        range(0, 3000, 250),  # never in the same season
        [0, *range(340, 390), 800],
    ],
)
def test_too_little_gives_no_rate(days):
    assert year_on_year(*on_days(days)) is None
