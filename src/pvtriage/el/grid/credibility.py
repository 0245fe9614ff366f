"""How far to believe the best layout: whether it is a module at all, and what is in doubt."""

from pvtriage.el.grid.geometry import Doubt
from pvtriage.el.grid.layouts import LEAST_LEAD, Layout, is_usual

# A layout's score, in log odds.
SURE_SCORE, GOOD_SCORE, POOR_SCORE, LEAST_SCORE = 1.5, -1.5, -2.5, -5
_GOOD_SCORE_OF_ONE_CELL = -3  # it has no gaps that could count for it
_LEAD_OF_USUAL = 1  # over the next best layout, for a usual number of cells
# A comb's fit, from 0 to 1. Broken cells do not look alike, but chance seldom makes a usual module.
_CLEAR_FIT, _FAIR_FIT, _LEAST_FIT, _FAIR_FIT_OF_USUAL = 0.85, 0.6, 0.5, 0.4
# How much darker a line is than the cells beside it, as a share of them.
_CLEAR_GAP, _FAINTEST_BUSBAR = 0.25, 0.04
_SLIVER = 0.3  # of a further cell, at the picture's edge
_SQUARE, _HALF_CELL = 1.15, (1.75, 2.3)  # a cell's longer side over its shorter one
_DARK_MARGIN, _NARROWEST_MARGIN = 0.5, 3  # of the cell's brightness; px


def is_module(layout: Layout) -> bool:
    if layout.score <= LEAST_SCORE:
        return False
    if layout.shape != (1, 1):
        return max(layout.rows.fit, layout.columns.fit) > _LEAST_FIT
    is_framed = layout.elongation < _SQUARE and all(
        len(margin) > _NARROWEST_MARGIN and margin.mean() < _DARK_MARGIN
        for margin in (*layout.rows.beyond, *layout.columns.beyond)
    )
    return has_busbars(layout) or is_framed


def has_busbars(layout: Layout) -> bool:
    """Lines that cross its cells in one direction only."""
    faint, deep = sorted((layout.rows, layout.columns), key=lambda comb: comb.busbar_depth)
    return deep.busbar_depth > max(_FAINTEST_BUSBAR, 2 * faint.busbar_depth) and (
        deep.fit > _FAIR_FIT
    )


def has_lines(layout: Layout) -> bool:
    """Gaps or ribbons, which a lit window or a sheet of paper lacks."""
    combs = layout.rows, layout.columns
    return max(max(comb.gap_depth, comb.busbar_depth) for comb in combs) > _CLEAR_GAP


def is_surely_several_cells(layout: Layout) -> bool:
    return layout.score > GOOD_SCORE and _has_clear_gaps(layout, _CLEAR_FIT)


def may_be_several_cells(layout: Layout) -> bool:
    return min(layout.shape) > 1 and _has_clear_gaps(layout, _FAIR_FIT)


def _has_clear_gaps(layout: Layout, least_fit: float) -> bool:
    return all(
        comb.gap_depth > _CLEAR_GAP and comb.fit > least_fit and comb.cut_off < _SLIVER
        for comb in (layout.rows, layout.columns)
    )


def doubts_about(best: Layout, others: list[Layout]) -> tuple[Doubt, ...]:
    lead = _LEAD_OF_USUAL if best.is_usual else LEAST_LEAD
    has_rival = any(
        each.score > best.score - lead and each.shape != best.shape and not best.holds(each)
        for each in others
    )
    doubts = {
        Doubt.AMBIGUOUS: best.may_be_cut or has_rival,
        Doubt.IRREGULAR: _is_irregular(best),
        # Beside a usual number of cells, a sliver is the module's glowing margin.
        Doubt.CUT_OFF: best.shape != (1, 1)
        and max(best.rows.cut_off, best.columns.cut_off) > _SLIVER * best.is_usual,
        Doubt.HALF_A_MODULE: _is_half_a_module(best),
    }
    return tuple(doubt for doubt, holds in doubts.items() if holds)


def _is_irregular(layout: Layout) -> bool:
    if layout.shape == (1, 1):
        return layout.score < _GOOD_SCORE_OF_ONE_CELL or not has_busbars(layout)
    least_fit = _FAIR_FIT_OF_USUAL if layout.is_usual else _FAIR_FIT
    return layout.score < GOOD_SCORE or min(layout.rows.fit, layout.columns.fit) < least_fit


def _is_half_a_module(layout: Layout) -> bool:
    (rows, columns), height, width = layout.shape, layout.rows.size, layout.columns.size
    doubled = (2 * rows, columns) if height < width else (rows, 2 * columns)
    return _HALF_CELL[0] < layout.elongation < _HALF_CELL[1] and is_usual(doubled, (height, width))
