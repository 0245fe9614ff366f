"""Registration, hard cases and weight averaging."""

import cv2
import numpy as np
import pytest
import torch
from torch import nn

from benchmarks.module_photographs import drawn_cell
from pvtriage.datasets.el.cells import IGNORE, Annotation
from pvtriage.datasets.el.registration import mask_offset, registered
from pvtriage.models.augmentation import Augmenter
from pvtriage.models.hard_cases import HardCaseDrawer, with_grain
from pvtriage.models.training import Run, Task, fit
from pvtriage.settings.schedule import Schedule
from pvtriage.settings.segmentation import Augmentation, HardCases

CLASSES = ("background", "crack", "inactive", "ribbons", "sp_mono", "padding")


def annotation(mask):
    return Annotation(mask, CLASSES, frozenset(CLASSES[1:]), "people")


def ringed(offset):
    """An image with a dark ring, and its mask that far to the right and down."""
    y, x = np.indices((160, 160)) - 80.0
    image = 200 - 120 * np.exp(-0.5 * ((np.hypot(x, y) - 35) / 1.3) ** 2)
    mask = np.abs(np.hypot(x - offset[0], y - offset[1]) - 35) < 1.7
    return image.astype(np.uint8), mask.astype(np.uint8)


@pytest.mark.parametrize("offset", [(0, 0), (1.3, -0.6), (-17, 12)])
def test_an_offset_is_measured_and_brought_to_half_a_pixel(offset):
    image, mask = ringed(offset)
    assert mask_offset(image, annotation(mask)) == pytest.approx(offset, abs=0.15)
    moved = registered(image, annotation(mask))
    assert mask_offset(moved, annotation(mask)) == pytest.approx((0.5, 0.5), abs=0.15)


def test_no_flip_moves_a_registered_mask():
    augment = Augmenter(Augmentation(warp=0, transpose=0.5), 128, CLASSES, registered=True)
    for seed in range(12):
        augment.seed(np.random.default_rng(seed))
        image, mask = augment(*ringed((0.5, 0.5)))
        assert mask_offset(image, annotation(mask)) == pytest.approx((0.5, 0.5), abs=0.1)


@pytest.mark.parametrize(
    ("case", "label"), [("straight_crack", 1), ("grey_piece", 2), ("chamfer", 4)]
)
def test_a_drawn_defect_is_labelled_where_it_darkens(case, label):
    image = (180 * drawn_cell(192, 0, False, np.random.default_rng(0))).astype(np.uint8)
    draw, drawn = HardCaseDrawer(HardCases(**{case: 1}), CLASSES), 0
    for seed in range(10):
        changed, mask = draw(image, np.zeros_like(image), np.random.default_rng(seed))
        left = changed / image.clip(1)
        if (mask == label).any():
            drawn += 1
            far = cv2.dilate(mask, np.ones((25, 25))) == 0
            assert left[mask == label].mean() < 0.97  # a crack's label is wider than its line
            assert np.median(left[far]) > 0.99
    assert drawn >= 5


def test_only_a_nearly_black_cell_is_labelled_dead():
    image = np.full((96, 96), 180, np.uint8)
    draw, light = HardCaseDrawer(HardCases(dark_cell=1), ("background", "dead_cell")), {}
    for seed in range(20):
        changed, mask = draw(image, np.zeros_like(image), np.random.default_rng(seed))
        light.setdefault(int(mask.max()), []).append(changed.mean() / 180)
    assert max(light[1]) < 0.35 < min(light[0]) <= max(light[0]) < 0.85


def test_a_donor_lends_its_grain_and_none_of_its_defects():
    rng = np.random.default_rng(0)
    grain, mask = rng.integers(90, 111, (96, 96)).astype(np.uint8), np.zeros((96, 96), np.uint8)
    grain[:, 70:73], mask[:, 70:73] = 20, 1
    grained = with_grain(np.full((96, 96), 180, np.uint8), (grain, mask), rng)
    assert np.corrcoef(grained[:, :60].ravel(), grain[:, :60].ravel())[0, 1] > 0.95
    assert (grained[:, 70:73] == 180).all()


def test_a_transplanted_crack_takes_the_same_share_of_light_and_an_unseen_one_is_ignored():
    crack = CLASSES.index("crack")
    donor, labels = np.full((96, 96), 100, np.uint8), np.zeros((96, 96), np.uint8)
    donor[:, 30:33], labels[:, 30:33], labels[:, 70:73] = 70, crack, crack
    image, mask = np.full((96, 96), 200, np.uint8), np.zeros((96, 96), np.uint8)
    image[:8], mask[:8] = 0, CLASSES.index("sp_mono")
    draw = HardCaseDrawer(HardCases(), CLASSES)
    changed, marked = draw.transplant(image, mask, (donor, labels), np.random.default_rng(0))
    assert 1 - 0.3 * 1.5 <= changed[8:, 30:33].mean() / 200 <= 1 - 0.3 * 0.9
    assert (changed[:, 40:] == image[:, 40:]).all()
    assert (marked[8:, 30:33] == crack).all()
    assert (marked[8:, 70:73] == IGNORE).all()
    assert (marked[:8] == mask[:8]).all()


def test_uneven_light_dims_smoothly_and_changes_no_label():
    image, mask = np.full((96, 96), 180, np.uint8), np.zeros((96, 96), np.uint8)
    mask[:, :4] = CLASSES.index("sp_mono")
    draw = HardCaseDrawer(HardCases(uneven_light=1), CLASSES)
    changed, kept = draw(image, mask.copy(), np.random.default_rng(1))
    assert (kept == mask).all()
    assert np.ptp(changed) > 10 > np.abs(np.diff(changed.astype(int))).max()


def test_the_mean_weights_are_kept_with_statistics_of_their_own(tmp_path):
    torch.manual_seed(0)
    network, seen = nn.Sequential(nn.Linear(2, 1), nn.BatchNorm1d(1)), []
    points = torch.randn(64, 2)

    def objective(model, batch):
        if torch.is_grad_enabled():
            seen.append(model[0].weight.detach().clone())
        return {"loss": (model(batch[0])[:, 0] - batch[0][:, 1]).square().mean()}

    def train(steps, average):
        seen.clear()
        network.load_state_dict(start)
        schedule = Schedule(
            epochs=1, batch_size=64, learning_rate=0.05, keep="last", average=average
        )
        fit(network, Task(objective, lambda *_: (points,), steps, [(points,)]), schedule, run)

    start, run = {k: v.clone() for k, v in network.state_dict().items()}, Run("line", tmp_path)
    train(21, 0)
    after_each_step = torch.stack(seen[1:])
    train(20, 0.5)
    assert torch.allclose(network[0].weight, after_each_step[10:].mean(0), atol=1e-5)
    assert torch.allclose(network[1].running_mean, network[0](points).mean(0), atol=1e-2)
