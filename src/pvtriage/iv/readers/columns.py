"""Sweeps whose points run down columns: alone, side by side, or one below the other."""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import chain, islice

import numpy as np

from pvtriage.iv.readers.asides import without_asides
from pvtriage.iv.readers.checks import agreeing_with_power
from pvtriage.iv.readers.facts import AT_STC, FACTS, KEY_POINTS, facts_of_columns, shared
from pvtriage.iv.readers.header import Header, listed
from pvtriage.iv.readers.long_table import groups_of, key_columns
from pvtriage.iv.readers.names import FACTORS, Quantity, meaning_of, names_a_model, unit_in
from pvtriage.iv.readers.numbers import is_ambiguous, typed_unit
from pvtriage.iv.readers.options import UnreadableError
from pvtriage.iv.readers.sheets import NO_ROW, Row, Sheet
from pvtriage.iv.readers.sweeps import (
    SAMPLE_ROWS,
    Reading,
    Sweep,
    column_values,
    height,
    is_curve,
    unit_factor,
    whole_sweeps,
)
from pvtriage.iv.readers.tables import Table, Tables
from pvtriage.iv.readers.unnamed import check_commas

Pair = tuple[int, int]  # the columns of one curve's voltage and current
_SOFT_KNEE = (0.25, 0.7)  # fill factors of a faulty module, or of any module in the dark
_FACTORS = FACTORS[Quantity.VOLTAGE] | FACTORS[Quantity.CURRENT]


def sweeps_in_columns(sheet: Sheet, reading: Reading) -> Iterator[Sweep]:
    tables, empty = Tables(sheet, reading), True
    for table in tables:
        sample = list(islice(table.rows, SAMPLE_ROWS))
        if table.header.borrowed and not _holds_a_curve(table.header, sample, reading):
            deque(table.rows, maxlen=0)
            reading.warn(f"the numbers from line {sample[0].line} on trace no curve: left out.")
        elif sample:
            empty = False
            yield from _sweeps_of_table(table, sample, reading)
    if empty:
        raise UnreadableError("a header, but no numbers below it. Export the curve again.")
    yield from (Sweep(problem=problem) for problem in tables.problems)


def _holds_a_curve(header: Header, rows: list[Row], reading: Reading) -> bool:
    columns = header.voltages[0], header.currents[0]
    voltage, current = (column_values(rows, column, reading) for column in columns)
    return any(is_curve(voltage[part], current[part]) for part in whole_sweeps(voltage))


def _sweeps_of_table(table: Table, sample: list[Row], reading: Reading) -> Iterator[Sweep]:
    check_commas(sample, len(table.header.names))
    header, aside = without_asides(table.header, sample, reading)
    table.header = header = agreeing_with_power(header, sample, reading)
    pairs, labels = _measured_pairs(table, reading)
    factors = {i: each for pair in pairs for i, each in _factors(header, pair, sample, reading)}
    keys = key_columns(header, sample, reading)
    stating = header.columns_of(*FACTS, *(KEY_POINTS if len(pairs) == 1 else ()))
    for key, rows in groups_of(chain(sample, table.rows), keys, sample):
        for pair, own_label in zip(pairs, labels, strict=True):
            label = " ".join(filter(None, (*key, own_label)))
            try:
                voltage, current = (_series(rows, i, factors[i], reading) for i in pair)
            except UnreadableError as error:
                yield Sweep(label=label, problem=str(error))
                continue
            if len(pairs) > 1:  # it may be shorter than its neighbours
                end = np.flatnonzero(np.isfinite(current)).max(initial=-1) + 1
                voltage, current = voltage[:end], current[:end]
            parts = whole_sweeps(voltage)
            alone = len(parts) == len(pairs) == 1 and len(rows) >= len(sample)
            around = table.facts | aside if alone else shared(table.facts | aside)
            at_stc = header.meanings[pair[1]].at_stc or meaning_of(own_label).at_stc
            for part in parts:
                columns = [
                    (header.meanings[i], [row.cell(i) for row in rows[part]])
                    for i in _beside(pair, stating, pairs)
                ]
                facts = around | facts_of_columns(columns, reading.notation, reading.warn)
                if header.meanings[pair[1]].rank == 0 or at_stc:  # corrected by the tracer
                    facts = shared(facts) | (AT_STC if at_stc else {})
                yield Sweep(voltage[part], current[part], label, facts)


def _measured_pairs(table: Table, reading: Reading) -> tuple[list[Pair], list[str]]:
    """With their labels. Tracers put the curve that they expected beside the one they took."""
    pairs = _pairs(table.header)
    labelled = list(zip(pairs, _pair_labels(table, pairs), strict=True))
    measured = [each for each in labelled if not names_a_model(each[1])] or labelled
    if modelled := [label for pair, label in labelled if (pair, label) not in measured]:
        reading.warn(f"the curve under {listed(modelled)} is no measurement: left out.")
    return [pair for pair, _ in measured], [label for _, label in measured]


def _pairs(header: Header) -> list[Pair]:
    if len(header.voltages) == len(header.currents):
        return list(zip(header.voltages, header.currents, strict=True))
    if len(header.voltages) == 1:
        return [(header.voltages[0], current) for current in header.currents]
    names = listed([header.names[column] for column in header.voltages])
    raise UnreadableError(f"{names} could each be the voltage. Name it with --voltage-column.")


def _pair_labels(table: Table, pairs: list[Pair]) -> list[str]:
    """The names above the pairs of columns, else the words that set their currents apart."""
    above = table.above[-1] if table.above else NO_ROW
    titles = [above.cell(current) or above.cell(voltage) for voltage, current in pairs]
    if len(pairs) > 1 and len(set(titles) - {""}) == len(pairs):
        return titles
    names = [re.findall(r"[^\W\d_]+|\d+", table.header.names[current]) for _, current in pairs]
    shared = set(names[0]).intersection(*names)
    return [" ".join(word for word in name if word not in shared) for name in names]


def _beside(pair: Pair, columns: list[int], pairs: list[Pair]) -> list[int]:
    """Of the columns of conditions, those next to this pair, if each pair has its own."""
    starts = sorted({min(other) for other in pairs})
    if not any(starts[0] < column < starts[-1] for column in columns):
        return columns
    place = starts.index(min(pair)) + (columns[0] > starts[0])
    edges = [-1, *starts, max(columns) + 1]
    return [column for column in columns if edges[place] < column < edges[place + 1]]


def _factors(
    header: Header, pair: Pair, sample: list[Row], reading: Reading
) -> Iterator[tuple[int, float]]:
    rows = sample[:: len(sample) // 500 + 1]
    voltage, current = (column_values(rows, column, reading) for column in pair)
    to_volts = _factor(header, pair[0], voltage, 0, sample, reading)
    volts = to_volts * height(voltage) if header.guessed else 0
    yield pair[0], to_volts
    to_amperes = _factor(header, pair[1], current, volts, sample, reading)
    yield pair[1], to_amperes
    unstated = header.guessed and to_amperes == 1 and not reading.options.current_unit
    fill_factor = height(voltage * current) / (height(voltage) * height(current) or 1)
    if unstated and _SOFT_KNEE[0] < fill_factor < _SOFT_KNEE[1]:
        reading.warn("the current is taken as A. If it is a dark sweep's mA, give --current-unit.")


def _factor(
    header: Header,
    column: int,
    values: np.ndarray,
    volts: float,
    sample: list[Row],
    reading: Reading,
) -> float:
    if typed_unit(sample[0].cell(column)):
        return 1.0
    quantity = Quantity.VOLTAGE if column in header.voltages else Quantity.CURRENT
    factor = unit_factor(quantity, header.meanings[column].unit, values, reading, volts)
    unclear = (row for row in sample if is_ambiguous(row.cell(column)))
    if reading.notation.decimal is None and factor < 1 and (row := next(unclear, None)):
        raise UnreadableError(
            f'line {row.line}: "{row.cell(column)}" may have decimals or thousands. '
            "Give the decimal mark with --decimal."
        )
    return factor


def _series(rows: Sequence[Row], column: int, factor: float, reading: Reading) -> np.ndarray:
    cells = [row.cell(column) for row in rows]
    values = reading.notation.array(cells)
    if values is None:
        row = next(row for row in rows if reading.notation.number(row.cell(column)) is None)
        cause = f'line {row.line}: "{row.cell(column)[:40]}" is not a number.'
        raise UnreadableError(f"{cause} Correct or empty that cell.")
    units = [typed_unit(cell) for cell in cells]
    factors = {unit: _FACTORS.get(unit_in(unit) or "", factor) for unit in set(units)}
    return values * np.array([factors[unit] for unit in units])
