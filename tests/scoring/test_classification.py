import math

import numpy as np
import pytest
from sklearn import metrics

from pvtriage.scoring.classification import best_threshold, score


def test_agrees_with_scikit_learn_when_abstaining_counts_as_not_found():
    truth, predicted = np.random.default_rng(0).integers(-1, 2, (2, 500))
    counts = score(truth, predicted)
    actual, called = truth[truth >= 0], predicted[truth >= 0]
    assert counts.precision == pytest.approx(metrics.precision_score(actual, called == 1))
    assert counts.recall == pytest.approx(metrics.recall_score(actual, called == 1))
    assert counts.f1 == pytest.approx(metrics.f1_score(actual, called == 1))
    assert counts.accuracy == pytest.approx(metrics.accuracy_score(actual, called))
    assert counts.false_alarm_rate == pytest.approx(np.mean(called[actual == 0] == 1))
    assert counts.unclassified_rate == pytest.approx(np.mean(called == -1))


def test_undefined_is_nan():
    counts = score([0, 0], [0, -1])
    assert all(map(math.isnan, (counts.precision, counts.recall, counts.f1)))
    assert counts.accuracy == 0.5


@pytest.mark.parametrize("predicted", [[1], [0.7, 0.2]])
def test_refuses_other_shapes_and_probabilities(predicted):
    with pytest.raises(ValueError, match="predicted"):
        score([1, 0], predicted)


@pytest.mark.parametrize("seed", range(5))
def test_best_threshold_is_as_good_as_brute_force(seed):
    rng = np.random.default_rng(seed)
    truth = rng.random(80) < 0.3
    values = np.round(rng.normal(truth * 1.0), 1)
    values[:3] = np.inf
    best = max(score(truth, values > cut).f1 for cut in np.arange(-5.05, 5, 0.1))
    assert score(truth, values > best_threshold(truth, values)).f1 == pytest.approx(best)
