import numpy as np
import pytest
from scipy.stats import ttest_rel
from sklearn import metrics

from pvtriage.datasets.el.cells import IGNORE, Annotation, Cell
from pvtriage.el.segmenter import defect_score
from pvtriage.evaluation.el.scores import score_masks
from pvtriage.provenance import Origin, Split
from pvtriage.scoring.comparison import paired_difference
from pvtriage.scoring.segmentation import SegmentationTally
from pvtriage.settings.evaluation import Evaluation

CLASSES = ("background", "crack", "dark_zone")
ALL_KNOWN = np.ones(3, bool)


def certain(labels):
    return np.eye(3, dtype=np.float32)[labels].transpose(2, 0, 1)


def tally_of(pairs, known=ALL_KNOWN):
    tally = SegmentationTally(CLASSES, {"damage": ["crack", "dark_zone"]}, tolerance=2)
    for truth, labels in pairs:
        tally.add(truth, certain(labels), known)
    return tally.scores()


@pytest.mark.parametrize("seed", range(3))
def test_scores_agree_with_scikit_learn(seed):
    rng = np.random.default_rng(seed)
    truth = rng.choice([0, 1, 2, IGNORE], (5, 12, 12), p=[0.6, 0.2, 0.1, 0.1])
    labels = np.where(rng.random(truth.shape) < 0.6, truth % 3, rng.integers(3, size=truth.shape))
    scores = tally_of(zip(truth, labels, strict=True))
    counted = truth != IGNORE
    assert scores["pixel_accuracy"] == metrics.accuracy_score(truth[counted], labels[counted])
    for name, members in {"crack": [1], "dark_zone": [2], "damage": [1, 2]}.items():
        actual, predicted = np.isin(truth, members), np.isin(labels, members)
        pooled = actual[counted], predicted[counted]
        images = [(a[c], p[c]) for a, p, c in zip(actual, predicted, counted, strict=True)]
        expected = {
            "precision": metrics.precision_score(*pooled),
            "recall": metrics.recall_score(*pooled),
            "specificity": metrics.recall_score(*pooled, pos_label=0),
            "accuracy": metrics.accuracy_score(*pooled),
            "f1": metrics.f1_score(*pooled),
            "iou": metrics.jaccard_score(*pooled),
            "median_iou": np.median([metrics.jaccard_score(*each) for each in images]),
            "median_recall": np.median([metrics.recall_score(*each) for each in images]),
            "mean_image_f1": np.mean([metrics.f1_score(*each) for each in images]),
        }
        assert {key: scores["classes"][name][key] for key in expected} == pytest.approx(expected)


def line(column, index=1):
    mask = np.zeros((10, 10), np.uint8)
    mask[:, column] = index
    return mask


@pytest.mark.parametrize(("shift", "expected"), [(2, 1), (3, 0)])
def test_tolerance_forgives_two_pixels_and_no_more(shift, expected):
    crack = tally_of([(line(3), line(3 + shift))])["classes"]["crack"]
    assert (crack["f1"], crack["tolerant_f1"]) == (0, expected)


def test_the_two_medians_count_different_images():
    empty = line(0, 0)
    scores = tally_of([(line(3), line(3)), (empty, line(3)), (empty, empty)])["classes"]
    assert (scores["crack"]["median_iou"], scores["crack"]["images"]) == (1, 1)
    assert (scores["crack"]["median_iou_either"], scores["crack"]["images_either"]) == (0.5, 2)
    assert np.isnan([scores["dark_zone"][key] for key in ("f1", "median_iou", "aupro")]).all()


def test_a_class_never_drawn_is_no_error():
    scores = tally_of([(line(3), line(3) + line(6, 2))], known=np.array([True, True, False]))
    assert scores["pixel_accuracy"] == 1
    assert np.isnan(scores["classes"]["dark_zone"]["precision"])


def test_origins_are_never_pooled_and_unseen_modules_stand_apart():
    def cell(origin, predicted, *tags):
        truth = {"common": Annotation(line(3), CLASSES, frozenset(CLASSES), origin)}
        return Cell("c", "s", "m", Split.TEST, predicted, None, truth, tags=frozenset(tags))

    cells = [
        cell(Origin.SYNTHETIC, line(8)),
        cell(Origin.PEOPLE, line(3), "shares_module"),
        cell(Origin.PEOPLE, line(3) + line(8)),
    ]
    settings = Evaluation(
        tolerance=2,
        defects=["crack"],
        groups={},
        headline=[],
        grading_classes=["crack"],
        grading_share=0.1,
        graded_splits=[],
    )
    subsets = score_masks(certain, cells, "common", CLASSES, settings).subsets
    assert [(name, each["classes"]["crack"]["iou"]) for name, each in subsets.items()] == [
        ("people", 2 / 3),
        ("people, unseen modules", 0.5),
        ("synthetic", 0),
    ]


def test_defect_score_is_the_mean_of_the_most_suspect_pixels():
    assert defect_score(np.arange(100).reshape(10, 10) / 100, 0.03) == pytest.approx(0.98)


def test_paired_interval_matches_scipy():
    scores, baseline = np.random.default_rng(0).random((2, 5))
    result, expected = paired_difference(scores, baseline), ttest_rel(scores, baseline)
    assert (result["low"], result["high"]) == pytest.approx(expected.confidence_interval())
