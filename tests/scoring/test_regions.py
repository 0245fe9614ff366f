import numpy as np
import pytest
from scipy import ndimage

from pvtriage.scoring import aupro
from pvtriage.scoring.regions import RegionOverlap


def brute_force(masks, scores):
    regions = []
    for mask, score in zip(masks, scores, strict=True):
        labels, count = ndimage.label(mask, np.ones((3, 3)))
        regions += [score[labels == number] for number in range(1, count + 1)]
    thresholds = np.unique(scores)[::-1]
    rates = np.array([0, *((scores[~masks] >= each).mean() for each in thresholds)])
    overlaps = np.array([0, *(np.mean([(r >= t).mean() for r in regions]) for t in thresholds)])
    past = np.argmax(rates > 0.3)
    at_limit = np.interp(0.3, rates[past - 1 : past + 1], overlaps[past - 1 : past + 1])
    return np.trapezoid([*overlaps[:past], at_limit], [*rates[:past], 0.3]) / 0.3


def random_maps(seed, levels):
    rng = np.random.default_rng(seed)
    masks = ndimage.uniform_filter(rng.random((3, 16, 16)), (1, 3, 3)) > 0.6
    scores = np.clip(0.7 * rng.random(masks.shape) + 0.25 * masks, 0, 1)
    return masks, np.round(scores * levels) / levels


@pytest.mark.parametrize("levels", [1, 4, 30, 10_000])
@pytest.mark.parametrize("seed", range(3))
def test_both_forms_agree_with_brute_force_ties_included(seed, levels):
    masks, scores = random_maps(seed, levels)
    running = RegionOverlap()
    for mask, score in zip(masks, scores, strict=True):
        running.add(mask, score, np.ones_like(mask))
    expected = brute_force(masks, scores)
    assert aupro(masks, scores) == pytest.approx(expected, abs=1e-12)
    assert running.area() == pytest.approx(expected, abs=1e-3)


def test_only_the_order_of_scores_matters():
    masks, scores = random_maps(0, 30)
    assert aupro(masks * 255, 1e6 - 5e6 * np.exp(-scores)) == pytest.approx(aupro(masks, scores))


def test_closed_forms():
    masks, _ = random_maps(0, 1)
    assert aupro(masks, masks) == pytest.approx(1)
    assert aupro(masks, ~masks) == pytest.approx(0)
    assert aupro(masks, np.zeros(masks.shape)) == pytest.approx(0.15)


@pytest.mark.parametrize("fill", [0, 1])
def test_undefined_is_nan(fill):
    assert np.isnan(aupro(np.full((1, 4, 4), fill), np.ones((1, 4, 4))))


def test_shapes_must_match():
    with pytest.raises(ValueError, match=r"\(1, 4, 4\) and \(4, 4\)"):
        aupro(np.ones((1, 4, 4)), np.ones((4, 4)))
