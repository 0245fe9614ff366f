"""One contract that every segmentation network meets, and what the papers say of theirs."""

import numpy as np
import pytest
import torch
from safetensors.torch import save_file
from torch.nn.functional import adaptive_avg_pool2d, interpolate

from pvtriage.el.card import Card
from pvtriage.el.contrast import level_exposure
from pvtriage.el.segmenter import Segmenter
from pvtriage.errors import InputError, PvtriageError
from pvtriage.models.el.fitting import blend_with, build_network
from pvtriage.models.el.train import WEIGHTS_FILE, count_multiply_adds, save_segmenter
from pvtriage.models.networks.dcgan import NOISE, Dcgan
from pvtriage.models.networks.pspnet import GridPool
from pvtriage.settings.pipeline import network_names
from pvtriage.settings.segmentation import Network


def narrow(name, **settings):
    widths = [8, 8, 8] if name == "fast_unet" else [4, 4, 8, 8, 8]
    return build_network(name, Network(widths=widths, **settings), 3)


def save(network, folder):
    card = Card(
        network="any",
        scheme="any",
        classes=("background", "crack", "dark_zone"),
        clahe=None,
        parameters=0,
        multiply_adds=0,
        recipe={},
        trained_on={},
        modules=[],
        history=[],
        kept_epoch=1,
        device="cpu",
        precision="32-true",
    )
    save_segmenter(network, card, folder)


@pytest.mark.parametrize("name", network_names())
def test_it_takes_gradients_and_its_saved_form_agrees_at_another_size(name, tmp_path):
    torch.manual_seed(0)
    network = narrow(name)
    images = torch.randint(256, (2, 1, 96, 160), dtype=torch.uint8)
    network(images).square().mean().backward()
    assert next(network.parameters()).grad.abs().sum() > 0

    network.offsets[1] = 0.5
    save(network, tmp_path / name)
    image = images[0, 0].numpy()
    with torch.no_grad():
        logits = network(torch.from_numpy(level_exposure(image))[None, None])
    expected = interpolate(logits, image.shape, mode="bilinear")[0].softmax(0).numpy()
    saved = Segmenter(tmp_path / name)
    np.testing.assert_allclose(saved.probabilities(image), expected, atol=1e-4)
    assert (saved.labels(image) == expected.argmax(0)).mean() > 0.999
    assert saved.labels(image[:5, :71]).shape == (5, 71)


@pytest.mark.parametrize(("name", "published"), [("light_unet", 1443686), ("plain_unet", 2489120)])
def test_parameter_counts_are_those_of_wang_and_li(name, published):
    network = build_network(name, Network(widths=[16, 32, 64, 128, 256]), 3)
    assert sum(each.numel() for each in network.parameters()) == pytest.approx(published, rel=0.02)


@pytest.mark.parametrize("filters", [3, 9])
def test_the_light_unet_sees_as_many_patterns_as_it_has_grey_filters(filters):
    torch.manual_seed(0)
    network = build_network("light_unet", Network(widths=[16] * 5, grey_filters=filters), 3)
    first, second = [each for each in network.modules() if isinstance(each, torch.nn.Conv2d)][:2]
    responses = second(first(torch.randn(1, 1, 32, 32)))[0].flatten(1)
    assert torch.linalg.matrix_rank(responses) == filters


def test_the_light_unet_without_its_two_ideas_is_the_plain_one():
    def sizes(name, **changes):
        network = build_network(name, Network(widths=[8] * 5, **changes), 3)
        return [weights.shape for weights in network.parameters()]

    plain = sizes("plain_unet")
    assert sizes("light_unet", separable=False, eca=False) == plain
    assert len(sizes("light_unet", separable=False)) == len(plain) + 10
    assert len(sizes("light_unet")) == len(sizes("light_unet", eca=False)) + 10


def test_multiply_adds_of_one_convolution():
    class OneConvolution(torch.nn.Conv2d):
        def forward(self, image):
            return super().forward(image.float())

    assert count_multiply_adds(OneConvolution(1, 5, 3, padding=1), 512) == 512 * 512 * 45


@pytest.mark.parametrize("bins", [1, 2, 3, 6])
def test_grid_pool_is_adaptive_average_pooling(bins):
    features = torch.rand(2, 3, 4, 17)
    torch.testing.assert_close(GridPool(bins)(features), adaptive_avg_pool2d(features, bins))


def test_a_warm_start_takes_the_earlier_weights_and_refuses_others(tmp_path):
    earlier = narrow("light_unet")
    save(earlier, tmp_path / "earlier")
    weights = tmp_path / "earlier" / WEIGHTS_FILE
    later = narrow("light_unet", warm_start=weights)
    torch.testing.assert_close(later.state_dict(), earlier.state_dict())
    with pytest.raises(InputError, match="of this vgg_unet"):
        narrow("vgg_unet", warm_start=weights)


def test_imagenet_weights_need_the_full_widths():
    with pytest.raises(PvtriageError, match=r"needs network\.widths"):
        narrow("vgg_unet", pretrained=True)


@pytest.mark.parametrize("size", [32, 256])
def test_dcgan_draws_and_judges_its_size(size):
    network = Dcgan(size, 4)
    drawn = network.generator(torch.randn(2, NOISE, 1, 1))
    assert (drawn.shape, network.discriminator(drawn).shape) == ((2, 1, size, size), (2,))


def test_a_warm_start_may_gain_classes_and_the_design_map(tmp_path):
    earlier = build_network("fast_unet", Network(widths=[8, 8, 8]), 3).eval()
    save_file({k: v.contiguous() for k, v in earlier.state_dict().items()}, tmp_path / "weights")
    settings = Network(widths=[8, 8, 8], siblings=True, warm_start=tmp_path / "weights")
    later, image = build_network("fast_unet", settings, 5).eval(), 255 * torch.rand(1, 1, 64, 64)
    torch.testing.assert_close(later(image)[:, :3], earlier(image))
    assert not torch.allclose(later(torch.cat([image, image], 1)), later(image))


def test_a_blend_lies_between_the_start_and_the_trained_weights_but_for_new_classes(tmp_path):
    start, trained = (build_network("fast_unet", Network(widths=[8, 8, 8]), n) for n in (3, 5))
    save_file({k: v.contiguous() for k, v in start.state_dict().items()}, tmp_path / "weights")
    old, new = (each.network.head.bias.detach().clone() for each in (start, trained))
    blend_with(trained, tmp_path / "weights", 0.8)
    expected = torch.cat([0.2 * old + 0.8 * new[:3], new[3:]])
    torch.testing.assert_close(trained.network.head.bias.detach(), expected)
