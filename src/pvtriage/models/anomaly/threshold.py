"""A detector with its threshold, in the form of a segmentation network of two classes."""

from collections.abc import Iterable, Iterator

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import avg_pool2d

from pvtriage.datasets.el.cells import Cell
from pvtriage.el.card import padded
from pvtriage.models.anomaly.detector import Detector, resized
from pvtriage.models.anomaly.examples import SCHEME
from pvtriage.models.hardware import on_device

_STEEPNESS = 4  # the median sound pixel gets a probability of 0.06
_LEAST_SPREAD = 1e-6


def as_input(images: Tensor, zoom: int) -> Tensor:
    """8-bit images as a detector takes them."""
    images = images.float() / 255
    return images if zoom == 1 else resized(images, [side * zoom for side in images.shape[2:]])


def as_batch(image: np.ndarray, device: str = "cpu") -> Tensor:
    return torch.from_numpy(padded(image))[None, None].to(device)


def _sound_maps(cells: Iterable[Cell], zoom: int, device: str) -> Iterator[tuple[Tensor, Tensor]]:
    """Each cell's image as a detector takes it, and 1 where it is sound."""
    for cell in cells:
        sound = as_batch(cell.annotations[SCHEME].mask, device) == 0
        yield as_input(as_batch(cell.image, device), zoom), sound.float()


class Thresholded(nn.Module):
    """8-bit images in; logits of (background, defect) out, which are equal at the threshold."""

    def __init__(self, detector: Detector, zoom: int) -> None:
        super().__init__()
        self.detector, self.zoom = detector.eval(), zoom
        self.threshold, self.spread = nn.Buffer(torch.tensor(0.0)), nn.Buffer(torch.tensor(1.0))

    def anomaly_map(self, images: Tensor) -> Tensor:
        maps = self.detector(as_input(images, self.zoom))
        maps = resized(maps, [side * self.zoom for side in images.shape[2:]])
        return maps if self.zoom == 1 else avg_pool2d(maps, self.zoom)

    def forward(self, images: Tensor) -> Tensor:
        excess = (self.anomaly_map(images) - self.threshold) / self.spread
        # The logarithm keeps the probability from reaching 1, so it ranks pixels as the map does.
        logit = _STEEPNESS * excess.sign() * (1 + excess.abs()).log()
        return torch.cat([torch.zeros_like(logit), logit], 1)

    def survey(self, sound_cells: Iterable[Cell]) -> None:
        with on_device(self) as device:
            self.detector.survey(_sound_maps(sound_cells, self.zoom, device))

    @torch.no_grad()
    def calibrate(self, sound_cells: Iterable[Cell], false_alarm_rate: float) -> None:
        """Set the threshold that this share of the cells' sound pixels exceeds."""
        scores = []
        with on_device(self) as device:
            for cell in sound_cells:
                height, width = cell.image.shape
                anomaly_map = self.anomaly_map(as_batch(cell.image, device))[0, 0, :height, :width]
                scores.append(anomaly_map.cpu().numpy()[cell.annotations[SCHEME].mask == 0])
        median, threshold = np.quantile(np.concatenate(scores), [0.5, 1 - false_alarm_rate])
        self.threshold.fill_(threshold)
        self.spread.fill_(max(threshold - median, _LEAST_SPREAD))
