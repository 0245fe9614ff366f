"""Which columns of a table hold what: by their names, by the user's word, or by their numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from pvtriage.iv.readers.facts import FACTS
from pvtriage.iv.readers.names import Meaning, Quantity, fold, meaning_of, unit_in
from pvtriage.iv.readers.options import NoCurveError, UnreadableError
from pvtriage.iv.readers.sheets import Row
from pvtriage.iv.readers.sweeps import Reading, is_swept, voltage_comes_first

_AXES = (Quantity.VOLTAGE, Quantity.CURRENT)


@dataclass(frozen=True)
class Header:
    names: list[str]
    meanings: list[Meaning]
    voltages: list[int]
    currents: list[int]

    def columns_of(self, *quantities: Quantity | None) -> list[int]:
        return [i for i, meaning in enumerate(self.meanings) if meaning.quantity in quantities]

    def with_units(self, row: Row) -> "Header | None":
        """This header with the units from the row below it, if that row holds units."""
        units = [unit_in(row.cell(column)) for column in range(len(self.names))]
        if not any(units[column] for column in self.voltages + self.currents):
            return None
        meanings = [
            meaning if unit is None
            else replace(meaning, unit=unit) if meaning.quantity in (*_AXES, *FACTS)
            else meaning_of(f"{name} ({row.cell(column)})")
            for column, (name, meaning, unit) in enumerate(zip(self.names, self.meanings, units, strict=True))
        ]  # fmt: skip
        return replace(self, meanings=meanings)


def header_in(row: Row, reading: Reading) -> Header | None:
    """The header, if the row names a voltage and a current."""
    chosen = (reading.options.voltage_column, reading.options.current_column)
    header = describe(row.cells, reading)
    if not header.voltages or not header.currents or header.voltages == header.currents:
        return None
    names = [row.cell(column) for column in header.voltages + header.currents]
    if any(reading.notation.number(name) is not None for name in names):
        return None
    # "Voltage, 40, Current, 9" states values, and "Serial, A-17" is no header by position.
    if any(reading.notation.is_value(row.cell(column + 1)) for column in header.voltages):
        return None
    if all(choice and choice.isdigit() for choice in chosen):
        return header if any(meaning_of(name).quantity in _AXES for name in names) else None
    return None if any(re.search(r"[:=]\s*-?\d", name) for name in names) else header


def describe(names: list[str], reading: Reading) -> Header:
    meanings = [meaning_of(name) for name in names]
    if any(meaning.quantity == Quantity.IRRADIANCE for meaning in meanings):
        # Beside G, a capital T is the temperature; alone it may be time.
        meanings = [
            Meaning(Quantity.TEMPERATURE, rank=1) if name == "T" else meaning
            for name, meaning in zip(names, meanings, strict=True)
        ]
    voltages = _columns(Quantity.VOLTAGE, reading.options.voltage_column, names, meanings)
    currents = _columns(Quantity.CURRENT, reading.options.current_column, names, meanings)
    return Header(names, meanings, voltages, currents)


def columns_called(choice: str, names: list[str]) -> list[int]:
    for same in (str.strip, fold, lambda name: fold(re.sub(r"[(\[].*", "", name))):
        if found := [i for i, name in enumerate(names) if same(name) == same(choice) != ""]:
            return found
    return [int(choice) - 1] if choice.isdecimal() and 0 < int(choice) <= len(names) else []


def _columns(
    quantity: Quantity, choice: str | None, names: list[str], meanings: list[Meaning]
) -> list[int]:
    if choice:
        return columns_called(choice, names)
    found = [i for i, meaning in enumerate(meanings) if meaning.quantity == quantity]
    if len(found) > 1 and names[0] == "i" and "i" not in names[1:]:
        found = [i for i in found if i]  # a row counter
    best = max((meanings[i].rank for i in found), default=0)
    found = [i for i in found if meanings[i].rank == best]
    if len(found) == 2 and len({meanings[i].unit for i in found} - {None}) == 2:
        return found[:1]  # once in A and once in mA
    return found


def header_by_numbers(above: Row | None, rows: Sequence[Row], reading: Reading) -> Header:
    """The header of a table whose columns have no names, or none that we know."""
    width = max(len(row.cells) for row in rows)
    named = (
        above is not None
        and len(above.cells) == width
        and not any(map(reading.notation.is_value, above.cells))
    )
    header = describe(above.cells if above and named else [""] * width, reading)
    if header.voltages and header.currents and header.voltages != header.currents:
        return header
    columns = {
        column: values
        for column in range(width)
        if np.isfinite(values := column_values(rows, column, reading)).sum() > min(len(rows) / 2, 9)
    }
    options = reading.options
    if (
        options.voltage_column
        or options.current_column
        or (
            named
            and any(
                m.quantity in (*_AXES, *FACTS, Quantity.OTHER, Quantity.LABEL)
                for m in header.meanings
            )
        )
    ):
        return _completed(header, columns, reading)
    pairs = _likely_pairs(columns)
    if not pairs:
        raise missing_column(header, reading)
    first, second = zip(*pairs, strict=True)
    if not voltage_comes_first(columns[first[0]], columns[second[0]]):
        first, second = second, first
    if named or width > 2 or first[0] > second[0]:
        reading.warn(
            f"no known column names: column {first[0] + 1} is taken as voltage and column {second[0] + 1} as current."
        )
    return replace(header, voltages=list(first), currents=list(second))


def _completed(header: Header, columns: dict[int, np.ndarray], reading: Reading) -> Header:
    """With one axis known, one unknown column of numbers left can only be the other."""
    rest = [
        column
        for column in header.columns_of(None)
        if column in columns and column not in header.voltages + header.currents
    ]
    rest = [column for column in rest if not _counts(columns[column])]
    if len(rest) == 1 and len(columns) == 2 and not header.names[rest[0]]:
        if header.voltages and not reading.options.current_column:
            return replace(header, currents=rest)
        if header.currents and not reading.options.voltage_column:
            return replace(header, voltages=rest)
    raise missing_column(header, reading)


def missing_column(header: Header, reading: Reading) -> UnreadableError:
    if not any(header.names):
        return UnreadableError(
            f"{len(header.names)} columns without names, and no two stand out as voltage and current. "
            "Give their positions with --voltage-column and --current-column."
        )
    if header.voltages and header.voltages == header.currents:
        return UnreadableError("--voltage-column and --current-column name the same column.")
    absent = [
        axis
        for axis, found in zip(_AXES, (header.voltages, header.currents), strict=True)
        if not found
    ]
    asked = [f'"{name}"' for axis in absent if (name := getattr(reading.options, f"{axis}_column"))]
    kind = NoCurveError if len(absent) == 2 else UnreadableError
    return kind(
        f"no {' or '.join(absent)} column{' called ' + ' or '.join(asked) if asked else ''} among {listed(header.names)}. "
        f"Name {'them' if len(absent) == 2 else 'it'} with {' and '.join(f'--{axis}-column' for axis in absent)}."
    )


def listed(names: Sequence[str]) -> str:
    return ", ".join(f'"{name[:40]}"' for name in names[:12]) + (", …" if len(names) > 12 else "")


def column_values(rows: Sequence[Row], column: int, reading: Reading) -> np.ndarray:
    """A column's numbers, with NaN for all else."""
    cells = [row.cell(column) for row in rows]
    values = reading.notation.array(cells)
    return (
        np.array([reading.notation.number(cell) for cell in cells], dtype=float)
        if values is None
        else values
    )


def _likely_pairs(columns: dict[int, np.ndarray]) -> list[tuple[int, int]]:
    if len(columns) == 2:
        return [(min(columns), max(columns))]
    varying = {
        column: values
        for column, values in columns.items()
        if np.nanstd(values) > 0.1 * np.nanmean(np.abs(values))
    }
    if len(varying) <= 8:
        for first, second in combinations(varying, 2):
            product = np.abs(varying[first] * varying[second])
            if any(
                _is_multiple(varying[other], product) for other in varying.keys() - {first, second}
            ):
                return [(first, second)]
    # Row counters and curve numbers are whole; clocks tick evenly, though so may the voltage.
    measured = [column for column, values in varying.items() if np.nansum(values % 1) > 0]
    if len(measured) < 2:
        measured = [column for column, values in varying.items() if not _counts(values)]
    if len(measured) == 2:
        return [(measured[0], measured[1])]
    pairs = list(zip(measured[::2], measured[1::2], strict=False))
    opposed = all(
        is_swept(varying[a]) | is_swept(varying[b]) and _opposed(varying[a], varying[b])
        for a, b in pairs
    )
    return pairs if len(measured) % 2 == 0 and opposed else []


def _is_multiple(power: np.ndarray, product: np.ndarray) -> bool:
    """Whether one column is the product of two others, in W or mW."""
    error = min(
        np.nansum(np.abs(np.abs(power) * factor - product)) for factor in (1, 1e3, 1e6, 1e-3)
    )
    return bool(error < 0.02 * np.nansum(product))


def _counts(values: np.ndarray) -> bool:
    steps = np.diff(values[np.isfinite(values)])
    return bool(np.mean((steps == 1) | (steps == 0)) > 0.9) if steps.size else False


def _opposed(first: np.ndarray, second: np.ndarray) -> bool:
    first, second = np.abs(first), np.abs(second)
    return bool(np.nansum((first - np.nanmean(first)) * (second - np.nanmean(second))) < 0)
