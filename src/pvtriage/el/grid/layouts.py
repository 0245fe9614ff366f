"""Choosing the rows and the columns together, by what modules are like."""

import math
from itertools import product
from typing import NamedTuple

from pvtriage.el.grid.combs import Comb

# Strings, cells in each, and the pieces that a wafer is cut into.
_USUAL_LAYOUTS = {
    *((6, length, 1) for length in (8, 9, 10, 11, 12)),
    *((6, length, 2) for length in (16, 18, 20, 22, 24, 26)),
    *((4, 8, 1), (4, 9, 1), (8, 12, 1), (8, 13, 1), (8, 16, 1), (5, 24, 3), (5, 30, 3)),
    *((1, 1, 1), (2, 2, 1), (3, 3, 1)),
}
CUT_ELONGATION = 1.45  # a longer cell is a piece of a wafer
_MOST_STRINGS = 8
_ODDS_OF_CUTS = {1: 0, 2: -0.2, 3: -1.2, 4: -2.2, 5: -2.4, 6: -2.4}  # log odds
_ODDS_OF_ANOTHER_SHAPE = -3
_CUT_LINE = 0.2  # of the depth of a gap
_FORESHORTENING = 0.13  # how far the log of a cell's proportions strays


class Layout(NamedTuple):
    rows: Comb
    columns: Comb
    score: float

    @property
    def shape(self) -> tuple[int, int]:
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
            abs(math.log(mine.size / theirs.size)) < 0.06 and theirs.count <= mine.count
            for mine, theirs in ((self.rows, other.rows), (self.columns, other.columns))
        )


def rank_layouts(rows: list[Comb], columns: list[Comb]) -> list[Layout]:
    """The likeliest first."""
    layouts = (
        Layout(down, across, _score(down, across)) for down, across in product(rows, columns)
    )
    return sorted(layouts, key=lambda layout: -layout.score)


def is_usual(shape: tuple[int, int], cell_size: tuple[float, float]) -> bool:
    """Whether many modules have these rows and columns, of cells this high and wide."""
    height, width = cell_size
    cuts = round(max(height / width, width / height) + 0.05)
    strings, length = sorted(shape) if cuts == 1 else shape[:: 1 if height > width else -1]
    return (strings, length, cuts) in _USUAL_LAYOUTS


def _score(rows: Comb, columns: Comb) -> float:
    short, long = sorted((rows, columns), key=lambda comb: comb.size)
    elongation = long.size / short.size
    counts = rows.count, columns.count
    score = rows.score + columns.score + _odds_of_shape(elongation)
    score += 1.2 * is_usual(counts, (rows.size, columns.size))
    score -= 2 * (min(counts) == 1 and max(counts) > 1)
    score -= 2.5 * ((long.count if elongation > CUT_ELONGATION else min(counts)) > _MOST_STRINGS)
    score -= 1.2 * _has_stray_centre_gap(short, long)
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
    return max(*fits, _ODDS_OF_ANOTHER_SHAPE - max(elongation - 6, 0))


def _odds_of_busbars(short: Comb, long: Comb) -> float:
    """Lines cross a cell in one direction only, and wafers are cut across them."""
    deepest = max(short.gap_depth, short.busbar_depth, long.gap_depth, long.busbar_depth, 0.1)
    cut = long.size > CUT_ELONGATION * short.size
    misplaced = short.busbar_depth if cut else min(short.busbar_depth, long.busbar_depth)
    # Gaps far fainter than the other lines are likely just grain.
    unseen = max(
        _ramp(comb.gap_depth / min(deepest, 0.5), 0.25, 0.1)
        * (1 - comb.stepping * _ramp(comb.count, 2, 8))
        * (comb.count > 1)
        for comb in (short, long)
    )
    return -4 * _ramp(misplaced / min(deepest, 0.3), 0.25, 0.75) - 3 * unseen


def _odds_of_outline(comb: Comb, side: float) -> float:
    """A module has a dark margin around it, and no dark band the size of one inside."""
    frames = sum(0.3 * side < width < 0.8 * side for width in comb.bands.tolist())
    margins = (beyond[int(0.04 * side) : int(0.25 * side) + 1] for beyond in comb.beyond)
    lit = sum(_ramp(each.sum() / len(each), 0.6, 0.9) for each in margins if len(each))
    return -4 * frames - 2 * lit


def _ramp(value: float, zero_at: float, one_at: float) -> float:
    return min(max(float(value - zero_at) / (one_at - zero_at), 0), 1)
