"""Our own label-free model: a U-Net that learned pseudo defects, and its encoder's surprise.

The U-Net draws cracks to the pixel, but knows only the defects that we can imitate. So where its
encoder's features lie far from those of sound cells, their Mahalanobis distance is added.
Widths: as in networks/fast_unet.py.
"""

from collections.abc import Iterable

import torch
from torch import Tensor, nn
from torch.nn.functional import avg_pool2d, conv2d

from pvtriage.models.anomaly.detector import Detector, centred, mask_loss, resized
from pvtriage.models.networks.fast_unet import FastUNet
from pvtriage.settings.segmentation import Network

_STAGE, _CHANNELS = 2, 128  # the encoder at 1/8, which did better on validation than the next
_PATCH_STEP = 16  # px
_SHRINKAGE = 0.01  # of the mean variance
_USUAL = 1  # deviations above the median distance that add nothing
_LEAST_SOUND = 0.9  # of a patch


class Combined(Detector):
    def __init__(self, network: Network, novelty: float) -> None:
        super().__init__()
        self.unet, self.novelty = FastUNet(network, 1), novelty
        self.mean = nn.Buffer(torch.zeros(_CHANNELS, 1, 1))
        self.whitening = nn.Buffer(torch.zeros(_CHANNELS, _CHANNELS, 1, 1))
        self.usual = nn.Buffer(torch.tensor(0.0))

    def forward(self, images: Tensor) -> Tensor:
        stages = self.unet.encoder(centred(images))
        *skips, features = stages
        for merge, skip in zip(self.unet.decoder, reversed(skips), strict=True):
            features = merge(features, skip)
        logits = self.unet.head(features)
        whitened = conv2d(_patches(stages[_STAGE]) - self.mean, self.whitening)
        distances = resized(whitened.square().sum(1, keepdim=True).sqrt(), logits.shape[2:])
        return logits + self.novelty * (distances - self.usual).relu()

    def loss(self, shown: Tensor, sound: Tensor, mask: Tensor) -> Tensor:
        return mask_loss(self.unet(centred(shown)), mask)

    @torch.no_grad()
    def survey(self, cells: Iterable[tuple[Tensor, Tensor]]) -> None:
        """Fit one Gaussian to the sound patches, and scale their distances to a deviation of 1."""
        found = []
        for image, sound in cells:
            patches = _patches(self.unet.encoder(centred(image))[_STAGE])[0]
            kept = avg_pool2d(sound, _PATCH_STEP)[0, 0] > _LEAST_SOUND
            found.append(patches[:, kept])
        features = torch.cat(found, 1).double()
        mean, covariance = features.mean(1, keepdim=True), features.cov()
        covariance += _SHRINKAGE * covariance.diag().mean() * torch.eye(_CHANNELS).to(mean.device)
        whitening = torch.linalg.cholesky(covariance).inverse()
        distances = (whitening @ (features - mean)).norm(dim=0)
        self.mean.copy_(mean[..., None])
        self.whitening.copy_(whitening[..., None, None] / distances.std())
        self.usual.fill_(distances.median() / distances.std() + _USUAL)


def _patches(features: Tensor) -> Tensor:
    """Means over three steps a side, at every _PATCH_STEP."""
    return avg_pool2d(avg_pool2d(features, 2), 3, 1, 1, count_include_pad=False)
