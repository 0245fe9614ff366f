"""Reports as CSV files that spreadsheets open rightly."""

import csv
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pvtriage.files import atomic_file
from pvtriage.formulas import inert
from pvtriage.report.text import printable


@contextmanager
def csv_rows(path: Path, columns: Sequence[str]) -> Iterator[Callable[[Mapping[str, Any]], object]]:
    """Yield a function that writes those columns of a mapping as one row."""
    # Without the byte-order mark, Excel garbles Ω and ó.
    with atomic_file(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        yield lambda fields: writer.writerow(_cell(fields.get(name)) for name in columns)


def _cell(value: object) -> object:
    return inert(printable(value) if isinstance(value, str) else value)
