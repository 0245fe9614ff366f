"""The optional set.yaml that describes one folder of a user's EL images."""

import re
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, field_validator

from pvtriage.provenance import Origin
from pvtriage.settings.base import Settings

Ribbons = Literal["vertical", "horizontal", "auto"]
Point = tuple[float, float]
Corners = tuple[Point, Point, Point, Point]


def _rows_and_columns(value: object) -> object:
    if not isinstance(value, str):
        return value
    if found := re.fullmatch(r"\s*(\d+)\s*[x×*,]\s*(\d+)\s*", value, re.IGNORECASE):
        return found.groups()
    raise ValueError("it should be like 6x10")


_Count = Annotated[int, Field(ge=1, le=72)]
GridShape = Annotated[tuple[_Count, _Count], BeforeValidator(_rows_and_columns)]  # in either order


class ImageSet(Settings):
    shows: Literal["cell", "module", "auto"] = "auto"
    grid: GridShape | None = None  # of a module
    ribbons: Ribbons = "auto"
    cell_width: float | None = Field(None, ge=16)  # pixels; None if an image is one cell
    bits: int | None = Field(None, ge=8, le=16)  # the sensor's, where files have 16
    corners: Literal["auto"] | dict[str, Corners] | None = None  # by the image's stem
    module: re.Pattern[str] | None = None  # its group is the module, in the image's path
    keep_split: bool = False  # take the split from folders named train, val and test
    origin: Origin | None = None
    drawn_on: Literal["upright", "stored"] | None = None  # an image with an EXIF rotation
    finished: bool = False  # people saw every frame, so one without shapes has no defect
    sound: bool = False  # no cell of the set has a defect

    @field_validator("shows", "ribbons", "corners", "origin", "drawn_on", mode="before")
    @classmethod
    def _in_any_case(cls, value: object) -> object:
        return value.lower() if isinstance(value, str) else value

    @field_validator("module")
    @classmethod
    def _has_one_group(cls, pattern: re.Pattern[str] | None) -> re.Pattern[str] | None:
        if pattern and pattern.groups != 1:
            raise ValueError("it should have one group in brackets, around the module's name")
        return pattern
