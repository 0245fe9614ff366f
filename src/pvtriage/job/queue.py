"""Which cells a person should look at first: those that are doubtful, and could turn a verdict."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from pvtriage.el.judge.findings import FINDINGS, JudgedCell, cell_judge
from pvtriage.el.judge.rules import counted_cells
from pvtriage.el.judge.verdict import Judgement
from pvtriage.job.judged import JudgedPhotograph
from pvtriage.settings.inspection import Limits

_LEAST_DOUBT = 0.002  # no model is surer than that
_FINDING_DOUBT = 0.03  # nor of a finding, which a design or a camera may feign
_WORTH_ANYWAY = 0.02  # of a cell that can turn nothing, since the report still prints it
_LEAST_DAMAGE = 0.01  # the share of damaged cells to expect in a module without findings
_SHARED_ERROR = 1  # the σ, in log odds, by which all doubts of one module are off together
_DRAWS = 256
_LUCK = np.random.default_rng(0).random((_DRAWS, 72 * 72), np.float32)
_SHARED_LUCK = np.random.default_rng(1).standard_normal((_DRAWS, 2), np.float32)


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


def priorities(judgement: Judgement, limits: Limits) -> np.ndarray:
    """How urgent each cell of a module is to check; 0 for one that a person has judged.

    Each cell is drawn as right or wrong by its doubt, many times. A wrong finding is none, and a
    wrong "sound" is a crack. The draws show how often the verdict depends on the wrong cells.

    Errors come in clusters, as a design or a camera misleads the model. So each draw shifts all
    doubts together, and counts as much as it agrees with the cells that were checked.
    """
    if not judgement.cells:
        return np.zeros(0)
    judged, pairs = cell_judge(limits), zip(judgement.cells, judgement.measures.cells, strict=True)
    cells = [cell if cell.machine_findings is None else judged(seen) for cell, seen in pairs]
    is_sound = np.array([not cell.findings for cell in cells])
    is_checked = np.array([cell.machine_findings is not None for cell in judgement.cells])
    was_wrong = is_sound != [not cell.findings for cell in judgement.cells]

    chances = _chances(np.array(list(map(_doubt, cells)), np.float32), is_sound)
    agreement = np.log(np.where(was_wrong, chances, 1 - chances)[:, is_checked]).sum(1)
    weights = np.exp(agreement - agreement.max())
    wrong = np.where(is_checked, was_wrong, _LUCK[:, : len(cells)] < chances)
    at_stake = _is_at_stake(cells, wrong, is_sound, limits)
    return weights @ (chances * (_WORTH_ANYWAY + at_stake)) / weights.sum() * ~is_checked


def _doubt(cell: JudgedCell) -> float:
    if not cell.findings:
        doubt = cell.measures.defect_score
    else:
        by_light_alone = FINDINGS[cell.findings[0]].layer is None
        doubt = max(0 if by_light_alone else 1 - cell.measures.defect_score, _FINDING_DOUBT)
    return min(max(doubt, _LEAST_DOUBT), 1 - _LEAST_DOUBT)


def _chances(doubts: np.ndarray, is_sound: np.ndarray) -> np.ndarray:
    """(draws, cells): that each is wrong. Few cracks are missed in a module that has few."""
    odds = doubts / (1 - doubts) * np.where(is_sound, _LEAST_DAMAGE + np.mean(~is_sound), 1)
    odds = odds * np.exp(_SHARED_ERROR * _SHARED_LUCK)[:, is_sound.astype(int)]
    return odds / (odds + 1)


def _is_at_stake(
    cells: Sequence[JudgedCell], wrong: np.ndarray, is_sound: np.ndarray, limits: Limits
) -> np.ndarray:
    """For each draw, given that this cell is wrong too: whether the module fails with the missed
    cracks, but passes without the false findings."""
    may_fail, must_fail = np.zeros((2, *wrong.shape), bool)
    for counted, allowed, counts_cracks in counted_cells(cells, limits):
        missed, false = (
            (wrong & each).sum(1, keepdims=True) + (each & ~wrong)
            for each in (is_sound & counts_cracks, counted)
        )
        may_fail |= counted.sum() + missed > allowed
        must_fail |= counted.sum() - false > allowed
    return may_fail & ~must_fail
