"""All that judging a module needs to know of its photograph."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from pvtriage.el.grid.geometry import Doubt
from pvtriage.el.photograph import Notice

DIGITS = 4  # of every figure, so that what is reported is what was judged
STEEPNESS = 23  # a cell's Voc over its diode's thermal voltage
_LEAST_CELL_PIXELS = 60
_LEAST_SNR = 12
_MOST_BLUR = 0.018  # of the cell's side
_MOST_SATURATED = 0.25


class Flaw(StrEnum):
    SMALL = "too_small"
    NOISY = "noisy"
    BLURRED = "blurred"
    OVEREXPOSED = "overexposed"


@dataclass(frozen=True)
class Quality:
    cell_pixels: float  # along a cell's longer side, in the photograph
    snr: float  # the lit cells' brightness over their noise
    blur: float  # the σ of the sharpest lines, as a share of the cell's longer side
    saturated_share: float  # of the lit cells' pixels

    @property
    def flaws(self) -> tuple[Flaw, ...]:
        found = {
            Flaw.SMALL: self.cell_pixels < _LEAST_CELL_PIXELS,
            Flaw.NOISY: self.snr < _LEAST_SNR,
            Flaw.BLURRED: self.blur > _MOST_BLUR,
            Flaw.OVEREXPOSED: self.saturated_share > _MOST_SATURATED,
        }
        return tuple(flaw for flaw, holds in found.items() if holds)


class Drawn(NamedTuple):
    """Those of a cell's measures that its marks decide, in the order of the layers."""

    crack_length: float
    inactive_share: float
    gridline_faults: int
    uneven_share: float


class CellMeasures(NamedTuple):
    """The defaults are those of a sound cell."""

    row: int  # from 1, at the picture's top
    column: int
    box: tuple[int, int, int, int]  # left, top, right and bottom in the flattened picture
    defect_score: float = 0.0
    crack_length: float = 0.0  # in lengths of the cell's longer side
    inactive_share: float = 0.0
    gridline_faults: int = 0
    relative_brightness: float = 1.0
    uneven_share: float = 0.0
    uneven_cause: str | None = None  # what the shape of that shortfall suggests
    crack_mode: str | None = None  # A, B or C, of whatever cracks it has
    marks: tuple[str, ...] = ()
    resistance: float = 0.0  # that the uneven part adds, in a sound cell's Voc over its Isc

    @property
    def active_brightness(self) -> float:
        """The relative brightness of the part that is not inactive."""
        return self.relative_brightness / max(1 - self.inactive_share, 1e-9)

    def blacked_out(self) -> "CellMeasures":
        """All that shows in a dark cell is noise."""
        light = self.relative_brightness
        return CellMeasures(*self[:3], 1.0, inactive_share=1.0, relative_brightness=light)


@dataclass(frozen=True)
class ModuleMeasures:
    """All measures of one module. If it has no cells, the photograph shows no module."""

    cells: tuple[CellMeasures, ...] = ()  # row by row
    corners: tuple[tuple[float, float], ...] | None = None  # clockwise from the top left
    quality: Quality | None = None
    doubts: tuple[Doubt, ...] = ()
    notices: tuple[Notice, ...] = ()
    grid_is_stated: bool = False  # by a person

    @property
    def shape(self) -> tuple[int, int]:
        return self.cells[-1][:2] if self.cells else (0, 0)

    @property
    def cell_size(self) -> tuple[int, int]:
        """Height and width in the flattened picture."""
        left, top, right, bottom = self.cells[0].box
        return bottom - top, right - left
