"""Single sampling plans for normal inspection: Tables I and II-A of MIL-STD-105E (ISO 2859-1)."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from typing import NamedTuple

from pvtriage.errors import PvtriageError

# The columns above 10 count nonconformities, not nonconforming modules.
AQLS = (0.01, 0.015, 0.025, 0.04, 0.065, 0.1, 0.15, 0.25, 0.4, 0.65, 1.0, 1.5, 2.5, 4.0, 6.5, 10.0)

# Table I: each level's code letter for lots up to these sizes, and for larger ones.
_LOT_SIZES = (8, 15, 25, 50, 90, 150, 280, 500, 1200, 3200, 10_000, 35_000, 150_000, 500_000)
_LETTERS_OF_LEVEL = {
    "S-1": "AAAABBBBCCCCDDD",
    "S-2": "AAABBBCCCDDDEEE",
    "S-3": "AABBCCDDEEFFGGH",
    "S-4": "AABCCDEEFGGHJJK",
    "I": "AABCCDEFGHJKLMN",
    "II": "ABCDEFGHJKLMNPQ",
    "III": "BCDEFGHJKLMNPQR",
}
LEVELS = tuple(_LETTERS_OF_LEVEL)

# Table II-A. Its rows and columns grow by the same factor, so each diagonal holds one entry.
_LETTERS = "ABCDEFGHJKLMNPQR"
_SAMPLE_SIZES = (2, 3, 5, 8, 13, 20, 32, 50, 80, 125, 200, 315, 500, 800, 1250, 2000)
_ACCEPT_ON_DIAGONAL = {14: 0, 17: 1, 18: 2, 19: 3, 20: 5, 21: 7, 22: 10, 23: 14, 24: 21}


class Plan(NamedTuple):
    letter: str  # the row of Table II-A that was used
    sample_size: int
    accept: int  # the lot is accepted with up to this many nonconforming modules
    reject: int


def plan_for(lot_size: int, level: str, aql: float) -> Plan:
    """The plan that the table's arrows lead to. A lot no larger than its sample is seen whole."""
    return plans_for(lot_size, level, {"": aql})[""]


def plans_for(lot_size: int, level: str, aqls: Mapping[str, float]) -> dict[str, Plan]:
    """A plan for each class of defect, all on one sample: the largest that any class needs.

    A class whose arrow points up from that row keeps the acceptance number of the smaller sample,
    which is stricter than the standard. An AQL of 0 accepts none.
    """
    first = _first_row(lot_size, level)
    columns = {name: _column(aql) for name, aql in aqls.items() if aql != 0}
    common = _common_row(first, list(columns.values()))
    sample_size = min(_SAMPLE_SIZES[common], lot_size)
    # A class must not get the acceptance number of 125 modules when the lot has only 30.
    filled = max(bisect_right(_SAMPLE_SIZES, sample_size) - 1, 0)
    plans = dict.fromkeys(aqls, Plan(_LETTERS[common], sample_size, 0, 1))
    for name, column in columns.items():
        row = max(filled, _follow_arrow(first, column))
        accept = max(n for diagonal, n in _ACCEPT_ON_DIAGONAL.items() if diagonal <= row + column)
        plans[name] = Plan(_LETTERS[row], sample_size, accept, accept + 1)
    return plans


def _first_row(lot_size: int, level: str) -> int:
    if level not in LEVELS:
        raise PvtriageError(f"{level!r} is no inspection level. Use one of {', '.join(LEVELS)}.")
    if lot_size < 2:
        raise PvtriageError(f"a lot has at least 2 modules, not {lot_size}.")
    return _LETTERS.index(_LETTERS_OF_LEVEL[level][bisect_left(_LOT_SIZES, lot_size)])


def _column(aql: float) -> int:
    if aql not in AQLS:
        above = bisect_left(AQLS, aql)
        nearest = " or ".join(f"{each:g}" for each in AQLS[max(above - 1, 0) : above + 1])
        raise PvtriageError(f"the sampling tables have no AQL of {aql:g} %. Use {nearest}.")
    return AQLS.index(aql)


def _follow_arrow(row: int, column: int) -> int:
    """Each arrow points to the nearest plan in its column, also at the table's edges."""
    planned = [each for each in range(len(_LETTERS)) if each + column in _ACCEPT_ON_DIAGONAL]
    return min(planned, key=lambda each: abs(each - row))


def _common_row(first: int, columns: list[int]) -> int:
    """In the row that one class leads to, another may meet an arrow that points further down."""
    row = max((_follow_arrow(first, column) for column in columns), default=first)
    while (lower := max((_follow_arrow(row, column) for column in columns), default=row)) > row:
        row = lower
    return row
