"""A datasheet's temperature coefficients, checked for sense. All are in %/K."""

import math
from typing import NamedTuple

from pvtriage.iv.curves import Datasheet


class Coefficients(NamedTuple):
    alpha: float  # of Isc
    beta: float  # of Voc
    gamma: float  # of Pmp; NaN leaves it to the diode model


# About the medians of the CEC table.
USUAL = Coefficients(0.05, -0.33, math.nan)
# Beyond what any technology shows, a value has a slipped decimal, a wrong sign or another unit.
_PLAUSIBLE = {"alpha": (-0.08, 0.25), "beta": (-0.65, -0.12), "gamma": (-0.75, -0.12)}


def coefficients_of(sheet: Datasheet) -> Coefficients:
    """The datasheet's own, with the usual ones for those that it lacks or that make no sense."""
    rejected = implausible(sheet)
    own = {name: value for name, value in _stated(sheet).items() if name not in rejected}
    return USUAL._replace(**own)


def implausible(sheet: Datasheet) -> dict[str, float]:
    return {
        name: value
        for name, value in _stated(sheet).items()
        if not _PLAUSIBLE[name][0] <= value <= _PLAUSIBLE[name][1]
    }


def _stated(sheet: Datasheet) -> dict[str, float]:
    given = {"alpha": sheet.alpha_pct, "beta": sheet.beta_pct, "gamma": sheet.gamma_pct}
    return {name: value for name, value in given.items() if value is not None}
