"""Building a network of segmentation-models-pytorch for grey images."""

from collections.abc import Callable

from torch import nn

from pvtriage.models.networks.pretrained import imagenet_weights
from pvtriage.settings.segmentation import Network


def smp_model(
    architecture: Callable[..., nn.Module], settings: Network, classes: int, **options: object
) -> nn.Module:
    with imagenet_weights(f"{settings.encoder}.a1_in1k") as name:
        return architecture(
            encoder_name=f"tu-{name}",
            encoder_weights=True if settings.pretrained else None,
            in_channels=1,
            classes=classes,
            **options,
        )
