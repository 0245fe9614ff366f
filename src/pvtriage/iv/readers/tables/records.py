"""Tables with a whole sweep in each row: as lists in two cells, or spread over many cells."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from pvtriage.iv.readers.facts import as_corrected, facts_in, facts_of_columns, shared
from pvtriage.iv.readers.names import FACTS, KEY_POINTS, Meaning, Quantity, unit_in
from pvtriage.iv.readers.numbers import Notation
from pvtriage.iv.readers.options import UnreadableError
from pvtriage.iv.readers.sheets import Row, Sheet
from pvtriage.iv.readers.sweeps import FEWEST_IN_A_SWEEP, Sweep, is_swept
from pvtriage.iv.readers.tables.header import Header, columns_called, describe, listed
from pvtriage.iv.readers.times import times_in_row

Points = tuple[np.ndarray, np.ndarray]
Unpack = Callable[[Row], Points | None]  # None if the row holds anything else

_WRAPPING = re.compile(r"(?:[a-z][\w.]*)?\(|[\[\]){}]")  # [1 2], c(1, 2), [np.float64(1), …]
_LIST = re.compile(rf"(?:\d[^;|, ]*[;|, ]+\D{{0,12}}){{{FEWEST_IN_A_SWEEP - 1}}}")
_DATED = re.compile("tmst|time|date|fecha|datum|zeit", re.IGNORECASE)
_LOGGER_WORDS = ("", "Smp", "Avg", "TS", "RN")  # below the names, in Campbell's files
# What a program packed into a cell keeps its own decimal mark, whatever the sheet's.
IN_A_CELL = Notation()


def sweeps_by_names(sheet: Sheet) -> Iterator[Sweep] | None:
    """None unless a header names a list of voltages and one of currents, or V1…Vn and I1…In."""
    filled = [row for row in sheet.head if row.cells]
    for index, names in enumerate(filled[:200]):
        if len(names.cells) > 1 and not sheet.notation.is_value(names.cells[-1]):
            header = describe(names.cells, sheet.options)
            if header.has_both_axes and (found := _layout(header, filled[index + 1 :], sheet)):
                return sweeps_in_records(sheet, names, *found)
    return None


def _layout(header: Header, below: list[Row], sheet: Sheet) -> tuple[Unpack, Header] | None:
    def spread(row: Row) -> Points | None:
        voltages, currents = ([*map(row.cell, axis)] for axis in (header.voltages, header.currents))
        return points_in(voltages, currents, sheet.notation)

    def in_lists(row: Row) -> Points | None:
        voltages, currents = (_listed(row.cell(column)) for column in lists.axes)
        return points_in(voltages, currents, IN_A_CELL)

    rows = below[:: len(below) // 20 + 1] + below[-1:]
    if len(header.voltages) == len(header.currents) >= FEWEST_IN_A_SWEEP:
        tried = [points for row in rows if (points := spread(row)) and np.isfinite(points[0]).any()]
        swept = sum(is_swept(voltage) for voltage, _ in tried)
        return (spread, header) if swept > len(tried) / 3 else None
    # Other voltages and currents may stand beside the lists, as single numbers.
    long = {i for row in rows for i, cell in enumerate(row.cells) if _LIST.search(cell[:500])}
    names = [name if i in long else "" for i, name in enumerate(header.names)]
    if not long or not (lists := describe(names, sheet.options)).has_both_axes:
        return None
    if len(lists.axes) > 2:
        cause = f"{listed([names[i] for i in lists.axes])} are all lists."
        raise UnreadableError(f"{cause} Choose with --voltage-column and --current-column.")
    return in_lists, replace(header, voltages=lists.voltages, currents=lists.currents)


def _listed(cell: str) -> list[str]:
    text = _WRAPPING.sub("", cell).replace("'", "").strip()
    separator = next((mark for mark in ";|" if mark in text), None)
    if not separator and "," in text and ("." in text or ", " in text or " " not in text):
        separator = ","  # otherwise the commas are decimal ones
    return text.strip(",;|").split(separator) if text else []


def points_in(voltages: list[str], currents: list[str], notation: Notation) -> Points | None:
    voltage, current = notation.array(voltages), notation.array(currents)
    if voltage is None or current is None or voltage.size != current.size:
        return None
    return voltage, current


def sweeps_in_records(sheet: Sheet, names: Row, unpack: Unpack, header: Header) -> Iterator[Sweep]:
    """A sweep for each row below `names`. Rows without points, as at night, are counted."""
    stated = shared(facts_in(row for row in sheet.head if row.line < names.line))
    clocks, dated = header.clocks, [i for i, name in enumerate(header.names) if _DATED.search(name)]
    labels = header.columns_of(Quantity.LABEL) + dated + header.columns_of(Quantity.SERIAL)
    last = [row for row in sheet.head if row.line > names.line and row.cells][-3:]
    labels.sort(key=lambda column: len({row.cell(column) for row in last}) == 1)  # it names none
    labels = columns_called(sheet.options.curve_column or "", header.names) + labels
    stating, empty, found = header.columns_of(*FACTS, *KEY_POINTS), 0, False
    for row in (row for row in sheet.rows if row.line > names.line and row.cells):
        if all(cell.strip("-–") in _LOGGER_WORDS or unit_in(cell) for cell in row.cells):
            header = header.with_units(row)
            continue
        label, points = row.cell(labels[0]) if labels else "", unpack(row)
        if points and np.isfinite(points[0] + points[1]).any():
            found = True
            columns = [(header.meanings[i], [row.cell(i)]) for i in stating]
            facts = stated | facts_of_columns(columns, sheet) | times_in_row(row, clocks, sheet)
            axes = header.voltages, header.currents
            voltage, current = (header.meanings[axis[0]] if axis else Meaning() for axis in axes)
            if current.role == "corrected":
                facts = as_corrected(facts, current.at_stc, sheet)
            yield Sweep(*points, label, facts, (voltage.unit, current.unit), not header.guessed)
        elif points:
            empty += 1
        elif not row.is_summary() and row.text != names.text:
            cause = f"line {row.line} holds something other than pairs of voltage and current."
            yield Sweep(label=label, problem=f"{cause} Export the curve again.")
    if empty:
        sheet.warn(f"rows without a sweep, as a logger's at night, are left out: {empty}.")
    if not found:
        raise UnreadableError("none of its rows holds a sweep.")
