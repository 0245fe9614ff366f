"""Cutting a sheet into tables: a header, its rows of points, and the notes around them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

from pvtriage.iv.readers.facts import Facts, facts_in
from pvtriage.iv.readers.header import Header, describe, header_in, missing_column
from pvtriage.iv.readers.names import meaning_of
from pvtriage.iv.readers.options import NoCurveError
from pvtriage.iv.readers.sheets import NO_ROW, Row, Sheet
from pvtriage.iv.readers.sweeps import SAMPLE_ROWS, Reading
from pvtriage.iv.readers.unnamed import header_by_numbers

_MOST_NOTES = 5000


@dataclass
class Table:
    header: Header
    above: list[Row]  # the notes since the last table
    facts: Facts  # complete only once `rows` has been read
    rows: Iterator[Row] = field(default_factory=lambda: iter(()))


class Tables:
    """The tables of a sheet, in order. Each one's rows are to be read before the next is taken."""

    def __init__(self, sheet: Sheet, reading: Reading) -> None:
        self._reading = reading
        self._rows = sheet.rows
        self._held: list[Row] = []  # read, but the next table's
        self._notes: list[Row] = []
        self._next: Header | None = self._first_header(sheet.head)

    def __iter__(self) -> Iterator[Table]:
        first: Facts | None = None
        while self._next is not None:
            own = _facts(self._notes)
            first = own if first is None else first
            table = Table(self._next, self._notes, dict(own or first))
            self._next, self._notes = None, []
            table.rows = self._points(table, own)
            yield table

    def _first_header(self, head: list[Row]) -> Header:
        for row in head:
            if not self._is_numeric(row) and (header := header_in(row, self._reading)):
                self._notes = list(islice(self._rows, row.line))[:-1]
                return header
        start = _first_line_of_points([row for row in head if self._is_numeric(row)])
        if start is None:
            raise self._nothing_found(head)
        self._notes = list(islice(self._rows, start - 1))
        sample = list(islice(self._rows, SAMPLE_ROWS))
        self._rows = chain(sample, self._rows)
        above = next((row for row in reversed(self._notes) if row.cells), NO_ROW)
        return header_by_numbers(above, list(filter(self._is_numeric, sample)), self._reading)

    def _nothing_found(self, head: list[Row]) -> NoCurveError:
        for row in head[:50]:
            header = describe(row.cells, self._reading)
            if len(row.cells) > 1 and bool(header.voltages) != bool(header.currents):
                return NoCurveError(str(missing_column(header, self._reading)))
        return NoCurveError("no voltages and currents found. Export the curve's points as a table.")

    def _is_numeric(self, row: Row) -> bool:
        return len(list(islice(filter(self._reading.notation.is_value, row.cells), 2))) == 2

    def _points(self, table: Table, own: Facts) -> Iterator[Row]:
        axes = table.header.voltages + table.header.currents
        started = foreign = False
        held, self._held = self._held, []
        for row in chain(held, self._rows):
            if not foreign and self._is_point(row, axes):
                if self._notes:
                    stated = _facts(self._notes)
                    if started and stated:  # new conditions begin a new sweep
                        self._next, self._held = table.header, [row]
                        break
                    table.facts.update(stated)
                    yield from self._garbled(axes)
                    self._notes = []
                started = True
                yield row
            elif not started and table.header.has_units_in(row):
                table.header = table.header.with_units(row)
            elif header := header_in(row, self._reading):
                self._next = header
                break
            elif len(self._notes) < _MOST_NOTES:
                self._notes.append(row)
                # "Vmp, Imp" heads another table, whose numbers are no points.
                names = (row.cell(column) for column in axes)
                foreign |= started and all(meaning_of(name).quantity for name in names)
        self._close(table, own, started)

    def _is_point(self, row: Row, axes: list[int]) -> bool:
        """Side by side, one curve's number is enough: the others may have ended, or be spoilt."""
        values = [self._reading.notation.number(row.cell(column)) for column in axes]
        numbers = sum(value is not None and not math.isnan(value) for value in values)
        if None in values:
            return numbers > len(axes) / 2 and not row.is_summary()
        return numbers > 0 and not (min(axes) and row.is_summary())

    def _garbled(self, axes: list[int]) -> Iterator[Row]:
        """Rows amid the points that have text in place of a number; reading them fails."""
        for row in self._notes:
            first = next((cell for cell in row.cells if cell), "#")
            is_note = first.startswith(("#", "//")) or meaning_of(first).quantity is not None
            has_number = any(self._reading.notation.is_value(row.cell(column)) for column in axes)
            if has_number and not is_note and not row.is_summary():
                yield row

    def _close(self, table: Table, own: Facts, started: bool) -> None:
        """Notes below the last table are its own; below another, those before an empty line."""
        if not started:
            self._notes = table.above + self._notes
        elif self._next is None or not own:
            gaps = (index for index, row in enumerate(self._notes) if not row.cells)
            end = len(self._notes) if self._next is None else next(gaps, 0)
            table.facts.update(_facts(self._notes[:end]) | own)
            del self._notes[:end]


def _facts(notes: list[Row]) -> Facts:
    return facts_in([row.text for row in notes])


def _is_key(cell: str) -> bool:
    return cell[:1].isalpha() and meaning_of(cell).quantity is not None


def _first_line_of_points(numeric: list[Row]) -> int | None:
    """Past any lone lines of numbers among the notes."""
    for index, row in enumerate(numeric):
        run = numeric[index : index + 3]
        firsts = {other.cell(0) for other in run}
        keyed = len(firsts) > 1 and any(map(_is_key, firsts))
        alike = len({len(other.cells) for other in run}) == 1 and run[-1].line - row.line < 6
        numbered = [cell for cell in row.cells if cell] in (["0", "1"], ["0", "1", "2"])  # pandas
        if len(run) == min(3, len(numeric)) and alike and not keyed and not numbered:
            return row.line
    return None
