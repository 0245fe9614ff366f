"""Tables with a whole sweep in each row: packed into cells, or spread over V1…Vn, I1…In."""

import re
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from pvtriage.iv.readers.facts import FACTS, facts_in, facts_of_columns
from pvtriage.iv.readers.header import Header, columns_called, describe
from pvtriage.iv.readers.names import Quantity, unit_in
from pvtriage.iv.readers.numbers import Notation
from pvtriage.iv.readers.sheets import NO_ROW, Row, Sheet
from pvtriage.iv.readers.sweeps import FEWEST_IN_A_SWEEP, Reading, Sweep, is_swept, unit_factor

Unpack = Callable[[Row], tuple[list[str], list[str]]]

_PACKED = re.compile(r"([VUI])\*[VUI]#", re.IGNORECASE)  # SunsVoc and ddiv: V*I#v*i#v*i…
_ROWS_TRIED = 8


def sweeps_in_records(sheet: Sheet, reading: Reading) -> Iterator[Sweep] | None:
    """None if the sheet has another layout."""
    filled = [row for row in sheet.head[:200] if row.cells]
    for index, row in enumerate(filled):
        if any(_PACKED.match(cell) for cell in row.cells):
            above = [NO_ROW, *filled[:index]]
            names = above[-2] if index > 1 and _holds_units(above[-1]) else above[-1]
            column = next(i for i, cell in enumerate(row.cells) if _PACKED.match(cell))
            return _sweeps(sheet, names, partial(_packed, column), reading)
        if len(row.cells) > 1 and not any(map(reading.notation.is_value, row.cells[-2:])):
            below = filled[index + 1 : index + _ROWS_TRIED]
            if unpack := _by_names(describe(row.cells, reading), below, reading.notation):
                return _sweeps(sheet, row, unpack, reading)
    return None


def _holds_units(row: Row) -> bool:
    return all(unit_in(cell) or not cell.strip("-–") for cell in row.cells)


def _by_names(header: Header, below: list[Row], notation: Notation) -> Unpack | None:
    voltages, currents = header.voltages, header.currents

    def spread(row: Row) -> tuple[list[str], list[str]]:
        return [row.cell(i) for i in voltages], [row.cell(i) for i in currents]

    def in_lists(row: Row) -> tuple[list[str], list[str]]:
        return _listed(row.cell(voltages[0])), _listed(row.cell(currents[0]))

    if len(voltages) == len(currents) == 1:
        unpack = in_lists
    elif len(voltages) == len(currents) >= FEWEST_IN_A_SWEEP:
        unpack = spread
    else:
        return None
    tried = (notation.array(unpack(row)[0]) for row in below)
    swept = [values is not None and is_swept(values) for values in tried]
    return unpack if swept and sum(swept) >= len(swept) / 2 else None


def _packed(column: int, row: Row) -> tuple[list[str], list[str]]:
    cell = row.cell(column)
    start = _PACKED.match(cell)
    cells = re.split("[#*]", cell[4:].rstrip("#")) if start else []
    first, second = cells[::2], cells[1::2]
    return (second, first) if start and start[1] in "Ii" else (first, second)


def _listed(cell: str) -> list[str]:
    text = cell.strip("[](){} ")
    separator = next((mark for mark in (";", "|", ", ", " ", ",") if mark in text), ",")
    return [item.strip() for item in text.split(separator) if item]


def _sweeps(sheet: Sheet, names: Row, unpack: Unpack, reading: Reading) -> Iterator[Sweep]:
    header = describe(names.cells, reading)
    stated = facts_in([row.text for row in sheet.head if row.line < names.line])
    label_column = _label_column(header, reading)
    # What a program packed into a cell keeps its own decimal mark, whatever the sheet's.
    notation = reading.notation if len(header.voltages) > 1 else Notation()
    factors: list[float] = []
    for row in sheet.rows:
        is_note = len(row.cells) == 1 < len(names.cells) or row.text == names.text
        if row.line <= names.line or is_note or row.is_summary():
            continue
        if _holds_units(row):
            header = header.with_units(row)
            continue
        label = "" if label_column is None else row.cell(label_column)
        voltage, current = map(notation.array, unpack(row))
        if voltage is None or current is None or not 0 < voltage.size == current.size:
            cause = f"line {row.line} holds something other than pairs of voltage and current."
            yield Sweep(label=label, problem=f"{cause} Export the curve again.")
            continue
        factors = factors or [
            _factor(Quantity.VOLTAGE, header, header.voltages, voltage, reading),
            _factor(Quantity.CURRENT, header, header.currents, current, reading),
        ]
        columns = [(header.meanings[i], [row.cell(i)]) for i in header.columns_of(*FACTS)]
        facts = stated | facts_of_columns(columns, reading.notation, reading.warn)
        yield Sweep(voltage * factors[0], current * factors[1], label, facts)


def _factor(
    quantity: Quantity, header: Header, columns: list[int], values: np.ndarray, reading: Reading
) -> float:
    unit = header.meanings[columns[0]].unit if columns else None
    return unit_factor(quantity, unit, values, reading)


def _label_column(header: Header, reading: Reading) -> int | None:
    chosen = columns_called(reading.options.curve_column or "", header.names)
    clocks = [
        i
        for i, name in enumerate(header.names)
        if re.search("tmst|time|date|fecha|datum|zeit", name, re.IGNORECASE)
    ]
    ranked = (
        chosen + header.columns_of(Quantity.LABEL) + clocks + header.columns_of(Quantity.SERIAL)
    )
    return ranked[0] if ranked else None
