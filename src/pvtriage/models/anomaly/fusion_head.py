"""EI-AE's U-Net-Seg: a 3-D U-Net over an image and its reconstructions, stacked in depth."""

import torch
from torch import Tensor, nn

from pvtriage.models.anomaly.detector import Detector, Reconstructor, centred, mask_loss
from pvtriage.models.anomaly.unet import SmallUNet
from pvtriage.settings.anomaly import Head

_DIFFERENCE_GAIN = 24


def _block(inputs: int, outputs: int, stride: int) -> nn.Module:
    return nn.Sequential(
        nn.Conv3d(inputs, outputs, 3, stride, 1, bias=False),
        nn.BatchNorm3d(outputs),
        nn.ReLU(inplace=True),
    )


class FusionHead(Detector):
    """The autoencoder stays as it was trained. The map has half the image's size."""

    def __init__(self, autoencoder: Reconstructor, settings: Head) -> None:
        super().__init__()
        self.autoencoder, self.kind = autoencoder.requires_grad_(False), settings.loss
        width, depth = settings.widths[0], autoencoder.iterations // 2 + 1  # N + 1, halved
        self.unet = nn.Sequential(
            _block(1, width, 2),
            SmallUNet(settings.widths, _block, nn.Conv3d),
            nn.Conv3d(width, 1, (depth, 1, 1)),
        ).to(memory_format=torch.channels_last_3d)

    def forward(self, images: Tensor) -> Tensor:
        # As differences: a crack is too faint a part of a reconstruction to be found in it soon.
        missing = self.autoencoder.reconstruct(images) - images
        volume = torch.cat([centred(images), _DIFFERENCE_GAIN * missing], 1)
        # On a CPU, a 3-D convolution in bfloat16 can return NaN gradients for so shallow a volume.
        with torch.autocast("cpu", enabled=False):
            return self.unet(volume[:, None])[:, 0]

    def loss(self, shown: Tensor, sound: Tensor, mask: Tensor) -> Tensor:
        return mask_loss(self(shown), mask, self.kind)
