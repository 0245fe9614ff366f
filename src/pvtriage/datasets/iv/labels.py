"""From which severity a simulated cause counts as a condition."""

from typing import NamedTuple

import numpy as np

from pvtriage.iv.curves import CONDITIONS, states


class Band(NamedTuple):
    no_up_to: float
    yes_from: float
    measure: str


BANDS = {
    "EM1": Band(0.03, 0.08, "jump or rise, as a share of Isc or Voc"),
    "EM2": Band(0.30, 0.55, "share of the curve not swept"),
    "F1": Band(0.07, 0.12, "share of the cells shorted or bypassed"),
    "F2": Band(0.07, 0.13, "share of the light lost on every cell"),
    "F3": Band(0.05, 0.15, "share of Isc that added shunts leak at Voc"),
    "F4": Band(0.03, 0.10, "share of Voc that added resistance drops at Isc"),
    "F5": Band(0.03, 0.08, "the deeper step, as a share of Isc"),
    "F6": Band(0.03, 0.08, "the shallower of two steps, as a share of Isc"),
}
_NO_UP_TO, _YES_FROM = np.array([BANDS[name][:2] for name in CONDITIONS]).T


def labels_of(severity: np.ndarray) -> np.ndarray:
    """The labels for severities of shape (curves, conditions).

    Borderline ones and NaN are UNKNOWN.
    """
    return states(severity >= _YES_FROM, severity <= _NO_UP_TO)


def sharp_labels_of(severity: np.ndarray) -> np.ndarray:
    """The same with no borderline: each band is cut in the middle."""
    middle = (_NO_UP_TO + _YES_FROM) / 2
    return states(severity >= middle, severity < middle)
