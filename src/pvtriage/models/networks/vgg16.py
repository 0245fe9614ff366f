"""The VGG16 encoder with batch norm, at any widths."""

from timm import create_model
from torch import Tensor, nn
from torchvision.models.vgg import make_layers

from pvtriage.errors import PvtriageError
from pvtriage.models.networks.blocks import require_widths
from pvtriage.models.networks.pretrained import imagenet_weights
from pvtriage.settings.segmentation import Network

_DEPTHS = (2, 2, 3, 3, 3)
_IMAGENET_WIDTHS = [64, 128, 256, 512, 512]


class Vgg16(nn.Module):
    """Gives the last convolution of each of the five blocks, full size first."""

    def __init__(self, settings: Network) -> None:
        super().__init__()
        require_widths(settings.widths, 5, "one a VGG16 block")
        layout: list[str | int] = []
        for width, depth in zip(settings.widths, _DEPTHS, strict=True):
            layout += [*[width] * depth, "M"]
        self.features = make_layers(layout[:-1], batch_norm=True)
        if not settings.pretrained:
            return
        if settings.widths != _IMAGENET_WIDTHS:
            raise PvtriageError(f"network.pretrained needs network.widths of {_IMAGENET_WIDTHS}")
        with imagenet_weights("vgg16_bn.tv_in1k") as name:
            source = create_model(name, pretrained=True).get_submodule("features")
        self.features.load_state_dict(source.state_dict())

    def forward(self, image: Tensor) -> list[Tensor]:
        features, levels = image.expand(-1, 3, -1, -1), []
        for layer in self.features:
            if isinstance(layer, nn.MaxPool2d):
                levels.append(features)
            features = layer(features)
        return [*levels, features]
