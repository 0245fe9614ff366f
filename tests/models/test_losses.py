import math

import numpy as np
import pytest
import torch
from sklearn.metrics import f1_score
from torch.nn.functional import cross_entropy, interpolate

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.models.el.calibration import best_offsets
from pvtriage.models.el.fitting import at_some_pixels, class_weights
from pvtriage.models.losses import PixelLoss, fold_unknown
from pvtriage.settings.segmentation import Loss

EQUAL = torch.ones(2)


def pixels(*probabilities_of_class_0):
    return torch.tensor([[p, 1 - p] for p in probabilities_of_class_0], dtype=torch.float64).log()


def test_eps_of_one_is_torchs_weighted_cross_entropy():
    torch.manual_seed(0)
    logits, truth, weights = 5 * torch.randn(200, 3), torch.randint(3, (200,)), torch.rand(3)
    truth[:20] = IGNORE
    expected = cross_entropy(logits, truth, weights, ignore_index=IGNORE)
    assert PixelLoss(weights)(logits.log_softmax(1), truth) == pytest.approx(expected.item())


@pytest.mark.parametrize(("p", "weight"), [(0.99, 0.6), (0.97, 1)])
def test_only_easy_pixels_are_weighed_down_and_the_weight_takes_no_gradient(p, weight):
    logits = pixels(p).requires_grad_()
    loss = PixelLoss(EQUAL, eps=0.6)(logits.log_softmax(1), torch.tensor([0]))
    loss.backward()
    assert loss.item() == pytest.approx(-weight * math.log(p))
    assert logits.grad[0, 0].item() == pytest.approx(weight * (p - 1))


def test_focal_loss_has_its_closed_form():
    loss = PixelLoss(EQUAL, focal_alpha=0.25, focal_gamma=2)(pixels(0.7), torch.tensor([0]))
    assert loss.item() == pytest.approx(-0.25 * 0.3**2 * math.log(0.7))


def test_dice_has_its_closed_form():
    given = pixels(0.8, 0.4, 0.9).float(), torch.tensor([0, 1, IGNORE])
    dice = PixelLoss(EQUAL, dice=1)(*given) - PixelLoss(EQUAL)(*given)
    assert dice.item() == pytest.approx(1 - (1.6 / 2.2 + 1.2 / 1.8) / 2)


def test_an_undrawn_class_counts_as_background():
    probabilities = torch.tensor([0.2, 0.3, 0.5]).expand(2, 1, 3)
    known = torch.tensor([[True, True, False], [True, True, True]])
    folded = fold_unknown(probabilities.log(), known).exp()
    np.testing.assert_allclose(folded[:, 0], [[0.7, 0.3, 0], [0.2, 0.3, 0.5]], atol=1e-6)


def test_class_weights():
    def weights(choice):
        return class_weights(Loss(class_weights=choice), "abc", np.array([80, 20, 0])).tolist()

    assert weights("equal") == [1, 1, 1]
    assert weights("inverse_frequency") == [1, 4, 1]
    assert weights({"b": 3}) == [1, 3, 1]


def test_calibration_finds_the_offset_that_a_search_finds():
    rng = np.random.default_rng(0)
    truth = (rng.random(3000) < 0.1).astype(int)
    logits = np.stack([np.zeros(3000), 2 * truth + rng.normal(1, 1, 3000)], 1)
    best = max(np.arange(-4, 4, 0.25), key=lambda each: f1_score(truth, logits[:, 1] + each > 0))
    assert best < -1
    assert best_offsets(logits, truth, [1]).tolist() == [0, best]


def test_a_share_of_the_pixels_has_the_enlarged_logits_of_just_those():
    torch.manual_seed(0)
    logits, numbers = torch.randn(2, 3, 8, 6), torch.arange(16 * 12).reshape(1, 16, 12)
    some, chosen = at_some_pixels(logits, numbers.expand(2, -1, -1), 0.25)
    assert len(chosen[0, 0].unique()) == 48
    every = interpolate(logits, (16, 12), mode="bilinear").flatten(2)
    torch.testing.assert_close(some[:, :, 0], every[..., chosen[0, 0]])
