"""From a module's measures, a person's corrections and the limits to one word for the module."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from pvtriage.el.grid.geometry import Doubt
from pvtriage.el.judge.findings import JudgedCell, Restated, cell_judge, restated
from pvtriage.el.judge.patterns import dark_substrings, patterns
from pvtriage.el.judge.power import Loss, power_lost
from pvtriage.el.judge.rules import Breach, breaches
from pvtriage.el.measure.measures import ModuleMeasures
from pvtriage.el.photograph import Notice
from pvtriage.settings.inspection import Limits


class Verdict(StrEnum):
    """The most urgent first."""

    FAULTY = "faulty"
    DOUBTFUL_GRID = "doubtful grid"
    NO_MODULE = "no module"
    TAKE_AGAIN = "take again"
    MINOR_DEFECTS = "minor defects"
    SOUND = "sound"


WITHHELD = (Verdict.DOUBTFUL_GRID, Verdict.NO_MODULE, Verdict.TAKE_AGAIN)


@dataclass(frozen=True)
class Judgement:
    measures: ModuleMeasures
    cells: list[JudgedCell]
    counts: Counter[str]  # of the cells with each finding
    warnings: tuple[str, ...]  # doubts, flaws and notices
    is_reliable: bool  # it has neither a doubt nor a flaw
    breaches: list[Breach]
    verdict: Verdict
    provisional: Verdict | None  # if a doubt or a flaw withholds it
    dark_substrings: tuple[int, int]  # whole and half
    patterns: list[str]
    loss: Loss | None


def judge(
    measures: ModuleMeasures,
    limits: Limits,
    said: Mapping[tuple[int, int], Restated] | None = None,
    doubts: Sequence[Doubt] = (),
    low_current: bool = False,
) -> Judgement:
    """`said` holds corrections by row and column, and `doubts` come from outside the photograph."""
    cells = list(map(cell_judge(limits), measures.cells))
    for (row, column), findings in (said or {}).items():
        at = (row - 1) * measures.shape[1] + column - 1
        cells[at] = restated(cells[at], findings, limits)
    counts = Counter(name for cell in cells for name in cell.findings)
    doubts, flaws = (*measures.doubts, *doubts), measures.quality.flaws if measures.quality else ()
    flawed = bool(flaws) or Notice.UNKNOWN_COLOURS in measures.notices
    broken = breaches(cells, limits)
    verdict = _verdict(broken, bool(counts), doubts, flawed) if cells else Verdict.NO_MODULE
    return Judgement(
        measures=measures,
        cells=cells,
        counts=counts,
        warnings=(*doubts, *flaws, *measures.notices, *[Notice.LOW_CURRENT] * low_current),
        is_reliable=not (doubts or flaws),
        breaches=broken,
        verdict=verdict,
        provisional=_verdict(broken, bool(counts)) if cells and verdict in WITHHELD else None,
        dark_substrings=dark_substrings(cells),
        patterns=patterns(cells),
        loss=power_lost(cells) if cells and not low_current else None,
    )


def _verdict(
    broken: Sequence[Breach],
    has_findings: bool,
    doubts: Collection[Doubt] = (),
    flawed: bool = False,
) -> Verdict:
    """A fault stands where neither the doubt nor the flaw could have made it up."""
    faulty = any(
        each.defect_class != "minor" and not (flawed and each.may_be_noise) for each in broken
    )
    if set(doubts) - ({Doubt.CUT_OFF} if faulty else set()):
        return Verdict.DOUBTFUL_GRID
    if faulty:
        return Verdict.FAULTY
    if flawed:
        return Verdict.TAKE_AGAIN
    return Verdict.MINOR_DEFECTS if has_findings else Verdict.SOUND
