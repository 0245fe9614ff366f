"""Numbers that no table took. A curve among them must not be lost without a word."""

from collections.abc import Iterator
from itertools import combinations, groupby, pairwise

import numpy as np

from pvtriage.iv.readers.sheets import Row
from pvtriage.iv.readers.sweeps import FEWEST_IN_A_SWEEP, Reading, column_values, is_curve

_MOST_COLUMNS = 8  # that are tried in pairs


def unread_curves(notes: list[Row], reading: Reading) -> Iterator[str]:
    """The problem with each block that looks like a curve. Other unnamed blocks get a warning."""
    if len(notes) < 2:
        return
    named = False
    for numeric, run in groupby(notes, key=lambda row: _is_numeric(row, reading)):
        rows = list(run)
        if not numeric:
            named = bool(rows[-1].cells)
        elif len(rows) > 1 and sum(len(row.cells) for row in rows) >= 2 * FEWEST_IN_A_SWEEP:
            lines = f"lines {rows[0].line} to {rows[-1].line}"
            if _hold_a_curve(rows, reading):
                way_out = "Give them a header that names voltage and current, or remove them."
                yield f"{lines} look like another curve. {way_out}"
            elif not named:
                reading.warn(f"{lines} hold numbers without names, which are left out.")


def _is_numeric(row: Row, reading: Reading) -> bool:
    return sum(map(reading.notation.is_value, row.cells)) >= max(2, 0.6 * len(row.cells))


def _hold_a_curve(rows: list[Row], reading: Reading) -> bool:
    width = max(len(row.cells) for row in rows)
    table = np.array([column_values(rows, column, reading) for column in range(width)])
    pairs = [*combinations(table[:_MOST_COLUMNS], 2), *pairwise(table.T[:_MOST_COLUMNS])]
    return any(is_curve(*pair) for pair in pairs)
