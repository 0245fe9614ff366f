"""A model's defect score of whole cells against the experts' grades.

Mono and poly wafers look different and are defective at different rates. Over both together, a
model earns a high ROC AUC by telling the wafer type. So each type is scored by itself.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from pvtriage.datasets.el.cells import MONO, POLY, Cell
from pvtriage.el.segmenter import defect_score
from pvtriage.scoring.bootstrap import DRAWS, roc_auc_draws
from pvtriage.scoring.comparison import recall_at, roc_auc
from pvtriage.scoring.segmentation import mean

AUC = "auc_within_types"


class Graded(NamedTuple):
    module: str
    type: str  # the source and the wafer: two cameras' scores do not compare either
    grade: float
    score: float
    marked: float  # the share of the cell's pixels that the model calls defective


def graded(cell: Cell, marks: np.ndarray, probability: np.ndarray, share: float) -> Graded:
    """`marks` is true where the model sees a defect, and `probability` is that of a defect."""
    assert cell.grade is not None
    wafer_type = " ".join([cell.source, *sorted(cell.tags & {MONO, POLY})])
    score = defect_score(probability, share)
    return Graded(cell.module, wafer_type, cell.grade, score, float(marks.mean()))


def grade_agreement(cells: Sequence[Graded]) -> dict[str, Any]:
    """How well the score tells grade 0 from grade 1, and from any grade above 0."""
    types = {name: _type_scores(members) for name, members in _by_type(cells).items()}
    sound, defective = ([each for each in cells if each.grade == grade] for grade in (0, 1))
    return {
        "modules": len({each.module for each in cells}),
        "cells": len(cells),
        "sound_cells": len(sound),
        "defective_cells": len(defective),
        AUC: mean(each["roc_auc"] for each in types.values()),
        "auc_any_grade": mean(each["roc_auc_any_grade"] for each in types.values()),
        "found_at_2_pct_of_sound": recall_at(_scores(defective), _scores(sound), 0.02),
        "sound_marked": mean(each.marked > 0 for each in sound),
        "defective_marked": mean(each.marked > 0 for each in defective),
        "sound_pixels_marked": mean(each.marked for each in sound),
        "types": types,
    }


def grade_draws(cells: Sequence[Graded]) -> np.ndarray:
    """Bootstrap draws of the AUC within types. A draw that lacks a type is undefined."""
    draws = [
        roc_auc_draws(
            [each.module for each in members],
            np.array([each.grade for each in members], bool),
            _scores(members),
        )
        for members in _by_type([each for each in cells if each.grade in (0, 1)]).values()
        if len({each.grade for each in members}) == 2
    ]
    return np.mean(draws, 0) if draws else np.full(DRAWS, np.nan)


def _by_type(cells: Sequence[Graded]) -> dict[str, list[Graded]]:
    types = defaultdict(list)
    for each in cells:
        types[each.type].append(each)
    return dict(sorted(types.items()))


def _scores(cells: Sequence[Graded]) -> np.ndarray:
    return np.array([each.score for each in cells])


def _type_scores(cells: Sequence[Graded]) -> dict[str, float]:
    grades, scores = np.array([each.grade for each in cells]), _scores(cells)
    return {
        "modules": len({each.module for each in cells}),
        "sound_cells": int((grades == 0).sum()),
        "defective_cells": int((grades == 1).sum()),
        "roc_auc": roc_auc(scores[grades == 1], scores[grades == 0]),
        "roc_auc_any_grade": roc_auc(scores[grades > 0], scores[grades == 0]),
    }
