"""PSPNet, a rival."""

import torch
from segmentation_models_pytorch import PSPNet
from torch import Tensor, nn

from pvtriage.models.networks.blocks import require_widths
from pvtriage.models.networks.smp_model import smp_model
from pvtriage.settings.segmentation import Network


class GridPool(nn.Module):
    """Adaptive average pooling as two matrix products, which ONNX can run at any image size."""

    def __init__(self, bins: int) -> None:
        super().__init__()
        self.bins = bins

    def forward(self, features: Tensor) -> Tensor:
        rows, columns = (self._averages(features, axis) for axis in (2, 3))
        return rows @ features @ columns.T

    def _averages(self, features: Tensor, axis: int) -> Tensor:
        length = features.size(axis)
        position = torch.arange(length, device=features.device)
        index = torch.arange(self.bins, device=features.device)[:, None]
        starts_before = index * length < (position + 1) * self.bins
        ends_after = (index + 1) * length > position * self.bins
        inside = (starts_before & ends_after).to(features.dtype)
        return inside / inside.sum(1, True)


def build(settings: Network, classes: int) -> nn.Module:
    require_widths(settings.widths, 1, "the decoder's")
    network = smp_model(PSPNet, settings, classes, psp_out_channels=settings.widths[0])
    for name, module in list(network.named_modules()):
        if isinstance(module, nn.AdaptiveAvgPool2d):
            network.set_submodule(name, GridPool(module.output_size[0]))  # type: ignore[index,arg-type]
    return network
