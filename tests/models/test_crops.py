from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest
import torch

from pvtriage.datasets.el.cells import IGNORE, Annotation
from pvtriage.models.crops import Crops, Example
from pvtriage.models.el.fitting import segmentation_task
from pvtriage.provenance import Origin
from pvtriage.settings.segmentation import Augmentation, Recipe

CLASSES = ("background", "crack")


def example(size=200):
    mask = np.zeros((size, size), np.uint8)
    mask[20:30, 10:24] = 1
    return Example(200 - 150 * mask, Annotation(mask, CLASSES, frozenset(CLASSES), Origin.PEOPLE))


def test_a_batch_depends_on_its_seed_alone_and_epochs_differ():
    def fresh():
        return Crops([example()], 64, {"anywhere": 1}, Augmentation(camera=1, elastic=0.5))

    used = fresh()
    first_epoch, second_epoch = used.batch(4, 42, 0, 0)[0], used.batch(4, 42, 1, 0)[0]
    assert torch.equal(second_epoch, fresh().batch(4, 42, 1, 0)[0])
    # Every crop of the flat background would be the same if the camera draws repeated.
    assert first_epoch.flatten(1).median(1).values.tolist() != (
        second_epoch.flatten(1).median(1).values.tolist()
    )


def test_a_share_of_a_batch_is_cut_without_the_rest():
    crops = Crops([example()], 64, {"anywhere": 1}, Augmentation(camera=1, warp=1, degrees=15))
    whole = crops.batch(8, 42, 0, 0)
    assert len(whole[0].unique(dim=0)) == 8
    with patch.object(crops, "_draw", wraps=crops._draw) as draw:
        share = crops.batch(8, 42, 0, 0, share=slice(1, None, 4))
    assert draw.call_count == 2
    assert all(torch.equal(part, rows[1::4]) for part, rows in zip(share, whole, strict=True))


def test_focused_crops_hold_their_class():
    _, masks, _ = Crops([example()], 64, {"crack": 1}, None).batch(30, 0)
    assert (masks == 1).flatten(1).any(1).all()


def test_masks_follow_their_images():
    moves = Augmentation(transpose=0.5, warp=1, degrees=15, zoom=0.2, stretch=0.3, elastic=0.5)
    images, masks, _ = Crops([example()], 64, {"crack": 1}, moves).batch(30, 0)
    assert (images[:, 0][masks == 1] < 140).float().mean() > 0.97
    assert (images[:, 0][masks == 0] > 110).float().mean() > 0.97


def test_what_lies_outside_a_small_image_is_not_counted():
    _, masks, _ = Crops([example(40)], 64, {"anywhere": 1}, None).batch(1, 0)
    assert (masks != IGNORE).sum() == 40 * 40


@pytest.mark.parametrize(("weight", "by_people"), [(1, 100), (4, 400)])
def test_a_weight_adds_crops_of_peoples_masks_and_takes_none_from_others(weight, by_people):
    real = example(64)
    drawn = Example(real.image // 2, replace(real.annotation, origin=Origin.SYNTHETIC))
    sampling = {"scheme": "common", "crop": 64, "crops_per_epoch": 400, "validation_crops": 1}
    recipe = Recipe(
        network={"widths": [4]},
        sampling=sampling | {"focus": {"anywhere": 1}, "people_weight": weight},
        augmentation={"warp": 0},
        schedule={"epochs": 1, "batch_size": 10, "learning_rate": 0.1},
    )
    task = segmentation_task([real, drawn, drawn, drawn], [real], recipe, 0)
    images = torch.cat([task.batch(0, step)[0] for step in range(task.steps_per_epoch)])
    assert len(images) == 300 + by_people
    assert (images.flatten(1).amax(1) == 200).sum() == pytest.approx(by_people, abs=30)
