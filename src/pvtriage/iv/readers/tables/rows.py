"""Sweeps whose points run along rows: a row of voltages, then a row of currents."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby, islice
from typing import NamedTuple

import numpy as np

from pvtriage.iv.readers.facts import Facts, as_corrected, facts_in, shared
from pvtriage.iv.readers.names import AXES, Meaning, Quantity, meaning_of, unit_in
from pvtriage.iv.readers.sheets import Row, Sheet
from pvtriage.iv.readers.sweeps import FEWEST_IN_A_SWEEP, Sweep, contradicts, is_curve, is_power
from pvtriage.iv.readers.tables.header import header_in
from pvtriage.iv.readers.tables.unnamed import problems_in_notes

_MOST_LEADING_CELLS = 6


class _Series(NamedTuple):
    line: int
    label: str
    meaning: Meaning
    values: np.ndarray  # with NaN for text
    has_text: bool


def runs_along_rows(sheet: Sheet) -> bool:
    first = _first_series(sheet)
    if {series.meaning.quantity for series in first} >= set(AXES):
        return True
    pairs = [(g[0].values, g[1].values) for g in _curves_in(first) if len(g) > 1]
    curves = any(one.size == other.size and is_curve(one, other) for one, other in pairs)
    return curves and not any(header_in(row, sheet) for row in sheet.head[:50])


def sweeps_in_rows(
    sheet: Sheet, stated: Callable[[list[Row]], Facts] = facts_in
) -> Iterator[Sweep]:
    """`stated` reads the notes above each run of rows."""
    # Of a curve that the tracer also corrected, the measured rows are taken.
    measured = any(s.meaning.quantity in AXES and s.meaning.rank for s in _first_series(sheet))
    filled = ((row, _series(row, sheet)) for row in sheet.rows if row.cells)
    facts: Facts = {}
    for is_note, run in groupby(filled, key=lambda item: item[1] is None):
        if is_note:
            notes = list(deque((row for row, _ in run), maxlen=200))
            yield from (Sweep(problem=problem) for problem in problems_in_notes(notes, sheet))
            facts = stated(notes)
            continue
        rows = (series for row, series in run if series and not row.is_summary())
        for group in _curves_in(each for each in rows if each.meaning.rank or not measured):
            yield _sweep(group, facts, sheet)
            facts = shared(facts)


def _first_series(sheet: Sheet) -> list[_Series]:
    return list(islice(filter(None, (_series(row, sheet) for row in sheet.head)), 12))


def _curves_in(run: Iterable[_Series]) -> Iterator[list[_Series]]:
    """Each pair of rows, then its row of powers if it has one. A row may lack its partner."""
    pair: list[_Series] = []
    power: list[_Series] = []
    for series in run:
        quantity = series.meaning.quantity
        if quantity == Quantity.POWER or (quantity is None and _is_product(series, pair)):
            power = [series] if pair else []
        elif quantity in (None, *AXES):
            if len(pair) == 2 or (pair and quantity and pair[0].meaning.quantity == quantity):
                yield pair + power if pair[1:] else pair
                pair, power = [], []
            pair.append(series)
    if pair:
        yield pair + power if pair[1:] else pair


def _is_product(series: _Series, pair: list[_Series]) -> bool:
    alike = len(pair) == 2 and all(each.values.size == series.values.size for each in pair)
    return alike and is_power(series.values, pair[0].values * pair[1].values)


def _sweep(group: list[_Series], facts: Facts, sheet: Sheet) -> Sweep:
    if problem := _problem(group):
        return Sweep(label=group[0].label, problem=problem)
    quantity, options = group[0].meaning.quantity, sheet.options
    second = not quantity and (options.voltage_column == "2" or options.current_column == "1")
    voltage, current = group[1::-1] if second or quantity == Quantity.CURRENT else group[:2]
    if current.meaning.role == "corrected":
        facts = as_corrected(facts, current.meaning.at_stc, sheet)
    units = voltage.meaning.unit, current.meaning.unit
    named = bool(quantity or options.voltage_column or options.current_column)
    return Sweep(voltage.values, current.values, group[0].label, facts, units, named)


def _problem(group: list[_Series]) -> str:
    if len(group) == 1:
        return f"line {group[0].line} has no partner. A curve takes a row each of V and of I."
    first, second, *power = group
    lines, sizes = f"lines {first.line} and {second.line}", (first.values.size, second.values.size)
    if first.has_text or second.has_text:
        return f"{lines} hold text among their numbers. Correct or empty those cells."
    if sizes[0] != sizes[1]:
        return f"{lines} hold {sizes[0]} and {sizes[1]} numbers. Export the curve again."
    if power and contradicts(power[0].values, first.values, second.values):
        return f"{lines} do not multiply to the row of powers. Check which rows they are."
    return ""


def _series(row: Row, sheet: Sheet) -> _Series | None:
    """The row's numbers, after any cells that name it; None if they are too few for a sweep."""
    if len(row.cells) < FEWEST_IN_A_SWEEP:
        return None
    leading = row.cells[:_MOST_LEADING_CELLS]
    texts = [index for index, cell in enumerate(leading) if sheet.notation.number(cell) is None]
    known = (*AXES, Quantity.POWER, Quantity.OTHER)
    named = [index for index in texts if meaning_of(leading[index]).quantity in known]
    start = named[-1] if named else 0
    while start in texts or not row.cells[start]:
        start += 1
    values = sheet.notation.array(row.cells[start:])
    if has_text := values is None:
        values = np.array([*map(sheet.notation.number, row.cells[start:])], float)
        if np.isfinite(values).sum() < 0.8 * len(row.cells):
            return None
    name = named[-1] if named else start
    if named[1:] and unit_in(leading[name]) and not unit_in(leading[named[-2]]):
        name = named[-2]  # what followed was its unit
    label, meaning = (
        " ".join(filter(None, leading[:name])),
        meaning_of(" ".join(leading[name:start])),
    )
    return _Series(row.line, label, meaning, np.asarray(values), has_text)
