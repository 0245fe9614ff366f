"""From the cells' measures to one word for the module."""

from collections import Counter
from collections.abc import Collection, Sequence
from enum import StrEnum
from typing import NamedTuple

from pvtriage.el.findings.measures import DEGRADED, CellMeasures
from pvtriage.el.grid.geometry import Doubt
from pvtriage.settings.inspection import Limits


class Verdict(StrEnum):
    """The most urgent first."""

    FAULTY = "faulty"
    DOUBTFUL_GRID = "doubtful grid"
    NO_MODULE = "no module"
    TAKE_AGAIN = "take again"
    MINOR_DEFECTS = "minor defects"
    SOUND = "sound"


class Breach(NamedTuple):
    rule: str  # a field of Limits
    value: float
    limit: float


def count_findings(cells: Sequence[CellMeasures], limits: Limits) -> Counter[str]:
    return Counter(finding for cell in cells for finding in cell.findings(limits))


def breaches(cells: Sequence[CellMeasures], limits: Limits) -> list[Breach]:
    """Each rule that makes the module faulty."""
    if not cells:
        return []
    found, dimmest = count_findings(cells, limits), min(c.relative_brightness for c in cells)
    lit = [cell for cell in cells if cell.relative_brightness >= limits.min_brightness]
    degraded = sum(not DEGRADED.isdisjoint(cell.findings(limits)) for cell in lit)
    values = {
        "max_inactive_share": max((cell.inactive_share for cell in lit), default=0),
        "max_broken_ribbons": found["broken_ribbon"],
        "max_degraded_share": degraded / len(cells),
        "max_uneven_share": max((cell.uneven_share for cell in lit), default=0),
        "max_cracked_share": found["cracked"] / len(cells),
    }
    measured = (Breach(rule, value, getattr(limits, rule)) for rule, value in values.items())
    dark = [Breach("min_brightness", dimmest, limits.min_brightness)] if found["dark"] else []
    return dark + [each for each in measured if each.value > each.limit]


def judge(
    cells: Sequence[CellMeasures],
    limits: Limits,
    doubts: Collection[Doubt] = (),
    flawed: bool = False,
) -> Verdict:
    """A fault stands where neither the doubt nor the flaw could have made it up."""
    if not cells:
        return Verdict.NO_MODULE
    rules = {breach.rule for breach in breaches(cells, limits)}
    if flawed:  # noise feigns cracks, but no missing light
        rules.discard("max_cracked_share")
    if set(doubts) - ({Doubt.CUT_OFF} if rules else set()):
        return Verdict.DOUBTFUL_GRID
    if rules:
        return Verdict.FAULTY
    if flawed:
        return Verdict.TAKE_AGAIN
    return Verdict.MINOR_DEFECTS if count_findings(cells, limits) else Verdict.SOUND
