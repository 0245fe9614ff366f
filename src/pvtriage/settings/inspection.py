"""What a user can set when a photographed module is inspected."""

import cmath
import re
from typing import Annotated, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    NonNegativeInt,
    PositiveFloat,
    PositiveInt,
    field_validator,
    model_validator,
)

from pvtriage.settings.base import Settings, Share
from pvtriage.settings.el_set import Corners, GridShape

_LEAST_AREA = 400  # px²


DefectClass = Literal["critical", "major", "minor"]  # the gravest first
CrackMode = Literal["A", "B", "C"]
_ONE_OR_MORE = BeforeValidator(lambda value: [value] if isinstance(value, str) else value)


class Rule(Settings):
    """A contract's own limit: how many cells, or what share of them, may have such a finding."""

    finding: Annotated[tuple[str, ...], _ONE_OR_MORE, Field(min_length=1)]  # any of these
    mode: Annotated[tuple[CrackMode, ...], _ONE_OR_MORE] = ()  # only cracks of these modes
    max_cells: NonNegativeInt | None = None
    max_share: Share | None = None
    defect_class: DefectClass = Field("major", alias="class")

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if (self.max_cells is None) == (self.max_share is None):
            raise ValueError("it should have either max_cells or max_share")
        if self.mode and self.finding != ("cracked",):
            raise ValueError("only `finding: cracked` has a mode")
        return self

    @property
    def limit(self) -> float:
        return self.max_cells or self.max_share or 0


class Limits(Settings):
    # What makes a finding in one cell.
    min_crack_length: PositiveFloat = 0.08  # in lengths of the cell's longer side
    min_inactive_share: float = Field(0.005, gt=0, le=1)
    min_gridline_faults: PositiveInt = 16
    min_brightness: Share = 0.3  # of the module's lit cells; a dimmer cell is dark
    dim_brightness: Share = 0.68  # a cell that is dimmer than this, but not dark, is dim
    min_uneven_share: float = Field(0.05, gt=0, le=1)
    # A module beyond any of these is faulty, as is one with a dark cell.
    max_cracked_share: Share = 0.1  # of its cells
    max_degraded_share: Share = 0.04  # of its cells: dim, corroded, uneven or with a broken ribbon
    max_broken_ribbons: NonNegativeInt = 0  # cells with one
    max_inactive_share: Share = 0.08  # of any one cell
    max_uneven_share: Share = 0.3  # of any one cell
    rules: tuple[Rule, ...] = ()
    classes: dict[str, DefectClass] = {}  # of the limits above, by their names; else major


class Particulars(Settings):
    """What only the photographer knows. It changes no verdict."""

    serial: str | None = None
    test_current: PositiveFloat | None = None  # A


class GridHints(Settings):
    """What a user knows of the grid. The rest is found."""

    grid: GridShape | None = None
    corners: Corners | None = None  # x and y of the outermost cells' outer corners

    @field_validator("corners", mode="before")
    @classmethod
    def _from_text(cls, corners: object) -> object:
        if not isinstance(corners, str):
            return corners
        if len(numbers := re.findall(r"[^\s,;()\[\]]+", corners)) != 8:
            raise ValueError("it takes eight numbers: x and y of each corner, in pixels")
        return list(zip(numbers[::2], numbers[1::2], strict=True))

    @field_validator("corners")
    @classmethod
    def _span_an_area(cls, corners: Corners | None) -> Corners | None:
        points = [complex(*each) for each in corners or ()]
        around = sorted(points, key=lambda point: cmath.phase(point - sum(points) / 4))
        sides = [around[index] - around[index - 1] for index in range(len(around))]
        turns = (side * sides[index - 1].conjugate() for index, side in enumerate(sides))
        if any(turn.imag < _LEAST_AREA for turn in turns):
            raise ValueError("they should be in pixels, and enclose a module with no dent")
        return corners
