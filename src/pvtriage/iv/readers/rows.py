"""Sweeps whose points run along rows: a row of voltages, then a row of currents."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from pvtriage.iv.readers.facts import Facts, facts_in
from pvtriage.iv.readers.names import Meaning, Quantity, meaning_of, unit_in
from pvtriage.iv.readers.numbers import Notation
from pvtriage.iv.readers.sheets import Row, Sheet
from pvtriage.iv.readers.sweeps import (
    FEWEST_IN_A_SWEEP,
    Reading,
    Sweep,
    is_swept,
    unit_factor,
    voltage_comes_first,
)

_AXES = (Quantity.VOLTAGE, Quantity.CURRENT)
_MOST_LEADING_CELLS = 6


@dataclass(frozen=True)
class _Series:
    row: Row
    label: str
    meaning: Meaning
    values: np.ndarray | None  # None if a cell is text


def runs_along_rows(sheet: Sheet, notation: Notation) -> bool:
    long_rows = (series for row in sheet.head if (series := _series(row, notation)))
    first = list(islice(long_rows, 12))
    if {series.meaning.quantity for series in first} >= set(_AXES):
        return True
    swept = [series.values is not None and is_swept(series.values) for series in first]
    # In a table of columns, the row below a voltage-like row would look the same.
    return len(first) > 1 and len(first) / 6 <= sum(swept) and not _rows_alike(first)


def _rows_alike(rows: list[_Series]) -> bool:
    first, second = rows[0].values, rows[1].values
    if first is None or second is None or first.size != second.size:
        return False
    return bool(np.nansum(np.abs(first - second)) < 0.2 * np.nansum(np.abs(first)))


def sweeps_in_rows(sheet: Sheet, reading: Reading) -> Iterator[Sweep]:
    pairing = _Pairing(reading)
    notes: list[Row] = []
    facts: Facts = {}
    waiting: _Series | None = None
    for row in sheet.rows:
        series = _series(row, reading.notation)
        if series and (series.meaning.quantity not in (None, *_AXES) or row.is_summary()):
            continue  # a row of powers, or of totals
        if waiting and row.cells and (not series or _same_axis(waiting, series)):
            yield _alone(waiting)
            waiting = None
        if not series:
            notes = [*notes[-200:], row] if row.cells else notes
        elif waiting:
            yield pairing.sweep(waiting, series, facts)
            waiting = None
        else:
            waiting = series
            if notes:
                facts = _stated(notes, reading.notation)
                notes = []
    if waiting:
        yield _alone(waiting)


def _same_axis(first: _Series, second: _Series) -> bool:
    return first.meaning.quantity is not None and first.meaning.quantity == second.meaning.quantity


def _alone(series: _Series) -> Sweep:
    cause = f"line {series.row.line} has no partner."
    problem = f"{cause} A curve takes a row of voltages and a row of currents."
    return Sweep(label=series.label, problem=problem)


class _Pairing:
    """Makes sweeps of pairs of rows. What the first live pair shows holds for the whole sheet."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._voltage_first: bool | None = None
        self._factors: dict[tuple[Quantity, str | None], float] = {}

    def sweep(self, first: _Series, second: _Series, facts: Facts) -> Sweep:
        lines = f"lines {first.row.line} and {second.row.line}"
        if first.values is None or second.values is None:
            return Sweep(
                label=first.label,
                problem=f"{lines} hold text among their numbers. Correct or empty those cells.",
            )
        if first.values.size != second.values.size:
            sizes = f"{first.values.size} and {second.values.size}"
            problem = f"{lines} hold {sizes} numbers. Export the curve again."
            return Sweep(label=first.label, problem=problem)
        voltage, current = (first, second) if self._in_order(first, second) else (second, first)
        return Sweep(
            self._scaled(Quantity.VOLTAGE, voltage),
            self._scaled(Quantity.CURRENT, current),
            first.label,
            facts,
        )

    def _in_order(self, first: _Series, second: _Series) -> bool:
        assert first.values is not None
        assert second.values is not None
        if first.meaning.quantity is not None:
            return first.meaning.quantity == Quantity.VOLTAGE
        options = self._reading.options
        if options.voltage_column or options.current_column:
            return options.voltage_column == "1" or options.current_column == "2"
        if self._voltage_first is None and (is_swept(first.values) or is_swept(second.values)):
            self._voltage_first = voltage_comes_first(first.values, second.values)
        return self._voltage_first is not False

    def _scaled(self, quantity: Quantity, series: _Series) -> np.ndarray:
        assert series.values is not None
        key = quantity, series.meaning.unit
        if key not in self._factors:
            self._factors[key] = unit_factor(*key, series.values, self._reading)
        return series.values * self._factors[key]


def _series(row: Row, notation: Notation) -> _Series | None:
    """The row's numbers, after any cells that name it; None if they are too few for a sweep."""
    if len(row.cells) < FEWEST_IN_A_SWEEP:
        return None
    leading = row.cells[:_MOST_LEADING_CELLS]
    texts = [index for index, cell in enumerate(leading) if notation.number(cell) is None]
    known = (*_AXES, Quantity.OTHER)
    named = [index for index in texts if meaning_of(leading[index]).quantity in known]
    start = named[-1] if named else 0
    while start in texts or not row.cells[start]:
        start += 1
    values = notation.array(row.cells[start:])
    if values is None and sum(map(notation.is_value, row.cells)) < 0.8 * len(row.cells):
        return None
    if not named:
        return _Series(row, " ".join(filter(None, leading[:start])), Meaning(), values)
    *before, name = named
    quantity = meaning_of(leading[name]).quantity
    if before and unit_in(leading[name]) and meaning_of(leading[before[-1]]).quantity == quantity:
        name = before[-1]  # what followed was its unit
    label = " ".join(filter(None, leading[:name]))
    return _Series(row, label, meaning_of(" ".join(leading[name:start])), values)


def _stated(notes: list[Row], notation: Notation) -> Facts:
    sandia = (_sandia_facts(note, notation) for note in reversed(notes))
    return next(filter(None, sandia), None) or facts_in([note.text for note in notes])


def _sandia_facts(row: Row, notation: Notation) -> Facts:
    """From Isc, Imp, Vmp, Voc, irradiance, cell temperature and effective irradiance."""
    values = notation.array(row.cells)
    if values is None or values.size != 7:
        return {}
    irradiance = values[6] if np.isfinite(values[6]) else values[4]
    stated = {"irradiance": float(irradiance), "temperature": float(values[5])}
    return {name: value for name, value in stated.items() if np.isfinite(value)}
