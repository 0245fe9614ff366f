"""From a recipe to its untrained model."""

import torch

from pvtriage.models.anomaly.autoencoder import Autoencoder
from pvtriage.models.anomaly.detector import Detector, MaskLearner
from pvtriage.models.anomaly.draem import Draem
from pvtriage.models.anomaly.edgrec import EdgRec
from pvtriage.models.anomaly.ei_ae import IterativeAutoencoder
from pvtriage.models.anomaly.patchcore import PatchCore
from pvtriage.models.networks import plain_unet
from pvtriage.settings.anomaly import AnomalyRecipe
from pvtriage.settings.segmentation import Network


def build_detector(recipe: AnomalyRecipe) -> Detector:
    return _build(recipe).to(memory_format=torch.channels_last)


def _build(recipe: AnomalyRecipe) -> Detector:
    network = Network(widths=recipe.widths, pretrained=recipe.pretrained)
    match recipe.method:
        case "ei_ae":
            return IterativeAutoencoder(recipe)
        case "autoencoder":
            return Autoencoder(recipe)
        case "edgrec":
            return EdgRec(recipe)
        case "draem":
            return Draem(recipe.widths)
        case "patchcore":
            return PatchCore(recipe.pretrained)
        case "plain_unet":
            return MaskLearner(plain_unet.build(network, 1))
        case "combined":
            # timm takes seconds to import.
            from pvtriage.models.anomaly.combined import Combined

            return Combined(network, recipe.novelty)
