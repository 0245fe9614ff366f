"""Finding every module in a photograph that may show several."""

from collections.abc import Iterator

import cv2
import numpy as np

from pvtriage.el.grid.cell_pictures import is_black_cell, whole_picture
from pvtriage.el.grid.geometry import Grid
from pvtriage.el.grid.layouts import Shape, is_usual
from pvtriage.el.grid.scene import Scene
from pvtriage.el.grid.search import find_grid, search_grid

_MAP_SIDE = 240  # px, on which the lit patches are told apart
_LIT = 0.2  # of the brightest cells
_FURTHER = 0.3  # the least of a module that counts as another, beside the first one's light
_FEWEST_CELLS = 24  # a patch with fewer may be part of a module
_MOST_MODULES = 24
_AROUND_PATCH = np.ones((9, 9))  # on that map: room for a module's dark margin
_FRAME = 0.15  # around a module's cells, in lengths of their longer side
_MOSTLY_NEW = 0.7  # of a further module, that lies outside those found before
_BRIGHTEST = 0.97  # the quantile of a patch's pixels


def find_modules(
    image: np.ndarray, shape: Shape | None, corners: np.ndarray | None, every: bool
) -> list[Grid]:
    """The first is whole and nearest the middle. Unless `every` is set, one more is enough.

    With `every`, they come in reading order. The other arguments are those of `find_grid`.
    """
    if corners is not None:
        return [grid] if (grid := find_grid(image, shape, corners)) else []
    if shape in (None, (1, 1)) and is_black_cell(image):
        return [whole_picture(image)]
    scene = Scene(image)
    lights = _Lights(scene.light)
    grids = sorted(lights.standing_apart(shape), key=lights.off_centre)
    if not grids:
        grids = [first] if (first := search_grid(scene.light, shape)) else []
    # Around a picture of one cell lie parts of its neighbours, and no modules.
    while grids and grids[0].shape != (1, 1) and len(grids) < (_MOST_MODULES if every else 2):
        if (further := lights.beside(grids, shape)) is None:
            break
        grids.append(further)
    return [scene.in_photograph(grid) for grid in (_in_reading_order(grids) if every else grids)]


class _Lights:
    def __init__(self, light: np.ndarray) -> None:
        self._light, self._scale = light, min(_MAP_SIDE / max(light.shape), 1)
        size = [max(round(side * self._scale), 1) for side in light.shape[::-1]]
        lit = (cv2.resize(light, size, interpolation=cv2.INTER_AREA) > _LIT).view(np.uint8)
        self._lit = cv2.morphologyEx(lit, cv2.MORPH_CLOSE, np.ones((5, 5), np.uint8))

    def standing_apart(self, shape: Shape | None) -> Iterator[Grid]:
        """Modules in patches of light of their own, since each may be seen at its own angle."""
        _, labels, stats, _ = cv2.connectedComponentsWithStats(self._lit)
        areas = stats[1:, cv2.CC_STAT_AREA]
        large = 1 + np.flatnonzero(areas > _FURTHER * areas.max(initial=0))
        for label in large if 1 < len(large) <= _MOST_MODULES else ():
            hull = cv2.convexHull(cv2.findNonZero((labels == label).view(np.uint8)))
            patch = cv2.fillConvexPoly(np.zeros_like(self._lit), hull, (1,))
            others = np.isin(labels, large) & (labels != label)
            around = cv2.dilate(patch, _AROUND_PATCH).view(bool) & ~others
            grid = search_grid(self._only(around), shape)
            if grid is None or grid.doubts or np.prod(grid.shape) < _FEWEST_CELLS:
                continue
            # A dark substring parts a module in two, and neither part is a usual one.
            if shape or (is_usual(grid.shape, grid.cell_size) and not grid.has_faint_strings):
                yield grid

    def beside(self, grids: list[Grid], shape: Shape | None) -> Grid | None:
        taken = [self._covered_by(grid) for grid in grids]
        free = ~np.any(taken, axis=0)
        if self._lit[free].sum() < _FURTHER * self._lit[taken[0]].sum():
            return None
        count, labels, stats, _ = cv2.connectedComponentsWithStats(self._lit * free)
        largest = labels == 1 + stats[1:, cv2.CC_STAT_AREA].argmax() if count > 1 else free
        best = None
        all_free = self._lit.view(bool) & free  # a dark substring parts a module in two patches
        for patch in [largest] if np.array_equal(largest, all_free) else [largest, all_free]:
            around = cv2.dilate(patch.view(np.uint8), _AROUND_PATCH).view(bool) & free
            grid = search_grid(self._only(around), shape)
            if grid and self._is_further(grid, grids[0], free):
                if not grid.doubts and is_usual(grid.shape, grid.cell_size):
                    return grid
                best = best or grid
        return best

    def _is_further(self, grid: Grid, first: Grid, free: np.ndarray) -> bool:
        is_new = min(grid.shape) > 1 and free[self._covered_by(grid)].mean() > _MOSTLY_NEW
        return is_new and 1 / 2 < max(grid.cell_size) / max(first.cell_size) < 2

    def off_centre(self, grid: Grid) -> float:
        return float(np.linalg.norm(grid.corners.mean(0) - np.divide(self._light.shape[::-1], 2)))

    def _covered_by(self, grid: Grid) -> np.ndarray:
        outline = grid.view.to_picture(grid.box.grown(_FRAME * max(grid.cell_size)).outline)
        points = np.rint(np.column_stack([outline.real, outline.imag]) * self._scale)
        return cv2.fillPoly(np.zeros_like(self._lit), [points.astype(np.int32)], (1,)).view(bool)

    def _only(self, mask: np.ndarray) -> np.ndarray:
        """The light there, with its own brightest cells as 1."""
        kept = self._light * cv2.resize(mask.astype(np.float32), self._light.shape[::-1])
        sample = kept[::5, ::5]
        brightest = np.quantile(sample[sample > 0], _BRIGHTEST) if sample.any() else 1
        return kept / np.float32(brightest)


def _in_reading_order(grids: list[Grid]) -> list[Grid]:
    ordered, left = [], sorted(grids, key=lambda grid: grid.corners[:, 1].mean())
    while left:
        bottom = left[0].corners[:, 1].max()
        row = [grid for grid in left if grid.corners[:, 1].mean() < bottom]
        ordered += sorted(row, key=lambda grid: grid.corners[:, 0].mean())
        left = left[len(row) :]
    return ordered
