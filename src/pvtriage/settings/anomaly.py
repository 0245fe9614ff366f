"""Finding defects without labels: the examples, one recipe a model, and the budget they share."""

from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt, model_validator

from pvtriage.settings.base import CELL_WIDTH, Settings, Share
from pvtriage.settings.schedule import Optimizer, Schedule
from pvtriage.settings.segmentation import Augmentation

Method = Literal["autoencoder", "edgrec", "ei_ae", "draem", "patchcore", "plain_unet", "combined"]
PseudoDefect = Literal["squares", "cracks", "dark_zones", "stains", "mono_stains"]
Widths = Annotated[list[PositiveInt], Field(min_length=1)]

_SMALLEST_CELL = 32
_SEGMENTERS = ("plain_unet", "combined")
_WIDTH_COUNTS = {"draem": 2, "plain_unet": 5, "combined": 3}


class Truth(Settings):
    """How masks are read. Which classes are defects is said by el.evaluation.defects."""

    scheme: str
    cracks: Annotated[list[str], Field(min_length=1)]  # also scored alone
    ignored: list[str]  # classes that count neither as sound nor as defective


class Selection(Settings):
    crop: Annotated[int, Field(ge=64, multiple_of=32)]
    windows: PositiveInt  # sound ones, for training; every source gives an equal share
    cells: PositiveInt  # whole sound ones from training, and as many to set the threshold on
    shots: Annotated[int, Field(ge=0)]  # the most annotated images that a model may ask for
    withheld: list[str]  # classes that no shot may show
    leave_out: list[str] = []  # sources, tags and ids that are neither trained nor validated on


class Budget(Settings):
    crops_per_epoch: PositiveInt
    schedule: Schedule
    few_shot_crops: PositiveInt  # one more epoch, half of it on the annotated images
    false_alarm_rate: Annotated[float, Field(gt=0, lt=0.5)]  # the share of sound pixels flagged


class Head(Settings):
    widths: Widths  # of the 3-D U-Net, one a level
    loss: Literal["l1", "cross_entropy"] = "cross_entropy"
    learning_rate: PositiveFloat | None = None  # instead of the recipe's


class AnomalyRecipe(Settings):
    method: Method
    widths: Widths = [8, 16, 32]  # see the method's file
    pseudo: dict[PseudoDefect, Share] = {}  # the chance of each kind in a training crop
    augmentation: Augmentation = Augmentation(warp=0, camera=0.5)  # its results count as sound
    learning_rate: PositiveFloat | None = None  # instead of the schedule's
    optimizer: Optimizer | None = None  # likewise
    zoom: Literal[1, 2, 4] = 1  # the network sees a cell 256 × zoom px wide
    distance: Literal["l1", "l2"] = "l2"  # that a reconstruction is trained by
    sobel: NonNegativeFloat = 1  # the weight of the same distance between Sobel gradients
    smoothing: NonNegativeFloat = 1  # σ of a difference map, in the network's pixels
    over_contrast: bool = False  # divide a difference map by the image's own contrast nearby
    iterations: PositiveInt = 3  # ei_ae
    channels: Annotated[int, Field(ge=1, le=16)] = 3  # of the images between the steps of ei_ae
    head: Head | None = None  # ei_ae, autoencoder
    pretrained: bool = True  # combined, patchcore
    novelty: NonNegativeFloat = 0.7  # combined: logits for each deviation from sound features
    patches: PositiveInt = 2000  # in patchcore's memory
    shots: list[PositiveInt] = []  # a further model for each number of annotated images

    @property
    def is_supervised(self) -> bool:
        """A segmentation network without pseudo defects has only the shots to learn from."""
        return self.method in _SEGMENTERS and not any(self.pseudo.values())

    @model_validator(mode="after")
    def _parts_fit(self) -> Self:
        count = _WIDTH_COUNTS.get(self.method, len(self.widths))
        if len(self.widths) != count:
            raise ValueError(f"{self.method} needs {count} widths")
        if CELL_WIDTH * self.zoom < _SMALLEST_CELL * 2**self.iterations:
            raise ValueError("so many iterations shrink a cell below 32 px; raise zoom")
        if self.head and self.method not in ("ei_ae", "autoencoder"):
            raise ValueError("only ei_ae and autoencoder take a head")
        if self.shots and not (self.head or self.method in _SEGMENTERS):
            raise ValueError("shots need plain_unet, combined or a head")
        if (self.head or self.method in ("ei_ae", "draem")) and not any(self.pseudo.values()):
            raise ValueError(f"{self.method} needs pseudo defects")
        if self.is_supervised and not self.shots:
            raise ValueError(f"{self.method} needs pseudo defects or shots")
        return self


class AnomalyEvaluation(Settings):
    split: Literal["validation", "test"]  # validation, while choosing settings
    grading_share: Annotated[float, Field(gt=0, le=1)]  # the most suspect pixels score a cell


class AnomalyParams(Settings):
    truth: Truth
    selection: Selection
    budget: Budget
    models: Annotated[dict[str, AnomalyRecipe], Field(min_length=1)]
    evaluation: AnomalyEvaluation

    @model_validator(mode="after")
    def _shots_are_selected(self) -> Self:
        for name, recipe in self.models.items():
            if max(recipe.shots, default=0) > self.selection.shots:
                raise ValueError(f"models.{name}.shots asks for more than selection.shots")
        return self
