"""Sweeps whose points run along rows: a row of voltages, then a row of currents."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, islice, pairwise

import numpy as np

from pvtriage.iv.readers.checks import contradicts
from pvtriage.iv.readers.facts import AT_STC, Facts, facts_in, shared
from pvtriage.iv.readers.leftovers import unread_curves
from pvtriage.iv.readers.names import Meaning, Quantity, meaning_of, unit_in
from pvtriage.iv.readers.numbers import Notation
from pvtriage.iv.readers.sheets import Row, Sheet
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

_AXES = (Quantity.VOLTAGE, Quantity.CURRENT)
_MOST_LEADING_CELLS = 6
_SHARES = np.linspace(0, 1, 20)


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
    if len(first) < 2 or sum(swept) < len(first) / 6 or _rows_alike(first):
        return False
    values = [series.values for series in first if series.values is not None]
    return any(a.size == b.size and is_curve(a, b) for a, b in pairwise(values))


def _rows_alike(rows: list[_Series]) -> bool:
    first, second = rows[0].values, rows[1].values
    if first is None or second is None or first.size != second.size:
        return False
    return bool(np.nansum(np.abs(first - second)) < 0.2 * np.nansum(np.abs(first)))


def sweeps_in_rows(sheet: Sheet, reading: Reading) -> Iterator[Sweep]:
    head = list(islice(filter(None, (_series(row, reading.notation) for row in sheet.head)), 200))
    pairing = _Pairing(reading, head)
    measured = any(each.meaning.quantity in _AXES and each.meaning.rank for each in head)
    facts: Facts = {}
    for notes, run in _runs(sheet, reading.notation):
        yield from (Sweep(problem=problem) for problem in unread_curves(notes, reading))
        facts = _stated(notes, reading.notation) if notes else shared(facts)
        # Of a curve that the tracer also corrected, the measured rows are taken.
        wanted = (each for each in run if each.meaning.rank or not measured)
        for first, second, power in _curves_in(wanted):
            yield pairing.sweep(first, second, power, facts) if second else _alone(first)
            facts = shared(facts)


def _runs(sheet: Sheet, notation: Notation) -> Iterator[tuple[list[Row], Iterator[_Series]]]:
    """Rows of numbers that follow each other, with the notes above them."""
    filled = ((row, _series(row, notation)) for row in sheet.rows if row.cells)
    notes: list[Row] = []
    for is_note, items in groupby(filled, key=lambda item: item[1] is None):
        if is_note:
            notes = list(deque((row for row, _ in items), maxlen=200))
        else:
            yield notes, (series for row, series in items if series and not row.is_summary())
            notes = []
    yield notes, iter(())


def _curves_in(
    run: Iterator[_Series],
) -> Iterator[tuple[_Series, _Series | None, np.ndarray | None]]:
    """Each pair of rows, with its row of powers if it has one. A lone row has no second."""
    pair: list[_Series] = []
    power = None
    for series in run:
        quantity = series.meaning.quantity
        if quantity == Quantity.POWER or (quantity is None and _is_product(series, pair)):
            power = series.values if pair else None
        elif quantity in (None, *_AXES):
            if len(pair) == 2 or (pair and _same_axis(pair[0], series)):
                yield pair[0], pair[1] if pair[1:] else None, power
                pair, power = [], None
            pair.append(series)
    if pair:
        yield pair[0], pair[1] if pair[1:] else None, power


def _is_product(series: _Series, pair: list[_Series]) -> bool:
    values = [each.values for each in (*pair, series) if each.values is not None]
    if len(values) < 3 or len({each.size for each in values}) > 1:
        return False
    return is_power(values[2], values[0] * values[1])


def _same_axis(first: _Series, second: _Series) -> bool:
    return first.meaning.quantity is not None and first.meaning.quantity == second.meaning.quantity


def _alone(series: _Series) -> Sweep:
    cause = f"line {series.row.line} has no partner."
    problem = f"{cause} A curve takes a row of voltages and a row of currents."
    return Sweep(label=series.label, problem=problem)


class _Pairing:
    """Makes sweeps of pairs of rows. What the first live pair shows holds for the whole sheet."""

    def __init__(self, reading: Reading, head: list[_Series]) -> None:
        self._reading, self._head = reading, head
        self._voltage_first: bool | None = None
        self._factors: dict[tuple[Quantity, str | None], float] = {}

    def sweep(
        self, first: _Series, second: _Series, power: np.ndarray | None, facts: Facts
    ) -> Sweep:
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
        if problem := _doubt(first, second, power):
            return Sweep(label=first.label, problem=f"{lines} {problem}")
        if first.meaning.at_stc:
            facts = shared(facts) | AT_STC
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
            # The first sweep of a day is too dark to show the unit.
            alike = [each.values for each in self._head if each.meaning == series.meaning]
            if series.meaning.quantity is None:
                alike = [each for each in alike if _same_shape(each, series.values)]
            sample = max((series.values, *(each for each in alike if each is not None)), key=height)
            self._factors[key] = unit_factor(*key, sample, self._reading)
        return series.values * self._factors[key]


def _doubt(first: _Series, second: _Series, power: np.ndarray | None) -> str:
    assert first.values is not None
    assert second.values is not None
    if power is not None and contradicts(power, first.values, second.values):
        return "do not multiply to the row of powers beside them. Check which rows they are."
    named = first.meaning.quantity is not None
    if not named and _same_shape(first.values, second.values) and is_swept(first.values):
        return "run alike, so they are no voltage and current. Name each row in its first cell."
    return ""


def _same_shape(first: np.ndarray | None, second: np.ndarray) -> bool:
    if first is None:
        return False
    one, other = (np.abs(each[(_SHARES * (each.size - 1)).astype(int)]) for each in (first, second))
    apart = np.abs(one * other.max() - other * one.max()).mean()
    return bool(apart < 0.1 * one.max() * other.max())


def _series(row: Row, notation: Notation) -> _Series | None:
    """The row's numbers, after any cells that name it; None if they are too few for a sweep."""
    if len(row.cells) < FEWEST_IN_A_SWEEP:
        return None
    leading = row.cells[:_MOST_LEADING_CELLS]
    texts = [index for index, cell in enumerate(leading) if notation.number(cell) is None]
    known = (*_AXES, Quantity.POWER, Quantity.OTHER)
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
