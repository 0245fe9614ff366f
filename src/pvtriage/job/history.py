"""One module over time: its latest state, what changed between two states, and a series."""

import math
import re
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple, TypeVar

import numpy as np

from pvtriage.discovery import without_number
from pvtriage.iv.curves import Curve
from pvtriage.iv.diagnosis.findings import UNJUDGED, Diagnosis, Key, Verdict
from pvtriage.job.degradation import Rate, year_on_year

Item = TypeVar("Item")
_ONE_VISIT = timedelta(hours=24)
_FEWEST_IN_A_SERIES = 3
_ROW_OR_TIME = re.compile(r"\d{1,5}|.*(\d{4}-\d\d-\d\d|\d:\d\d).*")
SERIES = ("pmp", "isc", "voc", "fill_factor")


class Standing(NamedTuple):
    """What decides which measurement speaks for its module."""

    moment: datetime | None
    trust: int  # 0 if it could not be judged
    urgency: tuple[float, ...]  # sorts the worst first


class PmpChange(NamedTuple):
    before: float  # W at STC
    after: float
    pct: float
    uncertainty_pct: float  # either way


class Series(NamedTuple):
    times: np.ndarray  # datetime64
    values: dict[str, np.ndarray]  # by SERIES, at STC
    rate: Rate | None  # of Pmp


def is_unnamed(curve: Curve) -> bool:
    """Whether only a row number or a time tells it from the other sweeps of modules in its file.

    A logger's file of one module looks like that, so such sweeps never count as several modules.
    """
    _, is_one_of_several, label = without_number(curve.id).rpartition("#")
    is_module = (curve.modules_in_string or 1) == 1 and not curve.serial
    return bool(is_one_of_several and is_module and _ROW_OR_TIME.fullmatch(label))


def latest(items: Sequence[Item], standing: Callable[[Item], Standing]) -> Item:
    """The latest of the last day's most trusted items. If their order is unknown, the worst."""
    rated = [(item, standing(item)) for item in items]
    last = max((each.moment for _, each in rated if each.moment), default=datetime.max)
    recent = [pair for pair in rated if not pair[1].moment or last - pair[1].moment < _ONE_VISIT]
    most = max(each.trust for _, each in recent)
    usable = [pair for pair in recent if pair[1].trust == most]
    newest = max((each.moment for _, each in usable if each.moment), default=None)
    open_ones = (pair for pair in usable if pair[1].moment in (None, newest))
    return min(open_ones, key=lambda pair: pair[1].urgency)[0]


def standing_of(diagnosis: Diagnosis) -> Standing:
    time, verdict = diagnosis.curve.time, diagnosis.verdict
    # A fault in weak light may be the evening's shade, so a sweep in good light goes first.
    trust = 0 if verdict in UNJUDGED else int(verdict == Verdict.FAULTY) if is_dim(diagnosis) else 2
    return Standing(time and time.replace(tzinfo=None), trust, diagnosis.urgency)


def is_dim(diagnosis: Diagnosis) -> bool:
    """Whether it was taken in less light than acceptance needs."""
    messages = (*diagnosis.notes, *diagnosis.reasons.values())
    return any(each.key in (Key.LOW_LIGHT, Key.TOO_LITTLE_LIGHT) for each in messages)


def in_time_order(diagnoses: Sequence[Diagnosis]) -> list[Diagnosis]:
    """Those with a time and a power at STC; in good light only, if two were taken in it."""
    known = [each for each in diagnoses if each.curve.time and each.corrected]
    known = [each for each in known if each.corrected and each.corrected.points.pmp > 0]
    bright = [each for each in known if not is_dim(each)]
    timed = bright if len(bright) >= 2 else known
    return sorted(timed, key=lambda each: standing_of(each).moment or datetime.min)


def pmp_change(before: Diagnosis, after: Diagnosis) -> PmpChange | None:
    """None unless both could be corrected to STC. The two sweeps' errors add in squares."""
    if not (before.corrected and after.corrected and before.performance and after.performance):
        return None
    then, now = before.corrected.points.pmp, after.corrected.points.pmp
    errors = (each.uncertainty / each.factor for each in (before.performance, after.performance))
    return PmpChange(then, now, 100 * (now / then - 1), 100 * now / then * math.hypot(*errors))


def series_of(diagnoses: Sequence[Diagnosis]) -> Series | None:
    timed = in_time_order(diagnoses)
    times = np.array([standing_of(each).moment for each in timed], "datetime64[s]")
    if np.unique(times).size < _FEWEST_IN_A_SERIES:
        return None
    points = [each.corrected.points for each in timed if each.corrected]
    values = {name: np.array([getattr(each, name) for each in points]) for name in SERIES}
    return Series(times, values, year_on_year(times, values["pmp"]))
