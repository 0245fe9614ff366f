"""Tables with a whole sweep in each row: packed into cells, or spread over many of them."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, pairwise

import numpy as np

from pvtriage.iv.readers.facts import FACTS, KEY_POINTS, facts_in, facts_of_columns, shared
from pvtriage.iv.readers.header import Header, columns_called, describe
from pvtriage.iv.readers.names import Quantity, unit_in
from pvtriage.iv.readers.numbers import Notation
from pvtriage.iv.readers.sheets import NO_ROW, Row, Sheet
from pvtriage.iv.readers.sweeps import (
    FEWEST_IN_A_SWEEP,
    Reading,
    Sweep,
    height,
    is_curve,
    is_power,
    is_swept,
    unit_factor,
    voltage_comes_first,
)

Points = tuple[np.ndarray, np.ndarray]
Unpack = Callable[[Row], Points | None]  # None if the row holds anything else

_PACKED = re.compile(r"([VUI])\*[VUI]#", re.IGNORECASE)  # SunsVoc and ddiv: V*I#v*i#v*i…
_WRAPPING = re.compile(r"(?:[a-z][\w.]*)?\(|[\[\]){}]")  # [1 2], c(1, 2), [np.float64(1), …]
_ROWS_TRIED = 8
_ROWS_SIZED = 100  # for the units, which the first sweep of a day would be too dark to show
# What a program packed into a cell keeps its own decimal mark, whatever the sheet's.
_IN_A_CELL = Notation()


def sweeps_in_records(sheet: Sheet, reading: Reading) -> Iterator[Sweep] | None:
    """None if the sheet has another layout."""
    filled = [row for row in sheet.head if row.cells]
    for index, row in enumerate(filled[:200]):
        if any(_PACKED.match(cell) for cell in row.cells):
            above = [NO_ROW, *filled[:index]]
            names = above[-2] if index > 1 and _holds_units(above[-1]) else above[-1]
            column = next(i for i, cell in enumerate(row.cells) if _PACKED.match(cell))
            return _sweeps(sheet, names, partial(_packed, column), reading)
        if len(row.cells) < 2 or (index > 20 and reading.notation.is_value(row.cells[-1])):
            continue
        below = filled[index + 1 :]
        if reading.notation.is_value(row.cells[-1]):
            unpack = _under_voltages(row, below, reading.notation)
        else:
            header = describe(row.cells, reading)
            unpack = _by_names(header, below, reading.notation) or _after_names(row, below, reading)
        if unpack:
            return _sweeps(sheet, row, unpack, reading)
    return None


def _holds_units(row: Row) -> bool:
    return all(unit_in(cell) or not cell.strip("-–") for cell in row.cells)


def _has_numbers(row: Row) -> bool:
    return bool(re.search(r"(?<![\w^-])-?\d", row.text))


def _points(voltages: list[str], currents: list[str], notation: Notation) -> Points | None:
    voltage, current = notation.array(voltages), notation.array(currents)
    if voltage is None or current is None or not 0 < voltage.size == current.size:
        return None
    return voltage, current


def _packed(column: int, row: Row) -> Points | None:
    cell = row.cell(column)
    start = _PACKED.match(cell)
    cells = re.split("[#*]", cell[4:].rstrip("#")) if start else []
    first, second = cells[::2], cells[1::2]
    return _points(
        *((second, first) if start and start[1] in "Ii" else (first, second)), _IN_A_CELL
    )


def _by_names(header: Header, below: list[Row], notation: Notation) -> Unpack | None:
    """A list of voltages and a list of currents, or the columns V1…Vn and I1…In."""
    voltages, currents = header.voltages, header.currents

    def spread(row: Row) -> Points | None:
        return _points([row.cell(i) for i in voltages], [row.cell(i) for i in currents], notation)

    def in_lists(row: Row) -> Points | None:
        return _points(_listed(row.cell(voltages[0])), _listed(row.cell(currents[0])), _IN_A_CELL)

    if len(voltages) == len(currents) == 1:
        unpack = in_lists
    elif len(voltages) == len(currents) >= FEWEST_IN_A_SWEEP:
        unpack = spread
    else:
        return None
    tried = [unpack(row) for row in below[:_ROWS_TRIED]]
    # No other layout has a list in a cell, whatever its numbers.
    fitting = sum(
        points is not None
        and (points[0].size >= FEWEST_IN_A_SWEEP if unpack is in_lists else is_swept(points[0]))
        for points in tried
    )
    return unpack if tried and fitting >= len(tried) / 2 else None


def _listed(cell: str) -> list[str]:
    text = _WRAPPING.sub("", cell).strip()
    separator = next((mark for mark in (";", "|", ", ", " ", ",") if mark in text), ",")
    return [item.strip() for item in text.split(separator) if item]


def _after_names(names: Row, below: list[Row], reading: Reading) -> Unpack | None:
    """The points follow the named cells, the last of which may count them, as in NREL's files."""
    start, notation = len(names.cells), reading.notation

    def is_counted(row: Row) -> bool:
        return notation.number(row.cell(start - 1)) == (len(row.cells) - start) / 2

    counted = any(map(is_counted, below[:_ROWS_TRIED]))

    def numbers(row: Row) -> np.ndarray | None:
        pairs, odd = divmod(len(row.cells) - start, 2)
        whole = pairs > 0 and is_counted(row) if counted else pairs >= FEWEST_IN_A_SWEEP and not odd
        return notation.array(row.cells[start:]) if whole else None

    def halves(values: np.ndarray) -> Points:
        return values[: values.size // 2], values[values.size // 2 :]

    def in_turns(values: np.ndarray) -> Points:
        return values[::2], values[1::2]

    if not counted and (not below or numbers(below[0]) is None):
        return None
    tried = [values for row in below[:_ROWS_SIZED] if (values := numbers(row)) is not None]
    for part in (in_turns, halves):
        curves = [points for points in map(part, tried) if is_curve(*points)]
        if len(curves) > len(tried) * (0.3 if counted else 0.7):
            break
    else:
        return None
    in_order = voltage_comes_first(*max(curves, key=lambda points: height(points[0] * points[1])))

    def unpack(row: Row) -> Points | None:
        if (values := numbers(row)) is None:
            return None
        first, second = part(values)
        return (first, second) if in_order else (second, first)

    return unpack


def _under_voltages(names: Row, below: list[Row], notation: Notation) -> Unpack | None:
    """The header's cells are the voltages, and each row has the currents, as in NIST's files."""
    start = max(
        (i + 1 for i, cell in enumerate(names.cells) if not notation.is_value(cell)), default=0
    )
    voltages, voltage = names.cells[start:], notation.array(names.cells[start:])
    if voltage is None or not is_swept(voltage):
        return None

    def unpack(row: Row) -> Points | None:
        points = _points(voltages, [row.cell(i) for i in range(start, len(names.cells))], notation)
        if points is None or len(row.cells) > len(names.cells):
            return None
        known = np.flatnonzero(np.isfinite(points[1]))
        inside = slice(known[0], known[-1] + 1) if known.size else slice(0)
        return voltage[inside], points[1][inside]

    # In other layouts, further voltages or the power follow a row of currents.
    rows = [points for row in below[:_ROWS_SIZED] if (points := unpack(row)) and points[0].size > 2]
    same_size = ((a, b) for a, b in pairwise(rows) if a[1].size == b[1].size)
    if any(is_power(second[1], first[0] * first[1]) for first, second in same_size):
        return None
    if any(is_swept(current) and _rises_with(volts, current) for volts, current in rows):
        return None
    dated = bool(start and re.match(r"\d", below[0].cell(0))) if below else False
    return unpack if sum(is_curve(*points) for points in rows) > (not dated) else None


def _rises_with(voltage: np.ndarray, values: np.ndarray) -> bool:
    known = np.isfinite(values)
    return bool(np.corrcoef(np.abs(voltage[known]), np.abs(values[known]))[0, 1] > 0.9)


def _sweeps(sheet: Sheet, names: Row, unpack: Unpack, reading: Reading) -> Iterator[Sweep]:
    header = describe(names.cells, reading)
    stated = shared(facts_in([row.text for row in sheet.head if row.line < names.line]))
    label_column = _label_column(header, reading)
    factors: list[float] = []
    for row in sheet.rows:
        is_note = len(row.cells) == 1 < len(names.cells) or row.text == names.text
        if row.line <= names.line or is_note or row.is_summary():
            continue
        if _holds_units(row) or not (factors or _has_numbers(row)):  # the header goes on
            header = header.with_units(row)
            continue
        label = "" if label_column is None else row.cell(label_column)
        if (points := unpack(row)) is None:
            cause = f"line {row.line} holds something other than pairs of voltage and current."
            yield Sweep(label=label, problem=f"{cause} Export the curve again.")
            continue
        if not factors:
            ahead = [each for each in sheet.head if each.line > row.line]
            sized = filter(None, map(unpack, ahead[:: len(ahead) // _ROWS_SIZED + 1]))
            factors = _factors(header, list(chain([points], sized)), reading)
        stating = header.columns_of(*FACTS, *KEY_POINTS)
        columns = [(header.meanings[i], [row.cell(i)]) for i in stating]
        facts = stated | facts_of_columns(columns, reading.notation, reading.warn)
        yield Sweep(points[0] * factors[0], points[1] * factors[1], label, facts)


def _factors(header: Header, sample: list[Points], reading: Reading) -> list[float]:
    axes = (Quantity.VOLTAGE, header.voltages), (Quantity.CURRENT, header.currents)
    return [
        unit_factor(
            quantity,
            header.meanings[columns[0]].unit if columns else None,
            np.concatenate(series),
            reading,
        )
        for (quantity, columns), series in zip(axes, zip(*sample, strict=True), strict=True)
    ]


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
