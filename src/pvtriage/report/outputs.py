"""Tables as CSV and JSON, written a record at a time, since a plant's would not fit in memory."""

import csv
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

from pvtriage.errors import InputError
from pvtriage.formulas import inert
from pvtriage.report.text import printable

FORMAT_VERSION = 1  # of all these, and of the objects that the commands print


class Table:
    """A CSV file that is being written."""

    def __init__(self, file: TextIO, columns: Sequence[str]) -> None:
        writer = csv.writer(file)
        writer.writerow(columns)
        self._columns = columns
        self.add_rows = writer.writerows  # in which a user's text is `spreadsheet_text` already

    def add(self, fields: Mapping[str, Any]) -> None:
        values = map(fields.get, self._columns)
        self.add_rows(
            [[spreadsheet_text(each) if isinstance(each, str) else each for each in values]]
        )


def spreadsheet_text(text: str) -> object:
    return inert(printable(text))


@contextmanager
def csv_table(path: Path, columns: Sequence[str]) -> Iterator[Table]:
    # Without the byte-order mark, Excel garbles Ω and ó.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        yield Table(file, columns)


@contextmanager
def json_list(
    path: Path, key: str, unread: Iterable[InputError], **more: Any
) -> Iterator[Callable[[str], None]]:
    """Yield a function that adds one object, given as JSON, to the list under `key`."""
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write(f'{{"generator": "pvtriage", "format_version": {FORMAT_VERSION}, "{key}": [')
        separators = iter(["\n"])

        def write(text: str) -> None:
            file.write(next(separators, ",\n") + text)

        yield write
        file.write(f"\n], {json.dumps({**more, 'unread': unread_records(unread)})[1:]}\n")


def unread_records(unread: Iterable[InputError]) -> list[dict[str, str]]:
    return [{"file": printable(str(each.path)), "cause": printable(each.cause)} for each in unread]
