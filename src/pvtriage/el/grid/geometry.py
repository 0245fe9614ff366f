"""Where a module's cells lie in a photograph, and the module seen head on."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from pvtriage.el.grid.view import Box, View


class Doubt(StrEnum):
    AMBIGUOUS = "ambiguous_grid"  # another number of rows or columns fits nearly as well
    IRREGULAR = "irregular_grid"  # gaps are missing, or the cells do not look alike
    CUT_OFF = "cut_off"  # the module goes on beyond the picture
    STRINGS_ADDED = "strings_added"  # dark strings that cannot be seen make up the usual six
    HALF_A_MODULE = "half_a_module"  # as many half cells as one half of a module has
    UNLIKE_DATASHEET = "unlike_datasheet"  # which gives another count of cells
    UNLIKE_OTHERS = "unlike_others"  # the job's other modules have a row or a column more


@dataclass(frozen=True)
class Grid:
    view: View
    rows: np.ndarray  # (rows, 2): where each starts and ends in the view's plane
    columns: np.ndarray
    doubts: tuple[Doubt, ...] = ()
    has_faint_strings: bool = False  # at its edge, found by their outline alone

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.columns)

    @property
    def box(self) -> Box:
        return Box(self.columns[0, 0], self.rows[0, 0], self.columns[-1, 1], self.rows[-1, 1])

    @property
    def cell_size(self) -> tuple[float, float]:
        """Height and width, in about the photograph's pixels."""
        return float(np.ptp(self.rows[0])), float(np.ptp(self.columns[0]))

    @property
    def corners(self) -> np.ndarray:
        """(4, 2): x and y in the photograph, clockwise from the top left."""
        points = self.view.to_picture(self.box.corners)
        return np.column_stack([points.real, points.imag])

    def flatten(
        self, image: np.ndarray, cell_side: int, margin: int, outside: float = 0
    ) -> "FlatModule":
        """The module head on, with cells of `cell_side` px and `margin` px of what surrounds them.

        What lies beyond the picture gets the value `outside`.
        """
        scale = cell_side / max(self.cell_size)
        box = self.box.grown(margin / scale)
        rows, columns = (
            np.rint((spans - start) * scale).astype(int)
            for spans, start in ((self.rows, box.top), (self.columns, box.left))
        )
        return FlatModule(self.view.sample(image, box, scale, outside), rows, columns, box, scale)


@dataclass(frozen=True)
class FlatModule:
    image: np.ndarray
    rows: np.ndarray  # (rows, 2), in whole pixels
    columns: np.ndarray
    box: Box  # the part of the view's plane that it shows
    scale: float

    def cells(self) -> Iterator[tuple[int, int, tuple[slice, slice]]]:
        """Row by row: each cell's row and column, from 1, and its pixels."""
        for row, down in enumerate(self.rows.tolist(), 1):
            for column, across in enumerate(self.columns.tolist(), 1):
                yield row, column, (slice(*down), slice(*across))
