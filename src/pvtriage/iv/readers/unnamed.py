"""Finding voltage and current in a table whose columns have no names, or none that we know."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from pvtriage.iv.readers.header import Header, describe, missing_column
from pvtriage.iv.readers.numbers import typed_unit
from pvtriage.iv.readers.options import NoCurveError, UnreadableError
from pvtriage.iv.readers.sheets import Row
from pvtriage.iv.readers.sweeps import (
    FEWEST_IN_A_SWEEP,
    Reading,
    column_values,
    height,
    is_curve,
    is_power,
    is_swept,
    voltage_comes_first,
)

Columns = dict[int, np.ndarray]


def header_by_numbers(above: Row, rows: Sequence[Row], reading: Reading) -> Header:
    """`above` is the last line before `rows`, and may hold some of their names."""
    width = max(len(row.cells) for row in rows)
    is_note = re.search(r"(^|[:=;,])\s*-?\d", above.text) or any(
        map(reading.notation.is_value, above.cells)
    )
    named = len(above.cells) == width and not is_note
    units = [typed_unit(rows[0].cell(column)) for column in range(width)]
    header = describe(above.cells if named else units, reading)
    if header.voltages and header.currents and header.voltages != header.currents:
        return header
    check_commas(rows, 0)
    options = reading.options
    columns = {column: column_values(rows, column, reading) for column in range(width)}
    columns = {
        i: values
        for i, values in columns.items()
        if np.isfinite(values).sum() > min(len(rows) / 2, 9)
    }
    if (options.voltage_column or options.current_column) and not named and len(columns) == 2:
        other = sorted(columns.keys() - {*header.voltages, *header.currents})
        if len(other) == 1:
            return replace(
                header, voltages=header.voltages or other, currents=header.currents or other
            )
    # Names that we know to be something else rule out a guess.
    known = any(header.meanings[column].quantity for column in columns)
    pairs = [] if known or options.voltage_column or options.current_column else _pairs(columns)
    if not pairs:
        raise missing_column(header, reading)
    # Two bare columns are what a tracer writes; anything else has to look like a curve.
    first, second = (columns[column] for column in pairs[0])
    bare = not named and width == 2 and not reading.among_sheets
    if not is_curve(first, second) and not (bare and _may_be_a_failed_sweep(first, second)):
        raise NoCurveError(
            f"the numbers from line {rows[0].line} on have no known names, and trace no I-V curve. "
            "If they are one, give --voltage-column and --current-column."
        )
    voltages, currents = map(list, zip(*pairs, strict=True))
    if not voltage_comes_first(columns[voltages[0]], columns[currents[0]]):
        voltages, currents = currents, voltages
    if named or (voltages, currents) != ([0], [1]):
        reading.warn(
            f"no known column names: column {voltages[0] + 1} is taken as voltage and column "
            f"{currents[0] + 1} as current (--voltage-column, --current-column)."
        )
    return replace(header, voltages=voltages, currents=currents, guessed=True)


def check_commas(rows: Sequence[Row], names: int) -> None:
    """Decimal commas between separating commas would pass for twice as many whole numbers."""
    cut = [
        row
        for row in rows[:200]
        if len(row.cells) > max(names, 3)
        and "," in row.text
        and all(cell.lstrip("-").isdigit() for cell in row.cells[-4:])
    ]
    leading_zero = any(cell[0] == "0" and len(cell) > 1 for row in cut for cell in row.cells[-4:])
    if len(cut) > len(rows[:200]) / 2 and (names or leading_zero):
        raise UnreadableError(
            f'line {cut[0].line}, "{cut[0].text[:40]}": commas seem to mark both decimals and '
            "columns. Export it with semicolons."
        )


def _pairs(columns: Columns) -> list[tuple[int, int]]:
    if len(columns) == 2:
        return [(min(columns), max(columns))]
    varying = {
        i: values
        for i, values in columns.items()
        if np.nanstd(values) > 0.1 * np.nanmean(np.abs(values))
    }
    for first, second in combinations(list(varying)[:8], 2):
        product = np.abs(varying[first] * varying[second])
        if len(varying) <= 8 and any(
            _is_power(varying[i], product) for i in varying.keys() - {first, second}
        ):
            return [(first, second)]
    # Row counters and curve numbers are whole.
    measured = [i for i, values in varying.items() if np.nansum(values % 1) > 0]
    if len(measured) < 2:
        measured = [i for i, values in varying.items() if not _counts(values)]
    if len(measured) == 3 and _ticks(varying[measured[0]]):
        measured = measured[1:]  # a clock, if what is left is a curve
    elif len(measured) == 2:
        return [(measured[0], measured[1])]
    pairs = list(zip(measured[::2], measured[1::2], strict=False))
    curves = all(is_curve(varying[first], varying[second]) for first, second in pairs)
    return pairs if len(measured) % 2 == 0 and curves else []


def _is_power(values: np.ndarray, product: np.ndarray) -> bool:
    """V is I times R too, but has no hump."""
    sizes = np.abs(values[np.isfinite(values)])
    return max(sizes[0], sizes[-1]) <= 0.9 * sizes.max() and is_power(values, product)


def _may_be_a_failed_sweep(first: np.ndarray, second: np.ndarray) -> bool:
    """Too few points to tell, one series that stands still, or a part of a curve."""
    known = np.isfinite(first + second)
    first, second = first[known], second[known]
    if first.size < FEWEST_IN_A_SWEEP:
        return True
    still = any(np.ptp(values) <= 0.25 * height(values) for values in (first, second))
    return (
        still
        or np.corrcoef(np.abs(first), np.abs(second))[0, 1] < -0.3
        or is_swept(first) != is_swept(second)
    )


def _counts(values: np.ndarray) -> bool:
    steps = np.diff(values[np.isfinite(values)])
    return bool(steps.size and np.mean((steps == 1) | (steps == 0)) > 0.9)


def _ticks(values: np.ndarray) -> bool:
    steps = np.diff(values[np.isfinite(values)])
    return bool(steps.size and steps.min() >= 0 and steps.std() < 0.2 * steps.mean())
