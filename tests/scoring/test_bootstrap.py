import numpy as np
import pytest
from sklearn.metrics import f1_score, jaccard_score, roc_auc_score

from pvtriage.datasets.el.cells import Annotation, Cell
from pvtriage.evaluation.el.scores import score_masks
from pvtriage.provenance import Origin, Split
from pvtriage.scoring.bootstrap import gain_interval, module_weights, ratio_draws, roc_auc_draws
from pvtriage.scoring.regions import RegionOverlap, aupro
from pvtriage.settings.evaluation import Evaluation

MODULES = [f"module {number % 12}" for number in range(60)]


def test_a_module_weighs_the_same_whatever_its_company():
    weights = module_weights(MODULES)
    assert np.array_equal(module_weights(["other", MODULES[3]])[:, 1], weights[:, 3])
    assert (weights.mean(), weights.var()) == pytest.approx((1, 1), abs=0.08)


def test_a_draw_of_roc_auc_is_scikit_learn_s_with_weights():
    rng = np.random.default_rng(0)
    defective = rng.random(60) < 0.4
    scores = np.round(defective + rng.normal(size=60))
    expected = [
        roc_auc_score(defective, scores, sample_weight=weights)
        for weights in module_weights(MODULES)[:10]
    ]
    assert roc_auc_draws(MODULES, defective, scores)[:10] == pytest.approx(expected)
    assert np.isnan(roc_auc_draws([], np.zeros(0, bool), np.zeros(0))).all()


def test_a_draw_of_f1_is_scikit_learn_s_with_weights():
    classes = ("background", "crack", "busbar")
    truths, guesses = np.random.default_rng(0).integers(3, size=(2, 60, 4, 4), dtype=np.uint8)
    cells = [
        Cell("", "", module, Split.TEST, guess, None, {"s": Annotation(truth, classes, *drawn)})
        for module, truth, guess in zip(MODULES, truths, guesses, strict=True)
        for drawn in [(frozenset(classes), Origin.PEOPLE)]
    ]
    settings = Evaluation(
        tolerance=0,
        defects=[],
        groups={},
        headline=["busbar", "gridline"],
        grading_classes=["crack"],
        grading_share=1,
        graded_splits=[],
    )
    draws = score_masks(lambda guess: np.eye(3)[:, guess], cells, "s", classes, settings).draws()
    assert list(draws) == ["busbar.f1", "busbar.iou", "busbar.aupro"]
    for name, score in (("f1", f1_score), ("iou", jaccard_score)):
        expected = [
            score(truths.ravel() == 2, guesses.ravel() == 2, sample_weight=weights.repeat(16))
            for weights in module_weights(MODULES)[:5]
        ]
        assert draws[f"busbar.{name}"][:5] == pytest.approx(expected)


def test_a_draw_of_aupro_is_that_of_the_modules_repeated():
    """Their sound pixels are alike here, since a draw keeps the whole set's thresholds."""
    rng, modules, overlap = np.random.default_rng(0), MODULES[:12], RegionOverlap()
    masks = rng.random((12, 64, 64)) < 0.01
    scores = (rng.random(masks.shape) + masks * rng.random((12, 1, 1))) / 2
    for module, mask, score in zip(modules, masks, scores, strict=True):
        overlap.add(mask, score, np.ones_like(mask), module)
    expected = [
        aupro(masks.repeat(times, 0), scores.repeat(times, 0))
        for times in module_weights(modules)[:8].astype(int)
    ]
    assert np.ptp(expected) > 0.05
    assert ratio_draws(overlap.by_module())[:8] == pytest.approx(expected, abs=0.005)


def test_a_gain_is_taken_draw_by_draw_and_skips_draws_without_the_class():
    baseline = np.random.default_rng(0).normal(size=101)
    draws = baseline + np.linspace(0, 1, 101)
    assert gain_interval([*draws, None], [*baseline, 0.5]) == pytest.approx((0.025, 0.975))
