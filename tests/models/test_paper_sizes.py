"""Every segmentation network of the paper profile takes a real step: `pytest -m full_size`."""

import numpy as np
import pytest

from pvtriage.datasets.el.cells import Annotation
from pvtriage.models.crops import Example
from pvtriage.models.el.fitting import train_network
from pvtriage.models.el.generation import train_dcgan
from pvtriage.models.training import Run
from pvtriage.project.profiles import profile_params
from pvtriage.provenance import Origin
from pvtriage.settings.base import validate
from pvtriage.settings.pipeline import Params

pytestmark = pytest.mark.full_size
PARAMS = validate(Params, profile_params("paper"), "paper")


def noise(scheme):
    classes = PARAMS.el.classes.classes(scheme)
    image = np.random.default_rng(0).integers(256, size=(512, 512), dtype=np.uint8)
    mask = image % len(classes)
    return [Example(image, Annotation(mask, classes, frozenset(classes), Origin.SYNTHETIC))]


def changed(settings, **changes):
    return settings.model_copy(update=changes)


@pytest.mark.parametrize(("name", "key"), PARAMS.el.models.items())
def test_a_network_takes_a_step(name, key, tmp_path):
    recipe = PARAMS.all_recipes()[key]
    one_step = changed(
        recipe,
        network=changed(recipe.network, pretrained=False),  # the same shapes, with no download
        sampling=changed(recipe.sampling, crops_per_epoch=1, validation_crops=1),
        schedule=changed(recipe.schedule, epochs=1),
        calibrate=[],
    )
    examples = noise(recipe.sampling.scheme)
    network, outcome = train_network(examples, examples, one_step, 0, Run(name, tmp_path))
    assert outcome.history[0]["train/loss"] > 0
    assert all(weights.isfinite().all() for weights in network.parameters())


def test_the_dcgan_takes_a_step(tmp_path):
    settings = PARAMS.el.generate
    one_step = changed(settings, crops_per_epoch=1, schedule=changed(settings.schedule, epochs=1))
    network = train_dcgan(noise("full"), one_step, 0, Run("dcgan", tmp_path))
    assert all(weights.isfinite().all() for weights in network.parameters())
