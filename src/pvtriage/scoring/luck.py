"""How far a score can fall by luck alone."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.stats import t as student

# Of the reviews in which only luck has changed. Deviations from few seeds about double this.
FALSE_ALARMS = 1 / 60
_MOST_UNSTEADY = 2.5  # times the median deviation: a wilder score adds no more to the pool


class Luck(NamedTuple):
    deviation: float
    freedom: float = math.inf  # degrees of it: few seeds tell a deviation badly

    def reach(self, level: float) -> float:
        """The fall that luck exceeds with the chance `level`."""
        return float(self.deviation * student.isf(level, self.freedom))

    def chance(self, fall: float) -> float:
        """That luck alone brings more than this fall."""
        return float(student.sf(fall / self.deviation, self.freedom)) if self.deviation else 0


def luck_over_seeds(own: Sequence[float], peers: Sequence[Sequence[float]]) -> Luck:
    """The deviation pooled over `peers`, or the score's own if that is larger.

    Each is a score's values over two seeds or more. A few seeds can agree by chance, and would
    then take any other seed for a regression.
    """
    deviations = np.array([np.std(each, ddof=1) for each in peers])
    capped = deviations.clip(max=_MOST_UNSTEADY * np.median(deviations))
    freedom = [len(each) - 1 for each in peers]
    pooled = math.sqrt(np.average(capped**2, weights=freedom))
    return Luck(max(pooled, float(np.std(own, ddof=1))), sum(freedom))


def shared_level(tests: Sequence[Sequence[Luck]], margin: float) -> float:
    """The one-sided level for each test at which all together keep to FALSE_ALARMS.

    A test lists scores that rise and fall as one. A fall must also exceed `margin`, so steady
    scores use up little and leave the rest to the unsteady ones.
    """
    past_margin = np.array([max(each.chance(margin) for each in test) for test in tests])

    def excess(level: float) -> float:
        return float(np.minimum(past_margin, level).sum()) - FALSE_ALARMS

    return FALSE_ALARMS if excess(FALSE_ALARMS) <= 0 else brentq(excess, 0, FALSE_ALARMS)
