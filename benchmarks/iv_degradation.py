"""The year-on-year rate beside RdTools' and the true one: `python benchmarks/iv_degradation.py`.

Needs `pip install rdtools`, in an environment without torch, whose NCCL library it would
overwrite. Exits with 1 if a series of daily sweeps is more than 0.1 % a year from RdTools.
"""

import sys
import warnings

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from pvtriage.job.degradation import year_on_year

# Years, days between visits, and sweeps a visit.
SERIES = [(2.1, 1, 20), (3, 1, 20), (5, 1, 20), (5, 1, 1), (5, 7, 5), (5, 30, 3), (8, 91, 3)]
TRIALS = 200


def sweeps(
    rate: float, years: float, step: int, each_visit: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Seasons of ±2 %, dirt of 0.5 % that lasts for weeks, noise of 1 %, and 5 % shaded sweeps."""
    visits = np.arange(0, int(years * 365.25), step)
    days = np.repeat(visits + rng.integers(step // 4 + 1, size=len(visits)), each_visit)
    dirt = lfilter([0.005 * np.sqrt(1 - 0.93**2)], [1, -0.93], rng.normal(size=days.max() + 1))
    season = 0.02 * np.sin(2 * np.pi * (days / 365.25 + rng.random()))
    power = 300 * (1 + rate / 100 * (days / 365.25 - 0.5))
    power *= 1 + season + dirt[days] + rng.normal(0, 0.01, len(days))
    power *= np.where(rng.random(len(days)) < 0.05, rng.uniform(0.3, 0.95, len(days)), 1)
    seconds = days * 86_400 + rng.integers(10 * 3600, 14 * 3600, len(days))
    return np.datetime64("2019-03-01") + seconds.astype("timedelta64[s]"), power


def by_rdtools(times: np.ndarray, power: np.ndarray) -> float:
    from rdtools import degradation_year_on_year

    daily = pd.Series(power, times.astype("datetime64[ns]")).resample("D").median().dropna()
    return degradation_year_on_year(daily, uncertainty_method=None)


def main() -> None:
    warnings.simplefilter("ignore")
    rng, missed = np.random.default_rng(1), False
    for years, step, each_visit in SERIES:
        found = []
        for injected in rng.uniform(-3, 0, TRIALS):
            series = sweeps(injected, years, step, each_visit, rng)
            rate = year_on_year(*series)
            assert rate is not None
            found.append((injected, by_rdtools(*series), *rate[:3]))
        injected, theirs, ours, low, high = np.transpose(found)
        apart = np.abs(ours - theirs)
        missed |= step == 1 and apart.max() > 0.1
        print(
            f"{years} years, {each_visit} sweeps every {step} days, in % a year:",
            f"from RdTools {apart.mean():.3f} (at most {apart.max():.3f}),",
            f"from the injected rate {np.abs(ours - injected).mean():.3f}",
            f"(RdTools {np.abs(theirs - injected).mean():.3f});",
            f"the interval, {np.mean(high - low):.2f} wide,",
            f"holds it in {np.mean((low <= injected) & (injected <= high)):.0%} of {TRIALS}",
        )
    sys.exit(int(missed))


if __name__ == "__main__":
    main()
