"""The order in which cells are to be checked."""

import numpy as np
import pytest

from benchmarks.job_speed import drawn_measures
from pvtriage.el.judge.findings import Restated
from pvtriage.el.judge.verdict import judge
from pvtriage.job import queue
from pvtriage.settings.inspection import Limits

LIMITS = Limits(max_cracked_share=0.1)


def module(doubtful, sure=0):
    """Of 60 cells. The first are cracked, and all others surely sound."""
    measures = drawn_measures(np.random.default_rng(0), 0)
    scores = [0.7] * doubtful + [1.0] * sure
    cells = [each._replace(defect_score=0.0) for each in measures.cells]
    cells[: len(scores)] = (
        each._replace(crack_length=0.2, defect_score=score)
        for each, score in zip(cells, scores, strict=False)
    )
    return type(measures)(tuple(cells), measures.corners, measures.quality)


def priorities(measures, findings=(), checked=0):
    said = {cell[:2]: Restated(findings) for cell in measures.cells[:checked]}
    return queue.priorities(judge(measures, LIMITS, said), LIMITS)


def test_with_independent_errors_it_is_the_chance_of_turning_the_verdict(monkeypatch):
    """Six cracked cells pass. Of eight, one more must be false besides the one in question."""
    monkeypatch.setattr(queue, "_SHARED_ERROR", 0)
    found = priorities(module(8))[:8].mean()
    assert found == pytest.approx(0.3 * (0.02 + 1 - 0.7**7), abs=0.02)


def test_a_doubt_in_a_module_that_is_shattered_anyway_comes_late():
    assert priorities(module(1, sure=30))[0] < priorities(module(1, sure=6))[0] / 10


def test_false_findings_cast_doubt_on_the_others_and_right_ones_dispel_it():
    measures = module(16)
    before = priorities(measures)
    cleared, confirmed = (priorities(measures, each, checked=3) for each in ((), ("cracked",)))
    assert confirmed[3:16].max() < before[3:16].min() < before[3:16].max() < cleared[3:16].min()
    assert not cleared[:3].any()
