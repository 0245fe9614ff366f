import numpy as np
import pytest
from sklearn.metrics import roc_auc_score

from pvtriage.datasets.el.cells import Cell
from pvtriage.evaluation.el.grades import AUC, Graded, grade_agreement, grade_draws, graded
from pvtriage.provenance import Split
from pvtriage.scoring.bootstrap import module_weights


def test_the_auc_and_its_draws_are_scikit_learn_s_within_each_type():
    rng = np.random.default_rng(0)
    grades, mono = rng.choice([0, 1 / 3, 1], 400), np.arange(400) % 2
    scores = np.round(grades + rng.normal(size=400) + 3 * mono, 1)
    modules = [f"module {number % 20}" for number in range(400)]
    cells = list(map(Graded, modules, map(str, mono), grades, scores, 0 * scores))

    def expected(kept, weights):
        parts = (kept & (mono == each) for each in (0, 1))
        return np.mean(
            [roc_auc_score(grades[x] > 0, scores[x], sample_weight=weights[x]) for x in parts]
        )

    result, clear, weights = grade_agreement(cells), grades != 1 / 3, module_weights(modules)
    assert result[AUC] == pytest.approx(expected(clear, np.ones(400)))
    assert result["auc_any_grade"] == pytest.approx(expected(grades >= 0, np.ones(400)))
    assert grade_draws(cells)[:3] == pytest.approx([expected(clear, x) for x in weights[:3]])
    assert np.isnan(grade_agreement([])[AUC])


def test_telling_the_wafer_type_earns_nothing_and_one_pixel_is_a_mark():
    cells = []
    for wafer, grades in {"mono": [0, 1, 1, 1], "poly": [0, 0, 0, 1]}.items():
        guess = np.zeros((10, 10))
        guess[0, 0] = wafer == "mono"
        for grade in grades:
            cell = Cell("", "elpv", wafer, Split.TEST, guess, grade=grade, tags=frozenset([wafer]))
            cells.append(graded(cell, guess > 0.5, guess, 0.01))
    result = grade_agreement(cells)
    assert list(result["types"]) == ["elpv mono", "elpv poly"]
    assert (result[AUC], result["sound_marked"], result["defective_marked"]) == (0.5, 0.25, 0.75)
