"""DRAEM (Zavrtanik, Kristan and Skočaj), with anomalib's networks and loss, for grey images.

Widths: the first level of the reconstructive and of the discriminative network; 128 and 64 in
the paper.
"""

from collections.abc import Sequence

import torch
from torch import Tensor

from pvtriage.models.anomaly.detector import Detector
from pvtriage.models.anomaly.optional import importing_anomalib


class Draem(Detector):
    def __init__(self, widths: Sequence[int]) -> None:
        super().__init__()
        with importing_anomalib():
            from anomalib.models.image.draem import loss, torch_model
        self.reconstructive = torch_model.ReconstructiveSubNetwork(1, 1, widths[0])
        self.discriminative = torch_model.DiscriminativeSubNetwork(2, 2, widths[1])
        self.criterion = loss.DraemLoss()

    def forward(self, images: Tensor) -> Tensor:
        logits = self._both(images)[1]
        return logits[:, 1:] - logits[:, :1]

    def loss(self, shown: Tensor, sound: Tensor, mask: Tensor) -> Tensor:
        reconstruction, logits = self._both(shown)
        with torch.autocast(shown.device.type, enabled=False):
            return self.criterion(sound, reconstruction.float(), mask, logits.float())

    def _both(self, images: Tensor) -> tuple[Tensor, Tensor]:
        reconstruction = self.reconstructive(images)
        return reconstruction, self.discriminative(torch.cat([images, reconstruction], 1))
