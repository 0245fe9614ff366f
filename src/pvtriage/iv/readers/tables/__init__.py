"""The reader of ordinary tables, for every file that no instrument's reader recognises."""

from collections.abc import Iterator

from pvtriage.iv.readers.sheets import Sheet
from pvtriage.iv.readers.sweeps import Sweep
from pvtriage.iv.readers.tables.columns import sweeps_in_columns
from pvtriage.iv.readers.tables.records import sweeps_by_names
from pvtriage.iv.readers.tables.rows import runs_along_rows, sweeps_in_rows


def sweeps_in_table(sheet: Sheet) -> Iterator[Sweep]:
    if sweeps := sweeps_by_names(sheet):
        return sweeps
    return sweeps_in_rows(sheet) if runs_along_rows(sheet) else sweeps_in_columns(sheet)
