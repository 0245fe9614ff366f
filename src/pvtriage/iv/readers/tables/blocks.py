"""Cutting a sheet into blocks: a header, its rows of points, and the notes around them."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice, takewhile

from pvtriage.iv.readers.facts import Facts, facts_in, shared
from pvtriage.iv.readers.names import meaning_of, unit_in
from pvtriage.iv.readers.options import NoCurveError
from pvtriage.iv.readers.sheets import NO_ROW, Row, Sheet
from pvtriage.iv.readers.tables.header import Header, describe, header_in, missing_column
from pvtriage.iv.readers.tables.unnamed import header_by_numbers, problems_in_notes

_SAMPLE_ROWS = 45_000  # two of the longest real sweeps, to see how a table is laid out
_MOST_NOTES = 5000
_WIDEST = 8  # cells of a row that are asked whether it is a point
_FEWEST_POINTS = 3  # under a header that another follows


@dataclass
class Block:
    header: Header
    title: Row  # the line above the header
    facts: Facts  # complete only once `rest` has been read
    only_titled: bool  # it has neither a header nor conditions of its own
    sample: list[Row] = field(default_factory=list)  # the first points
    rest: Iterator[Row] = field(default_factory=lambda: iter(()))


class Blocks:
    """The blocks of a sheet, in order. Each one's rows are to be read before the next is taken."""

    def __init__(self, sheet: Sheet) -> None:
        self.problems: list[str] = []  # complete once all blocks have been read
        self._sheet, self._rows = sheet, sheet.rows
        self._held: list[Row] = []  # read, but the next block's
        self._notes: list[Row] = []
        self._recent: deque[Row] = deque(maxlen=_MOST_NOTES)  # of this block, points or not
        self._next: Header | None = self._first_header(sheet.head)

    def __iter__(self) -> Iterator[Block]:
        first: Facts | None = None
        last_header = None
        while (header := self._next) is not None:
            above, own = self._notes, facts_in(self._notes)
            # Conditions above the first block hold for those that state none.
            facts = dict(own) if shared(own) else (first or {}) | own
            only_titled = header is last_header and not shared(own)
            block = Block(header, above[-1] if above else NO_ROW, facts, only_titled)
            self._next, self._notes = None, []
            self._recent.clear()
            block.rest = self._points(block, own)
            block.sample = list(islice(block.rest, _SAMPLE_ROWS))
            if len(block.sample) < _FEWEST_POINTS and self._next not in (None, header):
                # A list of settings may name a voltage and a current too.
                names = Row(0, header.names, "\t".join(header.names))
                self._notes = [*above, names, *self._recent][:-1]
                continue
            first = shared(own) if first is None else first
            self.problems += problems_in_notes(above, self._sheet)
            yield block
            deque(block.rest, maxlen=0)
            last_header = block.header
        self.problems += problems_in_notes(self._notes, self._sheet)

    def _first_header(self, head: list[Row]) -> Header:
        for row in head:
            if header := header_in(row, self._sheet):
                self._notes = list(takewhile(row.__ne__, self._rows))
                return header
        start = self._first_point(head)
        self._notes = list(takewhile(start.__ne__, self._rows))
        sample = [start, *islice(self._rows, _SAMPLE_ROWS)]
        self._rows = chain(sample, self._rows)
        above = next((row for row in reversed(self._notes) if row.cells), NO_ROW)
        header = header_by_numbers(above, [*filter(self._count, sample)], self._sheet)
        if above.cells != header.names and above.cells and not facts_in([above]):
            self._sheet.warn(f'line {above.line}, "{above.text[:40]}", is no point: left out.')
        return header

    def _count(self, row: Row) -> int:
        """How many numbers the row has, if they are enough for a point."""
        count = sum(map(self._sheet.notation.is_value, row.cells[:_WIDEST]))
        return count if count > 1 else 0

    def _first_point(self, head: list[Row]) -> Row:
        """Past any lone lines of numbers among the notes, and pandas's numbers for columns."""
        numeric = [
            row
            for row in head
            if self._count(row) and row.cells[-2:] != ["0", "1"] and row.cells != ["0", "1", "2"]
        ]
        for index, row in enumerate(numeric):
            run = numeric[index : index + 3]
            key = row.cell(0) if row.cell(0)[:1].isalpha() else ""
            keyed = key != run[-1].cell(0) and meaning_of(key).quantity
            spaced_evenly = len(run) < 3 or run[1].line - row.line <= run[2].line - run[1].line
            if len({self._count(other) for other in run}) == 1 and spaced_evenly and not keyed:
                return row
        for header in (describe(row.cells, self._sheet.options) for row in head[:50]):
            if len(header.names) > 1 and bool(header.voltages) != bool(header.currents):
                raise NoCurveError(str(missing_column(header, self._sheet.options)))
        raise NoCurveError("no voltages and currents found. Export the curve's points as a table.")

    def _points(self, block: Block, own: Facts) -> Iterator[Row]:
        axes, held, self._held = block.header.axes, self._held, []
        last, foreign = NO_ROW, False
        for row in chain(held, self._rows):
            self._recent.append(row)
            if not foreign and self._is_point(row, block.header):
                if self._notes:
                    stated = facts_in(self._notes)
                    if last.cells and (shared(stated) or self._starts_anew(last, row, axes[0])):
                        self._next, self._held = block.header, [row]
                        break
                    block.facts.update(stated)
                    yield from (note for note in self._notes if self._is_garbled(note, axes))
                    self._notes = []
                last = row
                yield row
            elif not last.cells and any(unit_in(row.cell(column)) for column in axes):
                block.header = block.header.with_units(row)
            elif header := header_in(row, self._sheet):
                self._next = header
                break
            elif len(self._notes) < _MOST_NOTES:
                self._notes.append(row)
                # "Vmp, Imp" heads another table, whose numbers are no points.
                foreign |= bool(last.cells) and all(meaning_of(row.cell(i)).quantity for i in axes)
        # Notes below the last block are its own; below another, those before an empty line.
        if self._next is None:
            block.facts.update(facts_in(self._notes) | own)
        elif not shared(own):
            end = next((index for index, row in enumerate(self._notes) if not row.cells), 0)
            block.facts.update(facts_in(self._notes[:end]) | own)
            del self._notes[:end]

    def _starts_anew(self, last: Row, row: Row, column: int) -> bool:
        """Whether a title parts two rows, and the voltage leaps between them."""
        before, after = (
            self._sheet.notation.number(each.cell(column)) or 0 for each in (last, row)
        )
        titled = any(len(note.cells) == 1 and note.cells[0][0].isalpha() for note in self._notes)
        return titled and abs(after - before) > 0.5 * max(abs(before), abs(after)) > 1

    def _is_point(self, row: Row, header: Header) -> bool:
        """Side by side, one curve's number is enough: the others may have ended, or be spoilt."""
        axes = header.axes
        values = [self._sheet.notation.number(row.cell(column)) for column in axes]
        numbers = sum(value is not None and not math.isnan(value) for value in values)
        if numbers <= (len(axes) / 2 if None in values else 0):
            return False
        # A summary may also stand to the left of the points, with its values before theirs.
        return not row.is_summary() or (
            min(axes) > 1 and bool(row.cell(1)) and not header.names[1][:1].isalpha()
        )

    def _is_garbled(self, row: Row, axes: list[int]) -> bool:
        """Whether it is a point with text in place of a number; reading it fails."""
        first = next(filter(None, row.cells), "#")
        is_note = first.startswith(("#", "//")) or meaning_of(first).quantity or row.is_summary()
        return not is_note and any(self._sheet.notation.is_value(row.cell(i)) for i in axes)
