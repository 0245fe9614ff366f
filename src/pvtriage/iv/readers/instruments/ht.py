"""HT's I-V600: a workbook with all curves on one sheet, in rows named VOpc, IOpc and POpc."""

from collections.abc import Iterator

from pvtriage.iv.readers.options import NoCurveError
from pvtriage.iv.readers.sheets import Sheet
from pvtriage.iv.readers.sweeps import Sweep
from pvtriage.iv.readers.tables.rows import sweeps_in_rows


def recognises(sheet: Sheet) -> bool:
    return any(map(_has_samples, sheet.book[:10]))


def read(sheet: Sheet) -> Iterator[Sweep]:
    if not _has_samples(sheet):  # however much it looks like a table; its conditions still count
        raise NoCurveError("a summary of the tests.")
    return sweeps_in_rows(sheet)


def _has_samples(sheet: Sheet) -> bool:
    return any(row.cell(0).lower() == "vopc" and len(row.cells) > 10 for row in sheet.head[:50])
