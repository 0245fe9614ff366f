"""Finding a module's grid in a photograph."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from pvtriage.el.grid.cell_pictures import count_rims, is_square, middle_cell
from pvtriage.el.grid.combs import MOST_CELLS, find_combs
from pvtriage.el.grid.credibility import (
    GOOD_SCORE,
    LEAST_SCORE,
    POOR_SCORE,
    SURE_SCORE,
    doubts_about,
    has_busbars,
    has_lines,
    is_module,
    is_surely_several_cells,
    may_be_several_cells,
)
from pvtriage.el.grid.dark_strings import (
    filled_up,
    goes_on_beyond,
    with_dark_strings,
    with_dim_strings,
)
from pvtriage.el.grid.geometry import Doubt, Grid
from pvtriage.el.grid.layouts import Layout, Shape, best_layouts
from pvtriage.el.grid.profile import Profile
from pvtriage.el.grid.scene import Scene, lit_points
from pvtriage.el.grid.straightening import exact_view, rough_view
from pvtriage.el.grid.view import Box, View

_WORKING_SIDE, _LEAST_SIDE = 1400, 24  # px
# The share of a picture's edges that run along the rows or columns.
_LEAST_STRAIGHT = 0.3
_PLAINLY_STRAIGHT = 0.6  # such a picture shows a module, however poorly any grid fits
# The share of the lit points that lie beyond each side of the light's extent, and of its core.
_STRAY_LIGHT, _BEYOND_CORE = 0.002, 0.15
# Of a box's longer side: the margin for fitting the view, and that for finding the cells.
_NARROW_MARGIN, _WIDE_MARGIN = 0.03, 0.08
_ALL_THE_LIGHT = 0.85  # of the extent's area: a grid that covers this has no neighbours
_FILLS_PICTURE = 0.88  # of the picture's side, that the light of a cropped cell spans
# Log odds in favour of a cropped cell: the more so if the picture is square.
_ODDS_OF_CROP, _ODDS_OF_SQUARE_CROP = 2.5, 4


@dataclass(frozen=True)
class _Search:
    """The best layout in a box of a view's plane, sampled at `scale`, and those that come near."""

    view: View
    box: Box
    scale: float
    best: Layout
    others: list[Layout]

    @property
    def grid(self) -> Grid:
        rows = self.box.top + self.best.rows.spans / self.scale
        return Grid(self.view, rows, self.box.left + self.best.columns.spans / self.scale)

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        return doubts_about(self.best, self.others)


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
    """The grid of the one module in a scene's light, in that scene's pixels."""
    lit = lit_points(light)
    if min(len(lit), *light.shape) < _LEAST_SIDE:
        return None
    view, straight = rough_view(light, _with_margin(Box.around(lit)))
    search = _search_light(light, lit, view, shape) if straight > _LEAST_STRAIGHT else None
    if shape in (None, (1, 1)) and not (search and is_surely_several_cells(search.best)):
        cell = _cropped_cell(light, lit, rival=search.best.score if search else -np.inf)
        if cell:
            is_ambiguous = not shape and search and may_be_several_cells(search.best)
            return replace(cell, doubts=(Doubt.AMBIGUOUS,)) if is_ambiguous else cell
    if shape and (search is None or search.best.score < GOOD_SCORE):  # a row may be black
        lit_part = search_grid(light, None)
        if lit_part and not lit_part.doubts and (whole := filled_up(lit_part, shape, light)):
            return whole
    if search is None:
        return None
    if shape:  # the user has settled what the picture left open
        return replace(search.grid, doubts=search.doubts if search.best.score <= POOR_SCORE else ())
    if not is_module(search.best):
        is_broken = straight > _PLAINLY_STRAIGHT and has_lines(search.best)
        return replace(search.grid, doubts=(Doubt.IRREGULAR,)) if is_broken else None
    return _with_outer_strings(search, light)


def _with_outer_strings(search: _Search, light: np.ndarray) -> Grid:
    grid = with_dim_strings(search.grid, light)
    # A layout that only has some of those strings more is no rival.
    rivals = [
        each
        for each in search.others
        if not (each.holds(search.best) and np.less_equal(each.shape, grid.shape).all())
    ]
    grid = with_dark_strings(replace(grid, doubts=doubts_about(search.best, rivals)), light)
    if not grid.doubts and grid.shape != (1, 1) and goes_on_beyond(grid, light):
        return replace(grid, doubts=(Doubt.IRREGULAR,))
    return grid


def _search_light(
    light: np.ndarray, lit: np.ndarray, view: View, shape: Shape | None
) -> _Search | None:
    view = exact_view(light, view, _with_margin(_spread(view.to_plane(lit), _STRAY_LIGHT)))
    extent, core = (_spread(view.to_plane(lit), tail) for tail in (_STRAY_LIGHT, _BEYOND_CORE))
    search = _search(light, view, _with_margin(extent, _WIDE_MARGIN), core, shape)
    if search is None:
        return None
    found = search.grid.box
    if found.width * found.height > _ALL_THE_LIGHT * extent.width * extent.height:
        return search
    # Other things are lit too, such as neighbours, which need not line up with this module.
    better = exact_view(light, view, _with_margin(found))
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
    rows, columns = (find_combs(Profile(each), counts, filled=core is None) for each in pictures)
    layouts = best_layouts(rows, columns, shape)
    return _Search(view, box, scale, layouts[0], layouts[1:]) if layouts else None


def _within_corners(light: np.ndarray, shape: Shape | None, corners: np.ndarray) -> Grid | None:
    if min(light.shape) < _LEAST_SIDE:
        return None
    clockwise = corners[np.argsort(np.angle(corners - corners.mean()))]
    corners = np.roll(clockwise, -int((clockwise.real + clockwise.imag).argmin()))
    # The corners leave the lens open, and the lines between them settle it.
    view = rough_view(light, _with_margin(Box.around(corners)))[0].through(corners)
    view = exact_view(light, view, Box.around(view.to_plane(corners))).through(corners)
    search = _search(light, view, Box.around(view.to_plane(corners)), None, shape)
    if search is None:
        return None
    return replace(search.grid, doubts=() if shape else search.doubts)


def _cropped_cell(light: np.ndarray, lit: np.ndarray, rival: float) -> Grid | None:
    """The one cell that the picture was cropped to, unless the `rival` layout scores better.

    Such a picture shows no outline, and a broken cell is too dark and irregular for the search.
    """
    frame, reached, square = Box(0, 0, *light.shape[::-1]), Box.around(lit), is_square(light)
    least, most = sorted((reached.width / frame.width, reached.height / frame.height))
    fills = (most if square else least) > _FILLS_PICTURE
    whole = _search(light, View.head_on(), frame, None, (1, 1)) if fills else None
    rims = count_rims(light)
    if rival < SURE_SCORE:
        if whole and square and rims >= 3:
            return whole.grid
        if middle := middle_cell(light):
            return middle
    if whole is None:
        return None
    is_cell = rims >= (2 if square else 3) or has_busbars(whole.best)
    score = whole.best.score + (_ODDS_OF_SQUARE_CROP if square else _ODDS_OF_CROP)
    if is_cell and score > max(rival, POOR_SCORE - square):
        return whole.grid
    # A shattered cell fits poorly, but nothing else fits at all.
    is_broken = square and rival < LEAST_SCORE and has_lines(whole.best)
    return replace(whole.grid, doubts=(Doubt.IRREGULAR,)) if is_broken else None


def _spread(points: np.ndarray, tail: float) -> Box:
    return Box(*np.quantile([points.real, points.imag], [tail, 1 - tail], axis=1).ravel())


def _with_margin(box: Box, share: float = _NARROW_MARGIN) -> Box:
    return box.grown(share * max(box.width, box.height) + 4)
