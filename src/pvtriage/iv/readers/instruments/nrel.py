"""NREL's mPERT tables, and others like them: each row's points follow its named cells.

The last named cell may count them. They come in pairs, or all currents and then all voltages.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from pvtriage.iv.readers.sheets import Row, Sheet
from pvtriage.iv.readers.sweeps import FEWEST_IN_A_SWEEP, Sweep, is_curve
from pvtriage.iv.readers.tables.header import describe
from pvtriage.iv.readers.tables.records import Points, sweeps_in_records

Part = Callable[[np.ndarray], Points]
_PARTS: tuple[Part, ...] = (
    lambda values: (values[::2], values[1::2]),
    lambda values: (values[: values.size // 2], values[values.size // 2 :]),
)


def recognises(sheet: Sheet) -> bool:
    return _layout(sheet) is not None


def read(sheet: Sheet) -> Iterator[Sweep]:
    layout = _layout(sheet)
    assert layout is not None
    names, part = layout

    def unpack(row: Row) -> Points | None:
        return None if (values := _numbers(names, row, sheet)) is None else part(values)

    header = replace(describe(names.cells, sheet.options), voltages=[], currents=[], guessed=True)
    return sweeps_in_records(sheet, names, unpack, header)


def _layout(sheet: Sheet) -> tuple[Row, Part] | None:
    """The row of names, and the way of parting the numbers that makes curves of them."""
    long = [row for row in sheet.head if len(row.cells) >= 2 * FEWEST_IN_A_SWEEP]
    for names in reversed(sheet.head[:20] if long else []):
        if len(names.cells) > 1 and not any(map(sheet.notation.is_value, names.cells)):
            rows = [row for row in long if len(row.cells) > len(names.cells)][:100]
            tried = [values for row in rows if (values := _numbers(names, row, sheet)) is not None]
            for part in _PARTS:
                if sum(is_curve(*part(values)) for values in tried) > 0.5 * len(rows):
                    return names, part
    return None


def _numbers(names: Row, row: Row, sheet: Sheet) -> np.ndarray | None:
    cells = row.cells[len(names.cells) :]
    counted = any(word in names.cells[-1].lower() for word in ("pairs", "points"))
    count = sheet.notation.number(row.cell(len(names.cells) - 1)) if counted and cells else None
    return sheet.notation.array(cells) if len(cells) == 2 * (count or len(cells) // 2) else None
