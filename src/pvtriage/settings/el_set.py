"""The optional set.yaml that describes one folder of a user's EL images."""

import re
from typing import Literal

from pydantic import Field, field_validator

from pvtriage.provenance import Origin
from pvtriage.settings.base import Settings

Ribbons = Literal["vertical", "horizontal", "auto"]
Point = tuple[float, float]
Corners = tuple[Point, Point, Point, Point]


class ImageSet(Settings):
    ribbons: Ribbons = "auto"
    cell_width: float | None = Field(None, ge=16)  # pixels; None if an image is one cell
    bits: int | None = Field(None, ge=8, le=16)  # the sensor's, where files have 16
    corners: Literal["auto"] | dict[str, Corners] | None = None  # by the image's stem
    module: re.Pattern[str] | None = None  # its group is the module, in the image's path
    keep_split: bool = False  # take the split from folders named train, val and test
    origin: Origin | None = None

    @field_validator("ribbons", "corners", "origin", mode="before")
    @classmethod
    def _in_any_case(cls, value: object) -> object:
        return value.lower() if isinstance(value, str) else value

    @field_validator("module")
    @classmethod
    def _has_one_group(cls, pattern: re.Pattern[str] | None) -> re.Pattern[str] | None:
        if pattern and pattern.groups != 1:
            raise ValueError("it should have one group in brackets, around the module's name")
        return pattern
