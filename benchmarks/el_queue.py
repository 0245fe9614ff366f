"""How many of the errors that matter a person mends by checking the head of the queue.

    python -m benchmarks.el_queue [--test] [--model DIR]

A wrong cell matters if its module passes or fails depending on which of its wrong cells are mended.
The person is always right, and checks 5 % of all cells. The queue is ordered anew after each.
"""

import argparse
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks.el_designs import elpv_laid_out
from benchmarks.rendered_modules import Known, rendered_modules
from pvtriage.el.judge.findings import Restated
from pvtriage.el.judge.verdict import Judgement, judge
from pvtriage.evaluation.markdown import table
from pvtriage.job.queue import priorities
from pvtriage.settings.inspection import Limits

CHECKED, RENDERED, LIMITS = 0.05, 100, Limits()
_FINDINGS_OF_GRADE = {0: (), 1: ("cracked",)}


def graded_modules(is_test: bool, model: Path | None) -> Iterator[Known]:
    for name, cells, measures in elpv_laid_out(is_test, model):
        truth = [_FINDINGS_OF_GRADE.get(grade) for _, grade in cells]
        yield Known(name, measures, truth + [None] * (len(measures.cells) - len(truth)))


def mended(known: Known, checked: Sequence[int]) -> Judgement:
    cells, said = judge(known.measures, LIMITS).cells, {}
    for index in checked:
        truth, cell = known.truth[index], cells[index]
        is_right = truth is None or bool(truth) == bool(cell.findings)
        said[cell.measures[:2]] = Restated(cell.findings if is_right else truth or ())
    return judge(known.measures, LIMITS, said)


def wrong_cells(known: Known) -> tuple[list[int], list[int]]:
    """Those with a false finding, and those whose damage was missed."""
    pairs = list(enumerate(zip(known.truth, mended(known, []).cells, strict=True)))
    return (
        [index for index, (truth, cell) in pairs if truth == () and cell.findings],
        [index for index, (truth, cell) in pairs if truth and not cell.findings],
    )


def errors_that_matter(known: Known) -> set[int]:
    false, missed = wrong_cells(known)
    outcomes = {bool(mended(known, a + b).breaches) for a, b in product(([], false), ([], missed))}
    return {*false, *missed} if len(outcomes) > 1 else set()


def worked_through(modules: Sequence[Known]) -> list[object]:
    checked: list[list[int]] = [[] for _ in modules]
    urgency = [priorities(mended(each, []), LIMITS) for each in modules]
    cells = sum(map(len, urgency))
    for _ in range(round(CHECKED * cells)):
        at = int(np.argmax([each.max() for each in urgency]))
        checked[at].append(int(urgency[at].argmax()))
        urgency[at] = priorities(mended(modules[at], checked[at]), LIMITS)
    errors = list(map(errors_that_matter, modules))
    found = sum(len(each.intersection(done)) for each, done in zip(errors, checked, strict=True))
    truths = [bool(mended(each, range(len(each.truth))).breaches) for each in modules]
    before, after = (
        sum(
            bool(mended(each, seen).breaches) != truth
            for each, seen, truth in zip(modules, done, truths, strict=True)
        )
        for done in ([[]] * len(modules), checked)
    )
    return [len(modules), cells, sum(map(len, errors)), found, before, after]


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--model", type=Path)
    parser.add_argument("--test", action="store_true")
    given = parser.parse_args()
    lots = {
        "rendered, synthetic labels": rendered_modules(RENDERED, given.test, given.model),
        "ELPV, experts' grades": graded_modules(given.test, given.model),
    }
    header = ["", "modules", "cells", "errors that matter", "mended"]
    header += ["modules wrong before", "after"]
    print(table(header, ([name, *worked_through(list(lot))] for name, lot in lots.items())))


if __name__ == "__main__":
    main()
