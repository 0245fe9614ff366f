"""Lists for people to open in a spreadsheet."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from pvtriage.files import write_text
from pvtriage.formulas import inert


def write_table(columns: Sequence[str], rows: Iterable[Sequence[object]], path: Path) -> None:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([columns, *(map(_entry, row) for row in rows)])
    write_text(text.getvalue(), path)


def _entry(value: object) -> object:
    if isinstance(value, float):
        return "" if math.isnan(value) else round(value, 4)
    return inert(value)
