import pickle

import numpy as np
import pytest
from scipy import ndimage
from scipy.special import expit
from sklearn import metrics

from pvtriage.datasets.el.cells import SHARES_MODULE, Annotation, Cell
from pvtriage.evaluation.anomaly.scores import MaskScores
from pvtriage.provenance import Origin, Split
from pvtriage.scoring import aupro
from pvtriage.scoring.anomaly import AnomalyTally
from pvtriage.settings.anomaly import Truth

SHAPES = {
    "spread": expit,
    "tied": lambda logits: np.round(4 * expit(logits)) / 4,
    "near 0": lambda logits: expit(logits - 30),
    "near 1": lambda logits: expit(logits + 9),
    "narrow": lambda logits: expit(logits / 10),
}


def tallied(masks, maps, counted=None):
    tally = AnomalyTally()
    for each in zip(masks, maps, np.ones_like(masks) if counted is None else counted, strict=True):
        tally.add(*each)
    return tally


@pytest.mark.parametrize("shape", SHAPES)
def test_scores_agree_with_scikit_learn_and_exact_aupro(shape):
    rng = np.random.default_rng(0)
    masks = ndimage.uniform_filter(rng.random((4, 64, 64)), (1, 3, 3)) > 0.65
    maps = SHAPES[shape](rng.normal(2 * masks - 1)).astype(np.float32)
    counted = np.broadcast_to(np.arange(64) >= 10, masks.shape)
    tally = tallied(masks, maps, counted)
    truth, found = masks[counted], maps[counted]
    precision, recall, _ = metrics.precision_recall_curve(truth, found)
    expected = {
        "p_auroc": metrics.roc_auc_score(truth, found),
        "p_ap": metrics.average_precision_score(truth, found),
        "p_f1": (2 * precision * recall / (precision + recall + 1e-12)).max(),
        "f1": metrics.f1_score(truth, found > 0.5),
        "false_alarm_rate": (found[~truth] > 0.5).mean(),
        "aupro": aupro(masks[..., 10:], maps[..., 10:]),
    }
    assert {key: tally.scores()[key] for key in expected} == pytest.approx(expected, abs=1e-3)
    rates = np.linspace(0, 0.3, 3000)
    area = np.trapezoid(tally.overlap.curve(rates), rates) / 0.3
    assert area == pytest.approx(expected["aupro"], abs=1e-3)


def test_a_pro_agrees_with_brute_force():
    rng = np.random.default_rng(1)
    smooth = ndimage.gaussian_filter(rng.normal(size=(2, 3, 48, 48)), (0, 0, 2, 2))
    masks, flagged = smooth[0] > 0.12, smooth[0] + 0.7 * smooth[1] > 0.15

    def regions(image):
        labels, count = ndimage.label(image, np.ones((3, 3)))
        return [labels == number for number in range(1, count + 1)]

    found = [
        any((true & other).sum() / (true | other).sum() > 0.3 for other in regions(predicted))
        for mask, predicted in zip(masks, flagged, strict=True)
        for true in regions(mask)
    ]
    assert 0.1 < np.mean(found) < 0.9
    assert tallied(masks, flagged * 1.0).scores()["a_pro"] == pytest.approx(np.mean(found))


def test_undefined_is_nan():
    nothing = np.zeros((1, 8, 8), bool)
    for tally in (AnomalyTally(), tallied(nothing, nothing + 0.9)):
        scores = tally.scores()
        assert np.isnan(
            [scores[k] for k in ("p_auroc", "p_ap", "p_f1", "f1", "aupro", "a_pro")]
        ).all()
    scores = tallied(~nothing, nothing + 0.9).scores()
    assert np.isnan([scores[key] for key in ("p_auroc", "aupro", "false_alarm_rate")]).all()


@pytest.mark.parametrize("value", [np.nan, -0.1, 1.1])
def test_a_map_must_hold_probabilities(value):
    with pytest.raises(ValueError, match="from 0 to 1"):
        tallied(np.ones((1, 2, 2), bool), np.full((1, 2, 2), value))


def test_memory_does_not_grow():
    maps = np.random.default_rng(0).random((20, 32, 32))
    one, all_ = (len(pickle.dumps(tallied(maps[:n] > 0.8, maps[:n]))) for n in (1, 20))
    assert all_ - one < 20  # bytes, for larger counts


def test_padding_counts_nowhere_and_other_defects_not_against_cracks():
    classes = ("background", "padding", "crack", "inactive")
    mask = np.repeat(np.arange(4, dtype=np.uint8), 4).reshape(4, 4)
    scores = MaskScores(Truth(scheme="s", cracks=["crack"], ignored=["padding"]), classes[2:])
    for origin, marks, by_class in (
        (Origin.SYNTHETIC, [], [0.9, 0, 0.1, 0.1]),
        (Origin.PEOPLE, [], [0.3, 1, 0.6, 0.1]),
        (Origin.PEOPLE, [SHARES_MODULE], [0.3, 1, 0.6, 0.9]),
    ):
        drawn = {"s": Annotation(mask, classes, frozenset(classes), origin)}
        cell = Cell("", "set", "", Split.TEST, mask, annotations=drawn, tags=frozenset(marks))
        scores.add(cell, np.array(by_class)[mask])
    areas = [
        (name, each["all_defects"]["p_auroc"], each["cracks"]["p_auroc"])
        for name, each in scores.subsets().items()
    ]
    assert areas == [("people", 0.75, 1), ("people, unseen modules", 0.5, 1), ("synthetic", 0, 0)]
