"""Scoring one anomaly model on held-out cells, with each label origin kept apart."""

from collections import Counter, defaultdict
from collections.abc import Collection
from typing import Any

import numpy as np

from pvtriage.datasets.el.cells import IGNORE, SHARES_MODULE, Cell, defect_mask
from pvtriage.provenance import Origin
from pvtriage.scoring.anomaly import AnomalyTally
from pvtriage.settings.anomaly import Truth

ALL_DEFECTS, CRACKS = "all_defects", "cracks"
CURVE_RATES = np.array([0.001, 0.003, 0.01, 0.02, 0.03, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3])


class MaskScores:
    """Against all defects, and against cracks alone.

    For cracks, other defects count neither way: to flag them is no false alarm.
    """

    def __init__(self, truth: Truth, defects: Collection[str]) -> None:
        self._scheme = truth.scheme
        self._targets = {
            ALL_DEFECTS: (defects, truth.ignored),
            CRACKS: (truth.cracks, [*truth.ignored, *defects]),
        }
        self._tallies: dict[tuple[Origin, bool, str], AnomalyTally] = defaultdict(AnomalyTally)
        self._sources: dict[tuple[Origin, bool], Counter[str]] = defaultdict(Counter)

    def add(self, cell: Cell, probabilities: np.ndarray) -> None:
        drawn = cell.annotations[self._scheme]
        subset = drawn.origin, SHARES_MODULE in cell.tags
        self._sources[subset][cell.source] += 1
        for target, (defects, ignored) in self._targets.items():
            if drawn.known & set(defects):
                mask = defect_mask(drawn, defects, ignored)
                self._tallies[*subset, target].add(mask == 1, probabilities, mask != IGNORE)

    def subsets(self) -> dict[str, Any]:
        """By origin, the most trusted first. Where some cells share a module with training, the
        others are also scored on their own."""
        subsets = {}
        for origin in Origin:
            present = [shared for shared in (False, True) if (origin, shared) in self._sources]
            if present:
                subsets[str(origin)] = self._scores(origin, present)
            if len(present) == 2:
                subsets[f"{origin}, unseen modules"] = self._scores(origin, [False])
        return subsets

    def _scores(self, origin: Origin, parts: list[bool]) -> dict[str, Any]:
        sources = sum((self._sources[origin, part] for part in parts), Counter[str]())
        scores: dict[str, Any] = {"label_origin": origin, "sources": dict(sorted(sources.items()))}
        for target in self._targets:
            tally = AnomalyTally()
            for part in parts:
                tally.merge(self._tallies[origin, part, target])
            scores[target] = tally.scores() | {"pro_curve": tally.overlap.curve(CURVE_RATES)}
        return scores
