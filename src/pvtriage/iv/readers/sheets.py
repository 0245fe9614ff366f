"""Any file as sheets: rows of text cells that are read as they are needed."""

import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from pvtriage.iv.readers.names import fold
from pvtriage.iv.readers.numbers import Notation, notation_of
from pvtriage.iv.readers.options import ReadOptions, UnreadableError
from pvtriage.iv.readers.text import encoding_of, lines_of, splitter_for

_LARGEST_FILE = 2 << 30  # bytes
_LARGEST_WORKBOOK = 256 << 20  # unpacked; its texts are all held in memory
_SAMPLE_ROWS = 2000
_SAMPLE_CHARACTERS = 1 << 18
_SUMMARY = re.compile(
    r"(grand |sub)?totale?s?|sum|suma|summe|gesamt|mean|average|avg|median?|promedio|mittelwert"
    r"|(max|min)(imum|imo)?|std|stdev|[vui] ?(oc|sc)|[vuip]? ?mpp?|pmax"
)


class Row(NamedTuple):
    line: int
    cells: list[str]  # trimmed, without the empty ones at the end
    text: str  # the line as it was

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    def is_summary(self) -> bool:
        """Whether it holds totals or key points, as people add below a table."""
        first = self.cell(0) or self.cell(1)
        return first[:1].isalpha() and len(first) < 16 and bool(_SUMMARY.fullmatch(fold(first)))


NO_ROW = Row(0, [], "")


@dataclass(frozen=True)
class Sheet:
    name: str  # empty for a text file
    head: list[Row]  # the first rows, to find the layout by
    rows: Iterator[Row]  # all rows, to be read once
    notation: Notation


def sheets_of(path: Path, options: ReadOptions) -> Iterator[Sheet]:
    if not path.is_file():
        raise UnreadableError("not a regular file." if path.exists() else "no such file.")
    size = path.stat().st_size
    if size == 0:
        raise UnreadableError("the file is empty. Export it again.")
    if size > _LARGEST_FILE:
        raise UnreadableError(f"larger than {_LARGEST_FILE >> 30} GB. Split it into several files.")
    with path.open("rb") as file:
        magic = file.read(4)
    if magic == b"\xd0\xcf\x11\xe0":
        raise UnreadableError("an old or password-protected workbook. Save it as .xlsx or CSV.")
    if magic == b"PK\x03\x04":
        yield from _workbook_sheets(path, options)
    else:
        yield _text_sheet("", lines_of(path, options.encoding or encoding_of(path)), options)


def _text_sheet(name: str, lines: Iterator[str], options: ReadOptions) -> Sheet:
    sample, size = [], 0
    for line in lines:
        sample.append(line)
        size += len(line)
        if len(sample) == _SAMPLE_ROWS or (size > _SAMPLE_CHARACTERS and len(sample) > 12):
            break
    split = splitter_for(sample)
    rows = _numbered((split(line), line) for line in chain(sample, lines))
    head = [next(rows) for _ in sample]
    notation = Notation(options.decimal) if options.decimal else _notation(head)
    return Sheet(name, head, chain(head, rows), notation)


def _notation(head: list[Row]) -> Notation:
    # Lines above the header often come from another hand than the data, so they have no say.
    starts_like_number = re.compile(r"[-+−(]?[\d.,]").match
    numeric = [[cell for cell in row.cells if starts_like_number(cell)] for row in head]
    data = [cells for cells in numeric if len(cells) > 1]
    spread = data[:: len(data) // 40 + 1] + data[:3] + data[-3:]
    notation = notation_of(cell for cells in spread for cell in cells[:40] + cells[40:][-5:])
    return notation if notation.decimal else notation_of(chain.from_iterable(data))


def _numbered(rows: Iterable[tuple[list[str], str]]) -> Iterator[Row]:
    for line, (cells, text) in enumerate(rows, start=1):
        if not text.isascii():  # so that a name is the same wherever it was typed
            cells = [" ".join(unicodedata.normalize("NFC", cell).split()) for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        yield Row(line, cells, text)


def _workbook_sheets(path: Path, options: ReadOptions) -> Iterator[Sheet]:
    import openpyxl

    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > _LARGEST_WORKBOOK:
                cause = f"the workbook unpacks to over {_LARGEST_WORKBOOK >> 20} MB."
                raise UnreadableError(f"{cause} Save it as CSV.")
        file = io.BytesIO(path.read_bytes())  # so that no file stays open while sheets are read
        with warnings.catch_warnings(action="ignore"):  # about styles, which we do not read
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
    except UnreadableError:
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise
        raise UnreadableError("not a readable .xlsx workbook. Save it as .xlsx or CSV.") from None
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            yield _workbook_sheet(sheet, options)


def _workbook_sheet(sheet: Any, options: ReadOptions) -> Sheet:
    rows = _numbered((cells, "\t".join(cells)) for cells in _cells_of(sheet))
    head = list(islice(rows, _SAMPLE_ROWS))
    if all(len(row.cells) < 2 for row in head):
        # A CSV file that was opened with the wrong separator, and saved.
        return _text_sheet(sheet.title, (row.cell(0) for row in chain(head, rows)), options)
    notation = Notation(options.decimal) if options.decimal else _notation(head)
    return Sheet(sheet.title, head, chain(head, rows), notation)


def _cells_of(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some writers declare a range of one cell
    try:
        for values in sheet.iter_rows(values_only=True):
            yield [_as_text(value) for value in values]
    except Exception:
        raise UnreadableError("the workbook is damaged. Export it again.") from None


def _as_text(value: object) -> str:
    if isinstance(value, float) and re.fullmatch(r"-?\d+\.\d{3}", repr(value)):
        return f"{value!r}0"  # a stored number must not pass for thousands
    return "" if value is None else str(value).strip()
