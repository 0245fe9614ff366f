"""The recipe of one segmentation model: its network, data, augmentation, loss and schedule."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt

from pvtriage.settings.base import Settings, Share
from pvtriage.settings.schedule import Schedule

ANYWHERE = "anywhere"  # any pixel of any image
CELL_CORNER = "cell_corner"  # ending at a corner of the cell in the middle of an image


class Network(Settings):
    widths: Annotated[list[PositiveInt], Field(min_length=1)]  # see the network's file
    encoder: Literal["resnet18", "resnet50"] = "resnet18"  # of the networks that take a ResNet
    pretrained: bool = False  # ImageNet weights in the encoder
    dropout: Annotated[float, Field(ge=0, lt=1)] = 0
    dilated: bool = False  # of fast_unet: its deepest stage sees further, at no cost
    grey_filters: PositiveInt = 3  # of light_unet's first layer; the paper feeds three channels
    separable: bool = True  # of light_unet: its encoder's convolutions
    eca: bool = True  # of light_unet: attention after each of them
    siblings: bool = False  # of fast_unet: it also sees the lines that a cell shares with others
    warm_start: Path | None = None  # weights.safetensors of an earlier run
    blend: Share = 1  # the result lies this share of the way from those to the trained weights


class Sampling(Settings):
    scheme: str
    contrast: Literal["clahe", "exposure"] = "clahe"
    crop: Annotated[int, Field(ge=32, multiple_of=32)]
    crops_per_epoch: PositiveInt
    validation_crops: PositiveInt
    # Relative odds of drawing a crop at a class, ANYWHERE or at a CELL_CORNER.
    focus: Annotated[dict[str, PositiveFloat], Field(min_length=1)]
    leave_out: list[str] = []  # sources, tags and ids that are neither trained nor validated on
    register_masks: bool = False  # move each training image until its mask fits
    people_weight: PositiveInt = 1  # how many images one with a mask by people counts as

    def epoch_crops(self, images: int, by_people: int) -> int:
        """An epoch grows with that weight, so that the other images are drawn no less."""
        return round(self.crops_per_epoch * (1 + (self.people_weight - 1) * by_people / images))


class HardCases(Settings):
    """The chance of each in a crop."""

    cast_grain: Share = 0
    straight_crack: Share = 0
    grey_piece: Share = 0
    dark_cell: Share = 0
    coarse_fingers: Share = 0
    chamfer: Share = 0
    black_border: Share = 0
    uneven_light: Share = 0
    few_pixels: Share = 0


class Augmentation(Settings):
    flip: Share = 0.5  # the chance of each of the two
    transpose: Share = 0  # the chance of turning the ribbons horizontal
    warp: Share = 0.5  # the chance of a rotation and zoom
    degrees: Annotated[float, Field(ge=0, le=45)] = 0
    zoom: Annotated[float, Field(ge=0, le=0.5)] = 0  # 0.1 is 0.9 to 1.1
    stretch: Share = 0  # the chance of another width: many thin ribbons, or a few thick ones
    elastic: Share = 0  # a chance
    camera: Share = 0  # the chance of another exposure; blur and noise come a quarter as often
    grain: Share = 0  # the chance of taking on the wafer texture of another image
    transplant: Share = 0  # and of taking on another's cracks and inactive areas
    lone: Share = 0.35  # the chance that a network of `siblings` gets none
    hard: HardCases = HardCases()


class Loss(Settings):
    class_weights: Literal["equal", "inverse_frequency"] | dict[str, PositiveFloat] = "equal"
    focal_alpha: PositiveFloat = 1
    focal_gamma: NonNegativeFloat = 0
    dice: NonNegativeFloat = 0  # the weight of an added soft Dice loss
    # The share of pixels that each step scores. With many classes, all cost as much as the network.
    pixel_share: float = Field(1, gt=0, le=1)


class Recipe(Settings):
    # The truncated loss: pixels whose true class has probability `margin` or more weigh `eps`.
    eps: Share = 1
    margin: Share = 0.98
    network: Network
    sampling: Sampling
    augmentation: Augmentation = Augmentation()
    loss: Loss = Loss()
    schedule: Schedule
    calibrate: list[str] = []  # classes whose threshold is set for the best F1 on validation
