"""Cutting a photograph of a whole module, and its masks, into cells."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np

from pvtriage.datasets.el.cells import IGNORE, Cell
from pvtriage.datasets.el.preprocessing.capture import Capture
from pvtriage.datasets.el.preprocessing.standard_view import to_standard_view
from pvtriage.el.grid.geometry import Grid
from pvtriage.el.grid.search import find_grid
from pvtriage.errors import InputError
from pvtriage.settings.el_set import ImageSet

_LEAST_SIDE = 700  # px: unless the set says so, a smaller image is not searched for a module
_LARGEST_CELL = 512  # px


def module_grid(
    path: Path, image: np.ndarray, capture: Capture, described: ImageSet
) -> Grid | None:
    """The grid that `el inspect` would find, or None if the image is to be taken as one cell."""
    stated = described.shows == "module" or described.grid is not None
    of_a_cell = described.shows == "cell" or capture.cell_width or capture.corners
    if capture.prepared:
        return None
    if not stated and (of_a_cell or max(image.shape) < _LEAST_SIDE):
        return None
    corners = np.array(capture.corners) if isinstance(capture.corners, tuple) else None
    grid = find_grid(image, described.grid, corners)
    if not stated and (grid is None or grid.shape == (1, 1)):
        return None
    if grid is None:
        raise InputError(path, "no module found. State its `grid` and `corners` in set.yaml.")
    if grid.doubts:
        found = "×".join(map(str, grid.shape))
        raise InputError(
            path,
            f"looks like a module of {found} cells, but that is doubtful. Check it with"
            " `el inspect`, then state `grid` and `corners` in set.yaml, or `shows: cell`.",
        )
    return grid


def cut_into_cells(
    photograph: Cell, capture: Capture, grid: Grid
) -> Iterator[tuple[Cell, Capture]]:
    # Calibration frames fit the whole photograph, so they are used before it is cut.
    image = to_standard_view(
        photograph, capture.model_copy(update={"prepared": True}), _LARGEST_CELL
    ).image
    side = min(round(max(grid.cell_size)), _LARGEST_CELL)
    flat = grid.flatten(image, side, margin=0)
    picture = cv2.convertScaleAbs(flat.image.clip(0))
    masks = {
        name: grid.view.sample_labels(annotation.mask, flat.box, flat.scale, outside=IGNORE)
        for name, annotation in photograph.annotations.items()
    }
    for row, column, window in flat.cells():
        annotations = {
            name: replace(annotation, mask=masks[name][window].copy())
            for name, annotation in photograph.annotations.items()
        }
        name = f"{photograph.id}_r{row}_c{column}"
        cell = replace(photograph, id=name, image=picture[window].copy(), annotations=annotations)
        yield cell, Capture(ribbons=capture.ribbons)
