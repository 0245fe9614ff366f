"""Any file as sheets: rows of text cells that are read as they are needed."""

import io
import logging
import os
import re
import unicodedata
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from pvtriage.decoding import read_lines
from pvtriage.errors import InputError
from pvtriage.iv.readers.json_tables import tables_in_json
from pvtriage.iv.readers.names import names_a_summary
from pvtriage.iv.readers.numbers import Notation, as_text, notation_of
from pvtriage.iv.readers.options import ReadOptions
from pvtriage.iv.readers.text import split_lines

Item = TypeVar("Item")
Cells = Iterable[tuple[int, list[str], str]]  # the fields of each Row, not yet trimmed

_LARGEST_FILE = 2 << 30  # bytes
_LARGEST_WORKBOOK = 256 << 20  # unpacked; its texts are all held in memory
_MOST_WARNINGS = 3  # of one kind, for one file
_log = logging.getLogger(__name__)


class Row(NamedTuple):
    line: int
    cells: list[str]  # trimmed, without the empty ones at the end
    text: str  # the line as it was

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    def is_summary(self) -> bool:
        """Whether it holds totals or key points, as people add below a table."""
        first = self.cell(0) or self.cell(1)
        return first[:1].isalpha() and names_a_summary(first)


NO_ROW = Row(0, [], "")


@dataclass(frozen=True, eq=False)
class Sheet:
    path: Path
    name: str  # empty for a text file
    head: list[Row]  # the first rows, to find the layout by
    rows: Iterator[Row]  # all rows, to be read once
    notation: Notation
    options: ReadOptions
    warn: Callable[[str], None]
    book: list["Sheet"]  # all sheets of the file, this one among them


def sheets_of(path: Path, options: ReadOptions) -> list[Sheet]:
    """Raises InputError, and so may the rows as they are read."""
    said: Counter[str] = Counter()

    def warn(message: str) -> None:
        kind = re.sub(r'".*"|\d+', "", message)
        if not said[message] and said[kind] < _MOST_WARNINGS:
            said.update({message, kind})
            _log.warning("%s: %s", path, message)

    book: list[Sheet] = []
    try:
        for name, cells in _named_tables(path, options):
            head, rows = look_ahead(_trimmed(cells), lambda row: len(row.text))
            notation = Notation(options.decimal or notation_of([row.cells for row in head]))
            book.append(Sheet(path, name, head, rows, notation, options, warn, book))
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror}.") from None
    return book


def look_ahead(
    items: Iterator[Item], size_of: Callable[[Item], int], most: int = 2000
) -> tuple[list[Item], Iterator[Item]]:
    """The first items, fewer of them if they are large; and all the items again."""
    first, size = [], 0
    for item in items:
        first.append(item)
        size += size_of(item)
        if len(first) == most or (size > 1 << 18 and len(first) > 12):
            break
    return first, chain(first, items)


def _named_tables(path: Path, options: ReadOptions) -> Iterable[tuple[str, Cells]]:
    if path.is_dir():
        os.scandir(path).close()  # a search hands on the folders that it could not list
    if not path.is_file():
        raise InputError(path, "not a regular file." if path.exists() else "no such file.")
    if path.stat().st_size > _LARGEST_FILE:
        raise InputError(path, f"larger than {_LARGEST_FILE >> 30} GB. Split it into several.")
    with path.open("rb") as file:
        magic = file.read(4)
    if not magic:
        raise InputError(path, "the file is empty. Export it again.")
    if magic == b"\xd0\xcf\x11\xe0":
        raise InputError(path, "an old or password-protected workbook. Save it as .xlsx or CSV.")
    if magic == b"PK\x03\x04":
        return [(sheet.title, _sheet_cells(path, sheet)) for sheet in _visible_sheets(path)]
    if path.suffix.lower() in (".json", ".jsonl"):
        return [(name, _numbered(rows)) for name, rows in tables_in_json(path, options.encoding)]
    sample, lines = look_ahead(read_lines(path, options.encoding), len)
    start = "".join(sample)[:4096]
    if len(re.findall("[\x01-\x08\x0e-\x19]", start)) > len(start) / 50:
        raise InputError(path, "this is neither text nor a workbook. Export it as CSV.")
    return [("", split_lines(path, sample, lines))]


def _numbered(rows: Iterable[list[str]]) -> Cells:
    return ((line, cells, "\t".join(cells)) for line, cells in enumerate(rows, start=1))


def _trimmed(rows: Cells) -> Iterator[Row]:
    for line, cells, text in rows:
        if not text.isascii():  # so that a name is the same wherever it was typed
            cells = [" ".join(unicodedata.normalize("NFC", cell).split()) for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        yield Row(line, cells, text)


def _visible_sheets(path: Path) -> list[Any]:
    import openpyxl

    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
        if size <= _LARGEST_WORKBOOK:
            file = io.BytesIO(path.read_bytes())  # so that no file stays open while rows are read
            with warnings.catch_warnings(action="ignore"):  # about styles, which we do not read
                book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            return [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise
        raise InputError(path, "not a readable .xlsx workbook. Save it as .xlsx or CSV.") from None
    raise InputError(path, f"it unpacks to over {_LARGEST_WORKBOOK >> 20} MB. Save it as CSV.")


def _sheet_cells(path: Path, sheet: Any) -> Cells:
    first, rows = look_ahead(_values_as_text(path, sheet), len)
    if any(any(cells[1:]) for cells in first):
        return _numbered(rows)
    # A CSV file that was opened with the wrong separator, and saved.
    return split_lines(path, [*map("".join, first)], map("".join, rows))


def _values_as_text(path: Path, sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some writers declare a range of one cell
    try:
        yield from ([*map(as_text, values)] for values in sheet.iter_rows(values_only=True))
    except Exception:
        raise InputError(path, "the workbook is damaged. Export it again.") from None
