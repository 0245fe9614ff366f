"""Finding voltage and current among numbers that have no names, or none that we know."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, groupby, pairwise

import numpy as np

from pvtriage.iv.readers.numbers import typed_unit
from pvtriage.iv.readers.options import NoCurveError, UnreadableError
from pvtriage.iv.readers.sheets import Row, Sheet
from pvtriage.iv.readers.sweeps import FEWEST_IN_A_SWEEP, height, is_curve, is_power, is_swept
from pvtriage.iv.readers.tables.header import Header, describe, missing_column

Columns = dict[int, np.ndarray]
_MOST_COLUMNS = 12  # that are tried in pairs


def column_values(rows: Sequence[Row], column: int, sheet: Sheet) -> np.ndarray:
    """A column's numbers, with NaN for all else."""
    cells = [row.cell(column) for row in rows]
    values = sheet.notation.array(cells)
    return np.array([*map(sheet.notation.number, cells)], float) if values is None else values


def header_by_numbers(above: Row, rows: Sequence[Row], sheet: Sheet) -> Header:
    """`above` is the last line before `rows`, and may hold some of their names."""
    width, options = max(len(row.cells) for row in rows), sheet.options
    is_note = any(re.search(r"(^|[:=;,])\s*-?\d", cell) for cell in above.cells)
    named = len(above.cells) == width and not is_note
    units = [typed_unit(rows[0].cell(column)) for column in range(width)]
    header = describe(above.cells if named else units, options)
    if header.has_both_axes:
        return header
    check_commas(rows, 0)
    columns = {i: column_values(rows, i, sheet) for i in range(min(width, 1000))}
    columns = {i: v for i, v in columns.items() if np.isfinite(v).sum() > min(len(rows) / 2, 9)}
    chosen = options.voltage_column or options.current_column
    if chosen and not named and len(other := list(columns.keys() - set(header.axes))) == 1:
        return replace(header, voltages=header.voltages or other, currents=header.currents or other)
    # Names that we know to be something else rule out a guess.
    pairs = [] if chosen or any(header.meanings[i].quantity for i in columns) else _pairs(columns)
    if not pairs:
        raise missing_column(header, options)
    # Two bare columns are what a tracer writes; anything else has to look like a curve.
    first, second = (columns[column] for column in pairs[0])
    bare = not named and width == 2 and len(sheet.book) == 1 and not sheet.name
    if not is_curve(first, second) and not (bare and _may_be_a_failed_sweep(first, second)):
        raise NoCurveError(
            f"the numbers from line {rows[0].line} on have no known names, and trace no I-V curve. "
            "If they are one, give --voltage-column and --current-column."
        )
    if named or pairs != [(0, 1)]:
        taken = f"columns {pairs[0][0] + 1} and {pairs[0][1] + 1} are taken as the curve"
        sheet.warn(f"no known column names: {taken} (--voltage-column, --current-column).")
    voltages, currents = map(list, zip(*pairs, strict=True))
    return replace(header, voltages=voltages, currents=currents, guessed=True)


def check_commas(rows: Sequence[Row], names: int) -> None:
    """Decimal commas between separating commas would pass for twice as many whole numbers."""
    wide = [row for row in rows[:200] if len(row.cells) > max(names, 3) and "," in row.text]
    cut = [row for row in wide if all(cell.lstrip("-").isdigit() for cell in row.cells[-4:])]
    leading_zero = any(cell[0] == "0" and len(cell) > 1 for row in cut for cell in row.cells[-4:])
    if len(cut) > len(rows[:200]) / 2 and (names or leading_zero):
        raise UnreadableError(
            f'line {cut[0].line}, "{cut[0].text[:40]}": commas seem to mark both decimals and '
            "columns. Export it with semicolons."
        )


def pair_with_product(power: np.ndarray, columns: Columns) -> tuple[int, int] | None:
    """The two columns that trace a curve and multiply to `power`."""
    others = [i for i, values in columns.items() if values is not power][:_MOST_COLUMNS]
    for first, second in combinations(others, 2):
        pair = columns[first], columns[second]
        if is_power(power, pair[0] * pair[1]) and is_curve(*pair):
            return first, second
    return None


def _pairs(columns: Columns) -> list[tuple[int, int]]:
    if len(columns) == 2:
        return [(min(columns), max(columns))]
    varying = {i: v for i, v in columns.items() if np.nanstd(v) > 0.1 * np.nanmean(np.abs(v))}
    for power in list(varying.values())[:_MOST_COLUMNS]:
        sizes = np.abs(power[np.isfinite(power)])
        has_hump = max(sizes[0], sizes[-1]) <= 0.9 * sizes.max()  # V is I times R, but has none
        if has_hump and (pair := pair_with_product(power, varying)):
            return [pair]
    measured = [i for i, values in varying.items() if not _counts(values)]
    if (
        len(measured) == 3
        and np.ptp(np.diff(varying[measured[0]])) < height(varying[measured[0]]) / 100
    ):
        measured = measured[1:]  # a clock, if what is left is a curve
    pairs = list(zip(measured[::2], measured[1::2], strict=False))
    curves = len(pairs) == 1 or all(is_curve(varying[v], varying[i]) for v, i in pairs)
    return pairs if len(measured) % 2 == 0 and curves else []


def _counts(values: np.ndarray) -> bool:
    """Whether the values count up, as a row's or a curve's number does."""
    return bool(np.nansum(values % 1) == 0 and np.isin(np.diff(values), (0, 1)).mean() > 0.9)


def _may_be_a_failed_sweep(first: np.ndarray, second: np.ndarray) -> bool:
    """Too few points to tell, one series that stands still, or a part of a curve."""
    known = np.isfinite(first + second)
    pair = np.abs([first[known], second[known]])
    if known.sum() < FEWEST_IN_A_SWEEP or any(np.ptp(v) <= 0.25 * height(v) for v in pair):
        return True
    return np.corrcoef(pair)[0, 1] < -0.3 or is_swept(first) != is_swept(second)


def problems_in_notes(notes: list[Row], sheet: Sheet) -> Iterator[str]:
    """Complaints about numbers that no table took, so that no curve is lost without a word."""

    def is_numeric(row: Row) -> bool:
        return sum(map(sheet.notation.is_value, row.cells)) >= max(2, 0.6 * len(row.cells))

    for numeric, run in groupby(notes if len(notes) > 1 else [], key=is_numeric):
        rows = list(run)
        if numeric and len(rows) > 1 and sum(len(r.cells) for r in rows) >= 2 * FEWEST_IN_A_SWEEP:
            table = np.array([column_values(rows, i, sheet) for i in range(len(rows[0].cells))])
            pairs = [*combinations(table[:_MOST_COLUMNS], 2), *pairwise(table.T[:_MOST_COLUMNS])]
            lines = f"lines {rows[0].line} to {rows[-1].line}"
            if any(is_curve(*pair) for pair in pairs):
                yield f"{lines} look like another curve. Give them a header, or remove them."
            else:
                sheet.warn(f"the numbers of {lines} trace no curve: left out.")
