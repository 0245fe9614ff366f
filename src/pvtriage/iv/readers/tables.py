"""Cutting a sheet into tables: a header, its rows of points, and the notes around them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain

from pvtriage.iv.readers.facts import Facts, facts_in
from pvtriage.iv.readers.header import (
    Header,
    describe,
    header_by_numbers,
    header_in,
    missing_column,
)
from pvtriage.iv.readers.names import fold, meaning_of
from pvtriage.iv.readers.options import NoCurveError
from pvtriage.iv.readers.sheets import Row, Sheet
from pvtriage.iv.readers.sweeps import Reading

_SUMMARY = re.compile(
    r"(grand |sub)?totale?s?|sum|suma|summe|gesamt|mean|average|avg|median?|promedio|mittelwert"
    r"|(max|min)(imum|imo)?|std|stdev|[vui] ?(oc|sc)|[vuip]? ?mpp?|pmax"
)
_MOST_NOTES = 5000


@dataclass
class Table:
    header: Header
    above: list[Row]  # notes since the last table
    rows: Iterator[Row] = field(default_factory=lambda: iter(()))
    facts: Facts = field(default_factory=dict)  # complete only once `rows` has been read


class Tables:
    """The tables of a sheet, in order. Each one's rows are to be read before the next is taken."""

    def __init__(self, sheet: Sheet, reading: Reading) -> None:
        self._rows = sheet.rows
        self._reading = reading
        self._notes: list[Row] = []
        self._held: list[Row] = []  # read, but the next table's
        self._next: Header | None = None
        self._skip_to_first_table(sheet.head)

    def __iter__(self) -> Iterator[Table]:
        first: Facts | None = None
        while self._next is not None:
            table = Table(self._next, self._notes)
            self._next, self._notes = None, []
            own = facts_in(table.above, self._reading.notation)
            first = own if first is None else first
            table.facts = dict(own or first)
            table.rows = self._points(table, stated_above=bool(own))
            yield table
            for _ in table.rows:
                pass

    def _skip_to_first_table(self, head: list[Row]) -> None:
        reading = self._reading
        numeric = [row for row in head if self._is_numeric(row)]
        for row in head:
            if not self._is_numeric(row) and (header := header_in(row, reading)):
                self._next, last_note = header, row.line
                break
        else:
            start = _first_line_of_points(numeric)
            if start is None:
                raise self._nothing_found(head)
            above = [row for row in head[: start - 1] if row.cells]
            rows = [row for row in numeric if row.line >= start]
            self._next = header_by_numbers(above[-1] if above else None, rows, reading)
            last_note = start - 1
        self._notes = [next(self._rows) for _ in range(last_note)]
        if any(self._next.names):
            while not self._notes.pop().cells:
                pass

    def _nothing_found(self, head: list[Row]) -> Exception:
        for row in head:
            header = describe(row.cells, self._reading)
            if header.voltages or header.currents:
                return NoCurveError(str(missing_column(header, self._reading)))
        return NoCurveError("no voltages and currents found. Export the curve's points as a table.")

    def _is_numeric(self, row: Row) -> bool:
        values = (cell for cell in row.cells if self._reading.notation.is_value(cell))
        return next(values, None) is not None and next(values, None) is not None

    def _points(self, table: Table, stated_above: bool) -> Iterator[Row]:
        notation = self._reading.notation
        axes = table.header.voltages + table.header.currents
        started = False
        held, self._held = self._held, []
        for row in chain(held, self._rows):
            values = [notation.number(row.cell(column)) for column in axes]
            # NaN is no value, and differs from itself.
            filled = any(value is not None and value == value for value in values)
            if filled and None not in values and not (min(axes) and _is_summary(row)):
                if self._notes and started and facts_in(self._notes, notation):
                    self._next = table.header  # new conditions begin a new sweep
                    self._held = [row]
                    break
                if self._notes:
                    yield from self._garbled(axes)
                    if not started:
                        table.facts.update(facts_in(self._notes, notation))
                    self._notes = []
                started = True
                yield row
            elif not started and (with_units := table.header.with_units(row)):
                table.header = with_units
            elif None in values and (header := header_in(row, self._reading)):
                self._next = header
                break
            elif len(self._notes) < _MOST_NOTES:
                self._notes.append(row)
        if not started:
            self._notes = table.above + self._notes
        elif not stated_above or self._next is None:
            self._take_footer(table)

    def _garbled(self, axes: list[int]) -> Iterator[Row]:
        """Rows amid the points that have text in place of one number; reading them fails."""
        for row in self._notes:
            numbers = [self._reading.notation.is_value(row.cell(column)) for column in axes]
            first = next((cell for cell in row.cells if cell), "#")
            is_note = first.startswith(("#", "//")) or meaning_of(first).quantity is not None
            if any(numbers) and not is_note and not _is_summary(row):
                yield row

    def _take_footer(self, table: Table) -> None:
        """Notes below the last table are its own; below another, those before an empty line."""
        end = len(self._notes)
        if self._next is not None:
            end = next((i for i, row in enumerate(self._notes) if not row.cells), 0)
        footer, self._notes = self._notes[:end], self._notes[end:]
        below = facts_in(footer, self._reading.notation)
        table.facts.update(below | facts_in(table.above, self._reading.notation))


def _is_summary(row: Row) -> bool:
    first = row.cell(0) or row.cell(1)
    return first[:1].isalpha() and len(first) < 16 and bool(_SUMMARY.fullmatch(fold(first)))


def _first_line_of_points(numeric: list[Row]) -> int | None:
    """The first line of the points, past any lone lines of numbers among the notes."""
    for index, row in enumerate(numeric):
        run = numeric[index : index + 3]
        alike = all(len(other.cells) <= len(row.cells) for other in run)
        begins_with_text = (
            run[0].cell(0)[:1].isalpha() and len({other.cell(0) for other in run}) > 1
        )
        if (
            len(run) == min(3, len(numeric))
            and alike
            and not begins_with_text
            and run[-1].line - row.line < 6
        ):
            return row.line
    return None
