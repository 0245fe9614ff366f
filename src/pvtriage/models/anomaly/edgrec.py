"""EdgRec (Liu et al.): a U-Net redraws the image from its edges.

Widths: the U-Net's levels.
"""

from torch import Tensor, nn
from torch.nn.functional import max_pool2d

from pvtriage.models.anomaly.detector import Reconstructor
from pvtriage.models.anomaly.unet import SmallUNet, plain_block
from pvtriage.settings.anomaly import AnomalyRecipe

_EDGE_GAIN = 8


class EdgRec(Reconstructor):
    def __init__(self, recipe: AnomalyRecipe) -> None:
        super().__init__(recipe)
        widths = recipe.widths
        self.unet = nn.Sequential(
            plain_block(1, widths[0], 1), SmallUNet(widths), nn.Conv2d(widths[0], 1, 1)
        )

    def reconstruct(self, images: Tensor) -> Tensor:
        edges = max_pool2d(images, 3, 1, 1) + max_pool2d(-images, 3, 1, 1)  # dilated − eroded
        return self.unet(_EDGE_GAIN * edges).float().sigmoid()
