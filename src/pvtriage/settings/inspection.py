"""What a user can set when a photographed module is inspected."""

import cmath

from pydantic import Field, PositiveFloat, PositiveInt, field_validator

from pvtriage.settings.base import Settings, Share
from pvtriage.settings.el_set import Corners, GridShape

_LEAST_AREA = 400  # px²


class Limits(Settings):
    # What makes a finding in one cell.
    min_crack_length: PositiveFloat = 0.1  # in lengths of the cell's longer side
    min_inactive_share: float = Field(0.01, gt=0, le=1)
    min_gridline_faults: PositiveInt = 10
    min_brightness: Share = 0.3  # of the module's lit cells; a dimmer cell is dark
    # A module beyond either of these is faulty, as is one with a dark cell.
    max_cracked_share: Share = 0.1  # of its cells
    max_inactive_share: Share = 0.08  # of any one cell


class GridHints(Settings):
    """What a user knows of the grid. The rest is found."""

    grid: GridShape | None = None
    corners: Corners | None = None  # x and y of the outermost cells' outer corners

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
