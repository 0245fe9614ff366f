"""Choosing the rows and the columns together, by what modules are like. Scores are log odds."""

import math
from itertools import product
from typing import NamedTuple

from pvtriage.el.grid.combs import Comb

Shape = tuple[int, int]

# Strings, cells in each, and the pieces that a wafer is cut into.
_USUAL_LAYOUTS = {
    *((6, length, 1) for length in (8, 9, 10, 11, 12)),
    *((6, length, 2) for length in (16, 18, 20, 22, 24, 26)),
    *((4, 8, 1), (4, 9, 1), (8, 12, 1), (8, 13, 1), (8, 16, 1), (5, 24, 3), (5, 30, 3)),
    *((1, 1, 1), (2, 2, 1), (3, 3, 1)),
}
_MOST_STRINGS = 8
CUT_ELONGATION = 1.45  # a longer cell is a piece of a wafer
_FORESHORTENING = 0.13  # how far the log of a cell's proportions strays
_SAME_SIZE = 0.06  # how far the log of a cell's size strays between two layouts of one module
_CUT_LINE = 0.2  # of the depth of a gap

LEAST_LEAD = 1.5  # a layout that is further behind the best one casts no doubt on it
_ODDS_OF_USUAL = 1.2  # the only odds above 0
_ODDS_OF_CUTS = {1: 0, 2: -0.2, 3: -1.2, 4: -2.2, 5: -2.4, 6: -2.4}
_ODDS_OF_ANOTHER_SHAPE = -3
_ODDS_OF_ONE_ROW, _ODDS_OF_MORE_STRINGS, _ODDS_OF_STRAY_CENTRE_GAP = -2, -2.5, -1.2
_ODDS_OF_MISPLACED_BUSBARS, _ODDS_OF_UNSEEN_GAPS = -4, -3
_ODDS_OF_FRAME_INSIDE, _ODDS_OF_LIT_MARGIN = -4, -2

# Bounds on the depth of the deepest line, as shares of the cells' brightness.
_FAINT_LINE, _DEEP_BUSBAR, _DEEP_GAP = 0.1, 0.3, 0.5
# Each pair says where its odds start to count, and where they count in full.
_MISPLACED_BUSBAR, _UNSEEN_GAP = (0.25, 0.75), (0.25, 0.1)  # of the deepest line
_ENOUGH_WAFERS = 2, 8  # cells: from so many, the changes of wafer can stand in for the gaps
_LIT_MARGIN = 0.6, 0.9  # of the cells' brightness
# In lengths of a cell's longer side: the width of two frames, and where a module's margin lies.
_FRAME, _MARGIN = (0.3, 0.8), (0.04, 0.25)


class Layout(NamedTuple):
    rows: Comb
    columns: Comb
    score: float

    @property
    def shape(self) -> Shape:
        return self.rows.count, self.columns.count

    @property
    def elongation(self) -> float:
        ratio = self.rows.size / self.columns.size
        return max(ratio, 1 / ratio)

    @property
    def may_be_cut(self) -> bool:
        """A centre gap suggests cut cells, and there is a line where they would be cut."""
        short, long = sorted((self.rows, self.columns), key=lambda comb: comb.size)
        if not _has_stray_centre_gap(short, long):
            return False
        halved, other = (long, short) if long.has_centre_gap else (short, long)
        return _CUT_LINE * halved.gap_depth < halved.busbar_depth or halved.count < other.count

    @property
    def is_usual(self) -> bool:
        return is_usual(self.shape, (self.rows.size, self.columns.size))

    def holds(self, other: "Layout") -> bool:
        """Whether `other` has cells of the same size, and so is a part of this or a neighbour."""
        return all(
            abs(math.log(mine.size / theirs.size)) < _SAME_SIZE and theirs.count <= mine.count
            for mine, theirs in ((self.rows, other.rows), (self.columns, other.columns))
        )


def best_layouts(rows: list[Comb], columns: list[Comb], shape: Shape | None) -> list[Layout]:
    """The likeliest first, then at least all that could cast doubt on it."""
    layouts, best = [], -math.inf
    pairs = sorted(product(rows, columns), key=lambda pair: -pair[0].score - pair[1].score)
    for down, across in pairs:
        if down.score + across.score + _ODDS_OF_USUAL < best - LEAST_LEAD:
            break
        if shape in (None, (down.count, across.count), (across.count, down.count)):
            layouts.append(Layout(down, across, _score(down, across)))
            best = max(best, layouts[-1].score)
    return sorted(layouts, key=lambda layout: -layout.score)


def is_usual(shape: Shape, cell_size: tuple[float, float]) -> bool:
    """Whether many modules have these rows and columns, of cells this high and wide."""
    height, width = cell_size
    cuts = round(max(height / width, width / height) + 1.5 - CUT_ELONGATION)
    strings, length = sorted(shape) if cuts == 1 else shape[:: 1 if height > width else -1]
    return (strings, length, cuts) in _USUAL_LAYOUTS


def _score(rows: Comb, columns: Comb) -> float:
    short, long = sorted((rows, columns), key=lambda comb: comb.size)
    elongation = long.size / short.size
    counts = rows.count, columns.count
    strings = long.count if elongation > CUT_ELONGATION else min(counts)
    score = rows.score + columns.score + _odds_of_shape(elongation)
    score += _ODDS_OF_USUAL * is_usual(counts, (rows.size, columns.size))
    score += _ODDS_OF_ONE_ROW * (min(counts) == 1 and max(counts) > 1)
    score += _ODDS_OF_MORE_STRINGS * (strings > _MOST_STRINGS)
    score += _ODDS_OF_STRAY_CENTRE_GAP * _has_stray_centre_gap(short, long)
    score += _odds_of_busbars(short, long)
    return score + sum(_odds_of_outline(comb, long.size) for comb in (rows, columns))


def _has_stray_centre_gap(short: Comb, long: Comb) -> bool:
    """Only modules of cut cells are wired in two halves."""
    return long.has_centre_gap or (short.has_centre_gap and long.size < CUT_ELONGATION * short.size)


def _odds_of_shape(elongation: float) -> float:
    fits = (
        odds - 0.5 * (math.log(elongation / cuts) / _FORESHORTENING) ** 2
        for cuts, odds in _ODDS_OF_CUTS.items()
    )
    return max(*fits, _ODDS_OF_ANOTHER_SHAPE - max(elongation - max(_ODDS_OF_CUTS), 0))


def _odds_of_busbars(short: Comb, long: Comb) -> float:
    """Lines cross a cell in one direction only, and wafers are cut across them."""
    deepest = max(
        short.gap_depth, short.busbar_depth, long.gap_depth, long.busbar_depth, _FAINT_LINE
    )
    is_cut = long.size > CUT_ELONGATION * short.size
    crossing = short.busbar_depth if is_cut else min(short.busbar_depth, long.busbar_depth)
    misplaced = _ramp(crossing / min(deepest, _DEEP_BUSBAR), *_MISPLACED_BUSBAR)
    # Gaps far fainter than the other lines are likely just grain.
    unseen = max(
        _ramp(comb.gap_depth / min(deepest, _DEEP_GAP), *_UNSEEN_GAP)
        * (1 - comb.wafer_change * _ramp(comb.count, *_ENOUGH_WAFERS))
        * (comb.count > 1)
        for comb in (short, long)
    )
    return _ODDS_OF_MISPLACED_BUSBARS * misplaced + _ODDS_OF_UNSEEN_GAPS * unseen


def _odds_of_outline(comb: Comb, side: float) -> float:
    """A module has a dark margin around it, and no dark band the size of one inside."""
    frames = sum(_FRAME[0] * side < width < _FRAME[1] * side for width in comb.bands.tolist())
    near, far = (int(share * side) for share in _MARGIN)
    margins = (beyond[near : far + 1] for beyond in comb.beyond)
    lit = sum(_ramp(each.sum() / len(each), *_LIT_MARGIN) for each in margins if len(each))
    return _ODDS_OF_FRAME_INSIDE * frames + _ODDS_OF_LIT_MARGIN * lit


def _ramp(value: float, zero_at: float, one_at: float) -> float:
    return min(max(float(value - zero_at) / (one_at - zero_at), 0), 1)
