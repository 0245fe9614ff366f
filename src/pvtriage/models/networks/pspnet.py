"""PSPNet, a rival. Its decoder has one width, the last of `widths`."""

import torch
from segmentation_models_pytorch import PSPNet
from segmentation_models_pytorch.decoders.pspnet.decoder import PSPBlock
from torch import Tensor, nn
from torch.nn.functional import interpolate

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


class _PyramidLevel(nn.Module):
    def __init__(self, block: PSPBlock) -> None:
        super().__init__()
        self.pool = nn.Sequential(GridPool(block.pool_size), block.pool[1])

    def forward(self, features: Tensor) -> Tensor:
        size = features.shape[2:]
        return interpolate(self.pool(features), size, mode="bilinear", align_corners=True)


def build(settings: Network, classes: int) -> nn.Module:
    network = smp_model(PSPNet, settings, classes, psp_out_channels=settings.widths[-1])
    for name, module in list(network.named_modules()):
        if isinstance(module, PSPBlock):
            network.set_submodule(name, _PyramidLevel(module))
    return network
