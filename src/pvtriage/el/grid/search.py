"""Finding a module's grid in a photograph."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import cv2
import numpy as np

from pvtriage.el.grid.cell_pictures import count_rims, is_square, middle_cell
from pvtriage.el.grid.combs import MOST_CELLS, find_combs
from pvtriage.el.grid.dark_strings import (
    filled_up,
    goes_on_beyond,
    with_dark_strings,
    with_dim_strings,
)
from pvtriage.el.grid.geometry import Doubt, Grid
from pvtriage.el.grid.layouts import Layout, is_usual, rank_layouts
from pvtriage.el.grid.profile import Profile
from pvtriage.el.grid.straightening import exact_view, rough_view
from pvtriage.el.grid.view import Box, View

Shape = tuple[int, int]

_LARGEST_SIDE = 2400  # px: no finer detail helps
_WORKING_SIDE = 1400
_LEAST_SIDE = 24
_LIT = 0.25  # of the brightest cells
_LEAST_STRAIGHT = 0.3  # the share of a module's edges that run along its rows or columns
_PLAINLY_STRAIGHT = 0.6  # such a picture shows a module, however poorly any grid fits
_CLEAR_LEAD = 1  # log odds over the next best number of rows and columns
_SURE_SCORE, _GOOD_SCORE, _LEAST_SCORE = 1.5, -1.5, -5
_SLIVER = 0.3  # of a cell
_BUSBAR_DEPTH, _CLEAR_GAP = 0.04, 0.25


@dataclass(frozen=True)
class _Search:
    """The layouts that fit a box of a view's plane, sampled at `scale`, the likeliest first."""

    view: View
    box: Box
    scale: float
    layouts: list[Layout]

    @property
    def best(self) -> Layout:
        return self.layouts[0]

    @property
    def grid(self) -> Grid:
        rows = self.box.top + self.best.rows.spans / self.scale
        return Grid(self.view, rows, self.box.left + self.best.columns.spans / self.scale)


class Scene:
    """A photograph as the search sees it: smaller, and from 0 for black to 1 for bright cells."""

    def __init__(self, image: np.ndarray, padded: bool = True) -> None:
        image, self._origin = _without_padding(image) if padded else (image, 0j)
        self.step = -(-max(image.shape) // _LARGEST_SIDE)
        self.light = _normalized(image, self.step)

    def in_photograph(self, grid: Grid) -> Grid:
        view = grid.view.enlarged(self.step, self._origin)
        return replace(
            grid, view=view, rows=self.step * grid.rows, columns=self.step * grid.columns
        )


def find_grid(
    image: np.ndarray, shape: Shape | None = None, corners: np.ndarray | None = None
) -> Grid | None:
    """The grid of the one module in a grey image, or None if it shows none. One cell is 1 by 1.

    `shape` is the number of rows and columns, in either order. `corners` is (4, 2): x and y of
    the outermost cells' outer corners, in any order. Whatever is not given is found.
    """
    scene = Scene(image, padded=corners is None)
    if corners is None:
        grid = search_grid(scene.light, shape)
    else:
        points = (corners[:, 0] + 1j * corners[:, 1]) / scene.step
        grid = _within_corners(scene.light, shape, points)
    return grid and scene.in_photograph(grid)


def search_grid(light: np.ndarray, shape: Shape | None) -> Grid | None:
    """In the pixels of a scene's light."""
    lit = _lit_points(light)
    if min(len(lit), *light.shape) < _LEAST_SIDE:
        return None
    view, straight = rough_view(light, _with_margin(Box.around(lit), 0.03))
    search = _search_light(light, lit, view, shape) if straight > _LEAST_STRAIGHT else None
    if shape in (None, (1, 1)) and not (search and _has_clear_gaps(search.best)):
        cell = _cropped_cell(light, lit, rival=search.best.score if search else -np.inf)
        if cell:
            return (
                replace(cell, doubts=(Doubt.AMBIGUOUS,))
                if not shape and _is_rival(search)
                else cell
            )
    if shape and (search is None or search.best.score < _GOOD_SCORE):  # a row may be black
        lit_part = search_grid(light, None)
        if lit_part and not lit_part.doubts and (whole := filled_up(lit_part, shape, light)):
            return whole
    if search is None:
        return None
    if shape is None and not _is_module(search.best):
        is_broken = straight > _PLAINLY_STRAIGHT and _has_lines(search.best)
        return replace(search.grid, doubts=(Doubt.IRREGULAR,)) if is_broken else None
    if shape:  # the user has settled what the picture left open
        is_poor = search.best.score <= _LEAST_SCORE / 2
        return replace(search.grid, doubts=_doubts(search.layouts) if is_poor else ())
    grid = with_dim_strings(search.grid, light)
    # A layout that only has some of those strings more is no rival.
    rivals = [
        each
        for each in search.layouts[1:]
        if not (each.holds(search.best) and np.less_equal(each.shape, grid.shape).all())
    ]
    grid = with_dark_strings(replace(grid, doubts=_doubts([search.best, *rivals])), light)
    if not grid.doubts and grid.shape != (1, 1) and goes_on_beyond(grid, light):
        return replace(grid, doubts=(Doubt.IRREGULAR,))
    return grid


def _search_light(
    light: np.ndarray, lit: np.ndarray, view: View, shape: Shape | None
) -> _Search | None:
    view = exact_view(light, view, _with_margin(_spread(view.to_plane(lit), 0.002), 0.03))
    extent, core = (_spread(view.to_plane(lit), tail) for tail in (0.002, 0.15))
    search = _search(light, view, _with_margin(extent, 0.08), core, shape)
    if search is None:
        return None
    found = search.grid.box
    if found.width * found.height > 0.85 * extent.width * extent.height:
        return search
    # Other things are lit too, such as neighbours, which need not line up with this module.
    better = exact_view(light, view, _with_margin(found, 0.03))
    box, core = (
        Box.around(better.to_plane(view.to_picture(each.corners))) for each in (search.box, found)
    )
    return _search(light, better, box, core, shape) or search


def _search(
    light: np.ndarray, view: View, box: Box, core: Box | None, shape: Shape | None
) -> _Search | None:
    """Rows are looked for within the width of `core`, and columns within its height.

    Without a core, the cells fill the box.
    """
    scale = min(_WORKING_SIDE / max(box.width, box.height), 1)
    flat = view.sample(light, box, scale, np.nan if core else 0)
    left, top, right, bottom = (
        (np.subtract(core or box, [box.left, box.top] * 2) * scale).clip(0).astype(int)
    )
    pictures = flat[:, left : right + 1].T, flat[top : bottom + 1]
    if not all(np.isfinite(each).any() and each.shape[1] > _LEAST_SIDE / 2 for each in pictures):
        return None
    counts: Collection[int] = set(shape) if shape else range(1, MOST_CELLS + 1)
    combs = [find_combs(Profile(each), counts, filled=core is None) for each in pictures]
    layouts = [
        each for each in rank_layouts(*combs) if shape in (None, each.shape, each.shape[::-1])
    ]
    return _Search(view, box, scale, layouts) if layouts else None


def _within_corners(light: np.ndarray, shape: Shape | None, corners: np.ndarray) -> Grid | None:
    if min(light.shape) < _LEAST_SIDE:
        return None
    clockwise = corners[np.argsort(np.angle(corners - corners.mean()))]
    corners = np.roll(clockwise, -int((clockwise.real + clockwise.imag).argmin()))
    # The corners leave the lens open, and the lines between them settle it.
    view = rough_view(light, _with_margin(Box.around(corners), 0.03))[0].through(corners)
    view = exact_view(light, view, Box.around(view.to_plane(corners))).through(corners)
    search = _search(light, view, Box.around(view.to_plane(corners)), None, shape)
    if search is None:
        return None
    return replace(search.grid, doubts=() if shape else _doubts(search.layouts))


def _cropped_cell(light: np.ndarray, lit: np.ndarray, rival: float) -> Grid | None:
    """The one cell that the picture was cropped to, unless the `rival` layout scores better.

    Such a picture shows no outline, and a broken cell is too dark and irregular for the search.
    """
    frame, reached, square = Box(0, 0, *light.shape[::-1]), Box.around(lit), is_square(light)
    least, most = sorted((reached.width / frame.width, reached.height / frame.height))
    fills = (most if square else least) > 0.88
    whole = _search(light, View.head_on(), frame, None, (1, 1)) if fills else None
    rims = count_rims(light)
    if rival < _SURE_SCORE:
        if whole and square and rims >= 3:
            return whole.grid
        if middle := middle_cell(light):
            return middle
    if whole is None:
        return None
    is_cell = rims >= (2 if square else 3) or _has_busbars(whole.best)
    if is_cell and whole.best.score + (4 if square else 2.5) > max(
        rival, _LEAST_SCORE / 2 - square
    ):
        return whole.grid
    # A shattered cell fits poorly, but nothing else fits at all.
    is_broken = square and rival < _LEAST_SCORE and _has_lines(whole.best)
    return replace(whole.grid, doubts=(Doubt.IRREGULAR,)) if is_broken else None


def _is_rival(search: _Search | None) -> bool:
    """Of a cropped cell: several rows and columns, with deep gaps between all."""
    return search is not None and all(
        comb.count > 1 and comb.gap_depth > _CLEAR_GAP and comb.fit > 0.6 and comb.cut_off < _SLIVER
        for comb in (search.best.rows, search.best.columns)
    )


def _has_busbars(layout: Layout) -> bool:
    faint, deep = sorted((layout.rows, layout.columns), key=lambda comb: comb.busbar_depth)
    return deep.busbar_depth > max(_BUSBAR_DEPTH, 2 * faint.busbar_depth) and deep.fit > 0.6


def _has_clear_gaps(layout: Layout) -> bool:
    return layout.score > _GOOD_SCORE and all(
        comb.gap_depth > _CLEAR_GAP and comb.fit > 0.85 and comb.cut_off < _SLIVER
        for comb in (layout.rows, layout.columns)
    )


def _is_module(layout: Layout) -> bool:
    if layout.shape == (1, 1):
        margins = (*layout.rows.beyond, *layout.columns.beyond)
        framed = layout.elongation < 1.15 and all(
            len(each) > 3 and each.mean() < 0.5 for each in margins
        )
        return layout.score > _LEAST_SCORE and (_has_busbars(layout) or framed)
    return layout.score > _LEAST_SCORE and max(layout.rows.fit, layout.columns.fit) > 0.5


def _has_lines(layout: Layout) -> bool:
    """Gaps or ribbons, which a lit window or a sheet of paper lacks."""
    combs = layout.rows, layout.columns
    return max(max(comb.gap_depth, comb.busbar_depth) for comb in combs) > _CLEAR_GAP


def _doubts(layouts: list[Layout]) -> tuple[Doubt, ...]:
    best = layouts[0]
    rivals = (each for each in layouts if each.shape != best.shape and not best.holds(each))
    single, (rows, columns) = best.shape == (1, 1), best.shape
    doubled = (2 * rows, columns) if best.rows.size < best.columns.size else (rows, 2 * columns)
    # Broken cells do not look alike, but chance seldom makes a usual module.
    least_fit = 0.4 if best.is_usual else 0.6
    lead = _CLEAR_LEAD if best.is_usual else 1.5 * _CLEAR_LEAD
    doubts = {
        Doubt.AMBIGUOUS: best.may_be_cut
        or any(rival.score > best.score - lead for rival in rivals),
        Doubt.IRREGULAR: best.score < _GOOD_SCORE - 1.5 * single
        or (not _has_busbars(best) if single else min(best.rows.fit, best.columns.fit) < least_fit),
        # Beside a usual number of cells, a sliver is the module's glowing margin.
        Doubt.CUT_OFF: not single
        and max(best.rows.cut_off, best.columns.cut_off) > _SLIVER * best.is_usual,
        Doubt.HALF_A_MODULE: 1.75 < best.elongation < 2.3
        and is_usual(doubled, (best.rows.size, best.columns.size)),
    }
    return tuple(doubt for doubt, holds in doubts.items() if holds)


def _without_padding(image: np.ndarray) -> tuple[np.ndarray, complex]:
    """The picture without the white that data sets and editors put around it, and where it starts.

    White on only some sides turns black instead, which keeps a centred cell in the middle.
    """
    shown = image < 0.98 * np.iinfo(image.dtype).max
    rows, columns = np.flatnonzero(shown.max(1)), np.flatnonzero(shown.max(0))
    if not len(rows):
        return image, 0
    window = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    if not (shown[[0, -1]].any() or shown[:, [0, -1]].any()):
        return image[window], complex(columns[0], rows[0])
    blackened = np.zeros_like(image)
    blackened[window] = image[window]
    return blackened, 0


def _normalized(image: np.ndarray, step: int) -> np.ndarray:
    """Shrunk by `step`, with black as 0 and the brightest cells as 1."""
    height, width = (max(side // step, 1) for side in image.shape)
    part = image[: height * step, : width * step]
    light = cv2.resize(part, (width, height), interpolation=cv2.INTER_AREA).astype(np.float32)
    black, bright = np.quantile(light[::5, ::5], [0.002, 0.99]).tolist()
    black = 0.9 * min(black, 0.8 * bright)
    return (light - black).clip(0) / max(bright - black, 1)


def _lit_points(light: np.ndarray) -> np.ndarray:
    step = max(max(light.shape) // 160, 1)
    size = [max(side // step, 1) for side in light.shape[::-1]]
    small = cv2.medianBlur(cv2.resize(light, size, interpolation=cv2.INTER_AREA), 3)
    rows, columns = np.nonzero(small > _LIT)
    return (columns + 0.5) * light.shape[1] / size[0] + 1j * (rows + 0.5) * len(light) / size[1]


def _spread(points: np.ndarray, tail: float) -> Box:
    return Box(*np.quantile([points.real, points.imag], [tail, 1 - tail], axis=1).ravel())


def _with_margin(box: Box, share: float) -> Box:
    return box.grown(share * max(box.width, box.height) + 4)
