"""The tables of the R packages SunsVoc and ddiv: a sweep in one cell, as V*I#v*i#v*i…"""

import re
from collections.abc import Iterator

from pvtriage.iv.readers.sheets import NO_ROW, Row, Sheet
from pvtriage.iv.readers.sweeps import Sweep
from pvtriage.iv.readers.tables.header import describe
from pvtriage.iv.readers.tables.records import IN_A_CELL, Points, points_in, sweeps_in_records

_START = "V*I#"


def recognises(sheet: Sheet) -> bool:
    return any(_START in row.text for row in sheet.head)


def read(sheet: Sheet) -> Iterator[Sweep]:
    first = next(row for row in sheet.head if _START in row.text)
    column = next((i for i, cell in enumerate(first.cells) if cell.startswith(_START)), 0)
    # The first line that reaches as far; units may follow it.
    above = (row for row in sheet.head if row.line < first.line and row.cell(column))
    names = next(above, NO_ROW)

    def unpack(row: Row) -> Points | None:
        cells = re.split("[#*]", row.cell(column).removeprefix(_START).rstrip("#"))
        return points_in(cells[::2], cells[1::2] or cells, IN_A_CELL)

    return sweeps_in_records(sheet, names, unpack, describe(names.cells, sheet.options))
