"""What a user can set when a photographed module is inspected."""

import cmath
from pathlib import Path

from pydantic import Field, NonNegativeInt, PositiveFloat, PositiveInt, field_validator

from pvtriage.decoding import read_yaml
from pvtriage.errors import InputError
from pvtriage.settings.base import Settings, Share, validate
from pvtriage.settings.el_set import Corners, GridShape

_LEAST_AREA = 400  # px²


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


def read_limits(path: Path) -> dict[str, float]:
    """Those that a YAML file sets. Its keys may be spelt like the command's options."""
    content = read_yaml(path)
    if not isinstance(content, dict):
        raise InputError(path, "it should hold lines such as `max_cracked_share: 0.05`.")
    named = {str(key).lstrip("-").replace("-", "_"): value for key, value in content.items()}
    return validate(Limits, named, path).model_dump(exclude_unset=True)


class Particulars(Settings):
    """What only the photographer knows. It is reported, and changes no result."""

    serial: str | None = None
    test_current: PositiveFloat | None = None  # A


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
