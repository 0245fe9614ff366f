"""How segmentation models are scored. A class that a model lacks is passed over."""

from typing import Annotated, Literal

from pydantic import Field, NonNegativeInt

from pvtriage.settings.base import Settings


class Evaluation(Settings):
    tolerance: NonNegativeInt  # px, for the tolerant F1
    defects: list[str]  # every other class but the background is a feature
    groups: dict[str, list[str]]  # classes that are also scored as one
    headline: list[str]  # the classes and groups that `dvc metrics diff` shows
    # A cell's defect score: how probable these classes are on its most suspect share of pixels.
    grading_classes: Annotated[list[str], Field(min_length=1)]
    grading_share: Annotated[float, Field(gt=0, le=1)]
    # Whose expert grades it is checked against. Modules that the model learned from never count.
    graded_splits: list[Literal["train", "validation", "test"]]
