"""Adding the dim and dark strings at a module's edge, which an outline of the light leaves out."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product, takewhile

import cv2
import numpy as np

from pvtriage.el.grid.geometry import Doubt, Grid
from pvtriage.el.grid.layouts import CUT_ELONGATION, is_usual

_USUAL_STRINGS = 6
_CELL_SIDE = 48  # px

# Of the lit cells' brightness.
_DIM = 0.45  # the most that a dark string has
_PLAINLY_LIT = 0.2  # brighter than a reflection
_NO_FRAME = 0.3  # brighter than the walls of a dark room
_ONE_SIDED = 3  # times as bright as beside the module's darkest side

_DIMMER, _BRIGHTER = 0.12, 0.85  # quantiles across a string
_EVEN = 0.55  # the first over the second; a frame in the string is darker
# The correlation of the lines that cross a string with those that cross the lit ones.
_ALIKE, _FAIRLY_ALIKE = 0.5, 0.3
_FADED = 0.6  # of a string's lines: what may be left of them beyond the module's end
_ODDS_OF_OFF_CENTRE = -0.02  # beside how much a frame stands out

# Shares of a string's width.
_MIDDLE, _NEARLY_ALL, _HALVES = (0.15, 0.85), (0.05, 0.92), ((0.12, 0.42), (0.58, 0.88))
_JUST_BEYOND = np.array([0.35, 0])  # inwards from the middle of the next string
_MARGIN_AND_FRAME = 0.1, 0.45  # beyond the cells
_FRAME = 0.2  # beyond a black string
_LITTLE_UNSEEN, _HARDLY_UNSEEN = 0.05, 0.02  # of a string, that may lie outside the picture


def with_dim_strings(grid: Grid, image: np.ndarray) -> Grid:
    """The search ends at the steepest fall of the light, which may leave lit cells outside."""
    for axis in (0, 1):
        if grid.shape[1 - axis] > 1:
            grid = _Surroundings(grid, axis, image).with_dim_strings()
    return grid


def with_dark_strings(grid: Grid, image: np.ndarray) -> Grid:
    """Strings that glow faintly are found. Black ones are inferred, which makes a doubt."""
    height, width = grid.cell_size
    # Strings lie side by side along a cut cell's longer side, or else the module's shorter one.
    cut = max(height / width, width / height) > CUT_ELONGATION
    axis = int(width > height if cut else grid.shape[1] < grid.shape[0])
    for each in (0, 1):
        if grid.shape[1 - each] > 1:
            grid = _Surroundings(grid, each, image).with_faint_strings(side_by_side=each == axis)
    missing = _USUAL_STRINGS - grid.shape[axis]
    if missing in (2, 4) and not _is_usual(grid) and _is_usual(_grown(grid, axis, missing, 0)):
        return _Surroundings(grid, axis, image).with_black_strings(missing)
    return grid


def goes_on_beyond(grid: Grid, image: np.ndarray) -> bool:
    """Whether cells seem to be left out. A module has a dark frame, even beside another."""
    sides = [side for axis in (0, 1) for side in _Surroundings(grid, axis, image).beside_cells()]
    darkest = min((light for light, _ in sides), default=0)
    # Daylight is bright on every side, and has none of the cells' lines.
    return any(
        light > _NO_FRAME and (likeness > _FAIRLY_ALIKE or light > _ONE_SIDED * darkest)
        for light, likeness in sides
    )


def filled_up(grid: Grid, shape: tuple[int, int], image: np.ndarray) -> Grid | None:
    """The grid with black rows or columns up to the stated shape, or None if there is no room."""
    for axis, stated in product((0, 1), (shape, shape[::-1])):
        missing = stated[axis] - grid.shape[axis]
        if stated[1 - axis] == grid.shape[1 - axis] and 0 < missing < _USUAL_STRINGS:
            whole = _Surroundings(grid, axis, image).with_black_strings(missing, in_pairs=False)
            return replace(whole, doubts=(), has_faint_strings=True) if whole is not grid else None
    return None


class _Surroundings:
    """The picture beyond both ends of a grid's rows (axis 0) or columns (axis 1)."""

    def __init__(self, grid: Grid, axis: int, image: np.ndarray) -> None:
        self._grid, self._axis, self._count = grid, axis, grid.shape[axis]
        self._middle = complex(*image.shape[::-1]) / 2
        wide = _grown(grid, axis, _USUAL_STRINGS - 1, _USUAL_STRINGS - 1)
        scale = _CELL_SIDE / max(grid.cell_size)
        picture = grid.view.sample(image, wide.box, scale, np.nan)
        self._picture = picture.T if axis else picture
        spans = (wide.rows, wide.columns)[axis]
        self._spans = (spans - spans[0, 0]) * scale
        self._lit = np.nan_to_num(np.vstack([self._part(place) for place in range(self._count)]))

    def with_dim_strings(self) -> Grid:
        before, after = self._lit_beyond(0, -1), self._lit_beyond(self._count - 1, 1)
        return _grown(self._grid, self._axis, before, after)

    def _lit_beyond(self, edge: int, outwards: int) -> int:
        places = (edge + outwards * step for step in range(1, _USUAL_STRINGS))
        return len(list(takewhile(self._is_lit, places)))

    def beside_cells(self) -> list[tuple[float, float]]:
        """At each end that is seen: the least light where a frame should be, and its likeness."""
        near, far = (round(_CELL_SIDE * each) for each in _MARGIN_AND_FRAME)
        start = int(self._spans[_USUAL_STRINGS - 1, 0])
        end = int(self._spans[_USUAL_STRINGS - 2 + self._count, 1])
        strips = self._picture[start - far : start - near], self._picture[end + near : end + far]
        seen = (each for each in strips if each.size and not np.isnan(each).any())
        lit = self._lit.mean() + 1e-12
        return [(each.mean(1).min() / lit, _likeness(each, self._lit)) for each in seen]

    def _is_lit(self, place: int) -> bool:
        string = self._part(place, _NEARLY_ALL)
        if np.isnan(string).mean() > _HARDLY_UNSEEN:
            return False
        dimmer, brighter = np.quantile(np.nanmean(string, 1), [_DIMMER, _BRIGHTER])
        is_even = dimmer > max(_EVEN * brighter, _PLAINLY_LIT * self._lit.mean())
        return is_even and _likeness(np.nan_to_num(string), self._lit) > _FAIRLY_ALIKE

    def with_faint_strings(self, side_by_side: bool) -> Grid:
        before = self._glowing(0, -1, side_by_side)
        after = self._glowing(self._count - 1, 1, side_by_side)
        grown = _grown(self._grid, self._axis, before, after)
        # A bypass diode darkens strings in pairs, and the outer one may be too faint to see.
        pairs = _grown(self._grid, self._axis, before + before % 2, after + after % 2)
        # Beside a complete module, a faint copy is its reflection.
        chosen = next(filter(_is_usual, (grown, pairs, self._grid)), grown)
        return (
            replace(chosen, has_faint_strings=True) if chosen.shape != self._grid.shape else chosen
        )

    def with_black_strings(self, missing: int, in_pairs: bool = True) -> Grid:
        """The grid with so many black strings added.

        They go on the side that has room for them, then where a frame shows, and then where they
        centre the module.
        """
        lit = np.nanmean(self._part(0))
        odds = {}
        for before in range(0, missing + 1, 1 + in_pairs):
            after = missing - before
            added = [*range(-before, 0), *range(self._count, self._count + after)]
            parts = np.vstack([self._part(place) for place in added])
            if np.isnan(parts).mean() < _LITTLE_UNSEEN and np.nanmean(parts, 1).max() < _DIM * lit:
                box = _grown(self._grid, self._axis, before, after).box
                off_centre = abs(self._grid.view.to_picture(box.corners).mean() / self._middle - 1)
                frame = self._frame(-before, -1) + self._frame(self._count + after - 1, 1)
                odds[before] = frame / lit + _ODDS_OF_OFF_CENTRE * off_centre
        if not odds:
            return self._grid
        before = max(odds, key=odds.__getitem__)
        grown = _grown(self._grid, self._axis, before, missing - before)
        return replace(grown, doubts=(*grown.doubts, Doubt.STRINGS_ADDED))

    def _glowing(self, edge: int, outwards: int, side_by_side: bool) -> int:
        """How many strings glow beyond that one. A sensor's smear does too, but it never ends."""
        count = 0
        while count < _USUAL_STRINGS - 2 and self._glows(edge + outwards * (count + 1)):
            count += 1
        if not count:
            return 0
        last = self._part(edge + outwards * count)
        beyond = self._part(edge + outwards * (count + 1), sorted(0.5 - outwards * _JUST_BEYOND))
        beyond = beyond[np.isfinite(beyond).mean(1) > 1 - _LITTLE_UNSEEN]
        if not len(beyond):  # the picture ends first, and only strings go dark as a whole
            return count * side_by_side
        bright = _lines(self._lit.mean(0))
        inside, outside = (
            abs(_lines(np.nan_to_num(each).mean(0)) @ bright) for each in (last, beyond)
        )
        return count * bool(outside < _FADED * inside)

    def _glows(self, place: int) -> bool:
        """Whether a string glows. Both its halves must, since the module's margin glows too."""
        return all(_is_faint_copy(self._part(place, half), self._lit) for half in _HALVES)

    def _part(self, place: int, shares: Sequence[float] = _MIDDLE) -> np.ndarray:
        """The stretch between two shares of a string. The grid's own first one has place 0."""
        start, end = self._spans[place + _USUAL_STRINGS - 1]
        first, last = (int(start + share * (end - start)) for share in shares)
        return self._picture[first : last + 1]

    def _frame(self, place: int, outwards: int) -> float:
        """How much a line stands out just beyond a dark string."""
        if 0 <= place < self._count:
            return 0
        beyond = self._part(place, (1, 1 + _FRAME) if outwards > 0 else (-_FRAME, 0))
        beyond = np.vstack([beyond, self._part(place)]).mean(1)
        seen = beyond[np.isfinite(beyond)]
        return float(np.abs(seen - np.median(seen)).max()) if len(seen) else 0


def _is_faint_copy(string: np.ndarray, lit: np.ndarray) -> bool:
    if np.isnan(string).mean() > _LITTLE_UNSEEN:
        return False
    string = np.nan_to_num(string)
    if string.mean(1).max() > _DIM * lit.mean():
        return False
    # A white backsheet can make the gaps brighter than the dark cells.
    return abs(_likeness(string, lit)) > _ALIKE


def _likeness(string: np.ndarray, lit: np.ndarray) -> float:
    """The correlation of the lines that cross them."""
    faint, bright = (_lines(each.mean(0)) for each in (string, lit))
    return float(faint @ bright / (np.linalg.norm(faint) * np.linalg.norm(bright) + 1e-12))


def _lines(brightness: np.ndarray) -> np.ndarray:
    fine, coarse = (cv2.GaussianBlur(brightness[None], (15, 1), sigma)[0] for sigma in (0.8, 2.5))
    return (fine - coarse)[4:-4]


def _grown(grid: Grid, axis: int, before: int, after: int) -> Grid:
    spans = (grid.rows, grid.columns)[axis]
    pitch = spans[1, 0] - spans[0, 0] if len(spans) > 1 else np.ptp(spans)
    first = spans[0] + pitch * np.arange(-before, 0)[:, None]
    last = spans[-1] + pitch * np.arange(1, after + 1)[:, None]
    spans = np.vstack([first, spans, last])
    return replace(grid, columns=spans) if axis else replace(grid, rows=spans)


def _is_usual(grid: Grid) -> bool:
    return is_usual(grid.shape, grid.cell_size)
