"""Which cells a person should look at first: those that are doubtful, and could turn a verdict."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from pvtriage.el.judge.findings import FINDINGS, JudgedCell
from pvtriage.el.judge.rules import counted_cells
from pvtriage.job.judged import JudgedPhotograph
from pvtriage.settings.inspection import Limits

_LEAST_DOUBT = 0.002  # no model is surer than that
_FINDING_DOUBT = 0.03  # nor of a finding, which a design or a camera may feign
_WORTH_ANYWAY = 0.02  # of a cell that can turn nothing, since the report still prints it
_LEAST_DAMAGE = 0.01  # the share of damaged cells to expect in a module without findings
_DRAWS = 128
_LUCK = np.random.default_rng(0).random((_DRAWS, 72 * 72), np.float32)


class Queued(NamedTuple):
    id: str  # of its photograph
    row: int
    column: int
    priority: float  # about the chance that it is wrong, and its module's verdict with it


def queue_of(weighed: Iterable[tuple[JudgedPhotograph, np.ndarray]], most: int) -> list[Queued]:
    """`weighed` has each photograph's `priorities`. The most urgent come first."""
    photographs, parts = zip(*weighed, strict=True) if (weighed := list(weighed)) else ((), ())
    values, starts = np.concatenate([*parts, []]), np.cumsum([0, *map(len, parts)])
    queue = []
    for at in np.argsort(-values, kind="stable")[: min(most, np.count_nonzero(values))]:
        seen = photographs[index := np.searchsorted(starts, at, "right") - 1]
        row, column = seen.judgement.cells[at - starts[index]].measures[:2]
        queue.append(Queued(seen.entry.id, row, column, float(values[at])))
    return queue


def priorities(cells: Sequence[JudgedCell], limits: Limits) -> np.ndarray:
    """For each cell of a module; 0 for one that a person has judged.

    Each cell is drawn as right or wrong by its doubt, many times. A wrong finding is none, and a
    wrong "sound" is a crack. The draws show how often the module's verdict is then another.
    """
    if not cells:
        return np.zeros(0)
    doubts = np.array(list(map(_doubt, cells)))
    is_sound = np.array([not cell.findings for cell in cells])
    # Few cracks are missed in a module that has few.
    odds = doubts * np.where(is_sound, _LEAST_DAMAGE + np.mean(~is_sound), 1)
    doubts = odds / (odds + 1 - doubts)
    wrong = _LUCK[:, : len(cells)] < doubts
    was_faulty, is_faulty = False, np.zeros(wrong.shape, bool)
    for counted, allowed, counts_cracks in counted_cells(cells, limits):
        gain = is_sound * counts_cracks - counted.astype(int)  # what each cell adds by being wrong
        counts = counted.sum() + wrong @ gain
        was_faulty |= counted.sum() > allowed
        is_faulty |= counts[:, None] + ~wrong * gain > allowed  # given that this one is wrong
    return doubts * (_WORTH_ANYWAY + (is_faulty != was_faulty).mean(0))


def _doubt(cell: JudgedCell) -> float:
    if cell.machine_findings is not None:
        return 0
    if not cell.findings:
        return max(cell.measures.defect_score, _LEAST_DOUBT)
    by_light_alone = FINDINGS[cell.findings[0]].layer is None
    return max(0 if by_light_alone else 1 - cell.measures.defect_score, _FINDING_DOUBT)
