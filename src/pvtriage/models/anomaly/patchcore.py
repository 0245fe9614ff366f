"""PatchCore (Roth et al.) from anomalib: a patch's distance to the nearest sound one it knows."""

import math
from collections.abc import Iterable

import torch
from torch import Tensor

from pvtriage.models.anomaly.detector import Detector, centred
from pvtriage.models.anomaly.optional import importing_anomalib
from pvtriage.models.networks.pretrained import imagenet_weights

_CANDIDATES = 20  # for each patch that is kept; choosing costs their product


class PatchCore(Detector):
    def __init__(self, pretrained: bool) -> None:
        super().__init__()
        with importing_anomalib():
            from anomalib.models.image.patchcore.torch_model import PatchcoreModel
        with imagenet_weights("resnet18.a1_in1k") as name:
            self.model = PatchcoreModel(["layer2", "layer3"], name, pretrained).eval()

    @torch.no_grad()
    def memorize(self, batches: Iterable[Tensor], batch_count: int, patches: int) -> None:
        """Keep a coreset of about `patches` patches of sound images."""
        for images in batches:
            found = self.model.reshape_embedding(self._embed(images))
            drawn = torch.randperm(len(found))[: math.ceil(_CANDIDATES * patches / batch_count)]
            self.model.embedding_store.append(found[drawn])
        candidates = sum(map(len, self.model.embedding_store))
        self.model.subsample_embedding(min(patches / candidates, 1))

    def forward(self, images: Tensor) -> Tensor:
        # anomalib's own search runs in a loop, which an export would fix to one image size.
        embedding = self._embed(images)
        patches = self.model.reshape_embedding(embedding)
        distances = self.model.euclidean_dist(patches, self.model.memory_bank).amin(1)
        return distances.view_as(embedding[:, :1])

    def _embed(self, images: Tensor) -> Tensor:
        layers = self.model.feature_extractor(centred(images).repeat(1, 3, 1, 1))
        pooled = {name: self.model.feature_pooler(each) for name, each in layers.items()}
        return self.model.generate_embedding(pooled)
