"""NIST's tables, and others like them: voltages in the header, and a row of currents a sweep."""

import re
from collections.abc import Iterator

import numpy as np

from pvtriage.iv.readers.sheets import NO_ROW, Row, Sheet
from pvtriage.iv.readers.sweeps import FEWEST_IN_A_SWEEP, Sweep, is_curve, is_power, is_swept
from pvtriage.iv.readers.tables.header import describe
from pvtriage.iv.readers.tables.records import Points, points_in, sweeps_in_records

_FEWEST_POINTS = 4  # at night, noise fills the first few columns


def recognises(sheet: Sheet) -> bool:
    names, start = _header(sheet)
    voltage = sheet.notation.array(names.cells[start:])
    if voltage is None or not is_swept(voltage):
        return False
    below = [row for row in sheet.head if row.line > names.line and row.cells]
    if start and below and re.match(r"\d+[-/.:]\d+[-/.:]\d", below[0].cell(0)):
        return not re.match(r"\d", names.cell(0))  # dated, though all may be of the night
    # In other layouts, further voltages or the power follow a row of currents.
    rows = [points for row in below[:4] if (points := _points(names, start, row, sheet))]
    curves = len(rows) > 1 and all(is_curve(*points) for points in rows)
    alike = curves and rows[0][0].size == rows[1][0].size
    return curves and not (alike and is_power(rows[1][1], rows[0][0] * rows[0][1]))


def read(sheet: Sheet) -> Iterator[Sweep]:
    names, start = _header(sheet)
    header = describe(names.cells[:start], sheet.options)
    return sweeps_in_records(sheet, names, lambda row: _points(names, start, row, sheet), header)


def _header(sheet: Sheet) -> tuple[Row, int]:
    """The first long row, and where its numbers start."""
    names = next((row for row in sheet.head[:20] if len(row.cells) > FEWEST_IN_A_SWEEP), NO_ROW)
    texts = (i + 1 for i, cell in enumerate(names.cells) if not sheet.notation.is_value(cell))
    return names, max(texts, default=0)


def _points(names: Row, start: int, row: Row, sheet: Sheet) -> Points | None:
    currents = row.cells[start:]
    if not (points := points_in(names.cells[start:][: len(currents)], currents, sheet.notation)):
        return None
    known = np.isfinite(points[1])  # a voltage at which the tracer took no point stays empty
    known &= known.sum() >= _FEWEST_POINTS
    return points[0][known], points[1][known]
