"""Cutting a sheet into tables: a header, its rows of points, and the notes around them."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, islice

from pvtriage.iv.readers.facts import AT_STC, Facts, facts_in, shared
from pvtriage.iv.readers.header import Header, describe, header_in, missing_column
from pvtriage.iv.readers.leftovers import unread_curves
from pvtriage.iv.readers.names import fold, meaning_of
from pvtriage.iv.readers.options import NoCurveError
from pvtriage.iv.readers.sheets import NO_ROW, Row, Sheet
from pvtriage.iv.readers.sweeps import SAMPLE_ROWS, Reading
from pvtriage.iv.readers.unnamed import header_by_numbers

_MOST_NOTES = 5000
_STC_TITLE = r"((i ?v|curve|curva|kennlinie|data|corrected|translated|to|at|a|en|bei) ?)*stc\D*"
_FEWEST_POINTS = 3  # under a header that another follows


@dataclass
class Table:
    header: Header
    above: list[Row]  # the notes since the last table
    facts: Facts  # complete only once `rows` has been read
    rows: Iterator[Row] = field(default_factory=lambda: iter(()))


class Tables:
    """The tables of a sheet, in order. Each one's rows are to be read before the next is taken."""

    def __init__(self, sheet: Sheet, reading: Reading) -> None:
        self.problems: list[str] = []  # complete once all tables have been read
        self._reading = reading
        self._rows = sheet.rows
        self._held: list[Row] = []  # read, but the next table's
        self._notes: list[Row] = []
        self._next: Header | None = self._first_header(sheet.head)

    def __iter__(self) -> Iterator[Table]:
        first: Facts | None = None
        while self._next is not None:
            self._next = self._past_settings(self._next)
            self.problems += unread_curves(self._notes, self._reading)
            own = _facts(self._notes)
            first = shared(own) if first is None else first
            table = Table(self._next, self._notes, own if shared(own) else first | own)
            if _titled_stc(self._notes):
                table.facts = own = shared(table.facts) | AT_STC
            self._next, self._notes = None, []
            table.rows = self._points(table, own)
            yield table

    def _past_settings(self, header: Header) -> Header:
        """A list of settings may name a voltage and a current too, but has no points below it."""
        ahead: list[Row] = []
        points = 0
        for row in chain(self._take_held(), self._rows):
            ahead.append(row)
            if self._is_point(row, header):
                points += 1
            elif (following := self._header_in(row)) and not header.has_units_in(row):
                if not points or following.names == header.names:
                    break
                self._notes += [Row(row.line, header.names, "\t".join(header.names)), *ahead[:-1]]
                header, ahead, points = following, [], 0
            if points == _FEWEST_POINTS or len(ahead) == _MOST_NOTES:
                break
        self._held = ahead + self._held
        return header

    def _take_held(self) -> Iterator[Row]:
        while self._held:
            yield self._held.pop(0)

    def _header_in(self, row: Row) -> Header | None:
        return (
            None
            if all(map(self._reading.notation.is_value, row.cells[:40]))
            else header_in(row, self._reading)
        )

    def _first_header(self, head: list[Row]) -> Header:
        for row in head:
            if header := self._header_in(row):
                self._notes = list(islice(self._rows, row.line))[:-1]
                return header
        start = _first_line_of_points([row for row in head if self._is_numeric(row)])
        if start is None:
            raise self._nothing_found(head)
        self._notes = list(islice(self._rows, start - 1))
        sample = list(islice(self._rows, SAMPLE_ROWS))
        self._rows = chain(sample, self._rows)
        above = next((row for row in reversed(self._notes) if row.cells), NO_ROW)
        header = header_by_numbers(above, list(filter(self._is_numeric, sample)), self._reading)
        self._take_back_first_lines(header)
        return header

    def _take_back_first_lines(self, header: Header) -> None:
        """Without a header, a first point that differs from the rest passed for a note."""
        while self._notes and (row := self._notes[-1]).cells and row.cells != header.names:
            numbers = [self._reading.notation.is_value(row.cell(i)) for i in header.axes]
            if all(numbers) and not _numbers_columns(row) and not _is_key(row.cell(0)):
                self._held.insert(0, self._notes.pop())
                continue
            if not _facts([row]) and not any(map(_is_key, row.cells)) and not _numbers_columns(row):
                self._reading.warn(f'line {row.line}, "{row.text[:40]}", is no point: left out.')
            break

    def _nothing_found(self, head: list[Row]) -> NoCurveError:
        for row in head[:50]:
            header = describe(row.cells, self._reading)
            if len(row.cells) > 1 and bool(header.voltages) != bool(header.currents):
                return NoCurveError(str(missing_column(header, self._reading)))
        return NoCurveError("no voltages and currents found. Export the curve's points as a table.")

    def _is_numeric(self, row: Row) -> bool:
        return len(list(islice(filter(self._reading.notation.is_value, row.cells), 2))) == 2

    def _points(self, table: Table, own: Facts) -> Iterator[Row]:
        axes = table.header.axes
        started, foreign, last = False, False, NO_ROW
        for row in chain(self._take_held(), self._rows):
            if not foreign and self._is_point(row, table.header):
                if self._notes:
                    stated = _facts(self._notes)
                    if started and (shared(stated) or self._starts_anew(last, row, axes[0])):
                        self._next = replace(table.header, borrowed=not shared(stated))
                        self._held.insert(0, row)
                        break
                    table.facts.update(stated)
                    yield from self._garbled(axes)
                    self._notes = []
                started, last = True, row
                yield row
            elif not started and table.header.has_units_in(row):
                table.header = table.header.with_units(row)
            elif header := self._header_in(row):
                self._next = header
                break
            elif len(self._notes) < _MOST_NOTES:
                self._notes.append(row)
                # "Vmp, Imp" heads another table, whose numbers are no points.
                names = (row.cell(column) for column in axes)
                foreign |= started and all(meaning_of(name).quantity for name in names)
        self._close(table, own, started)

    def _starts_anew(self, last: Row, row: Row, column: int) -> bool:
        """Whether a title parts two rows, and the voltage leaps between them."""
        before, after = (self._reading.notation.number(each.cell(column)) for each in (last, row))
        titled = any(len(note.cells) == 1 and note.cells[0][0].isalpha() for note in self._notes)
        if not titled or before is None or after is None:
            return False
        return abs(after - before) > 0.5 * max(abs(before), abs(after)) > 1

    def _is_point(self, row: Row, header: Header) -> bool:
        """Side by side, one curve's number is enough: the others may have ended, or be spoilt."""
        axes = header.axes
        values = [self._reading.notation.number(row.cell(column)) for column in axes]
        numbers = sum(value is not None and not math.isnan(value) for value in values)
        if numbers <= (len(axes) / 2 if None in values else 0):
            return False
        if not row.is_summary():
            return True
        # A summary may also stand to the left of the points, under no name.
        between = header.names[1 : min(axes)] if any(header.names) else []
        unnamed = any(not name or self._reading.notation.is_value(name) for name in between)
        return unnamed and bool(row.cell(1)) if min(axes) else None not in values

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
        if self._next is None:
            self.problems += unread_curves(self._notes, self._reading)
        if not started:
            self._notes = table.above + self._notes
        elif self._next is None or not shared(own):
            gaps = (index for index, row in enumerate(self._notes) if not row.cells)
            end = len(self._notes) if self._next is None else next(gaps, 0)
            table.facts.update(_facts(self._notes[:end]) | own)
            del self._notes[:end]


def _facts(notes: list[Row]) -> Facts:
    return facts_in([row.text for row in notes])


def _titled_stc(notes: list[Row]) -> bool:
    """Whether the line above a table says that the tracer corrected it."""
    title = notes[-1].cells if notes else []
    return len(title) == 1 and bool(re.fullmatch(_STC_TITLE, fold(title[0])))


def _is_key(cell: str) -> bool:
    return cell[:1].isalpha() and meaning_of(cell).quantity is not None


def _numbers_columns(row: Row) -> bool:
    """As pandas does, for want of names."""
    return [cell for cell in row.cells if cell] in (["0", "1"], ["0", "1", "2"])


def _first_line_of_points(numeric: list[Row]) -> int | None:
    """Past any lone lines of numbers among the notes."""
    for index, row in enumerate(numeric):
        run = numeric[index : index + 3]
        firsts = {other.cell(0) for other in run}
        keyed = len(firsts) > 1 and any(map(_is_key, firsts))
        alike = len({len(other.cells) for other in run}) == 1 and run[-1].line - row.line < 6
        if len(run) == min(3, len(numeric)) and alike and not keyed and not _numbers_columns(row):
            return row.line
    return None
