"""Sweeps whose points run down columns: alone, side by side, or one below the other."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice

import numpy as np

from pvtriage.iv.readers.facts import FACTS, Facts, facts_in, facts_of_columns
from pvtriage.iv.readers.header import Header, listed
from pvtriage.iv.readers.long_table import groups_of, key_columns
from pvtriage.iv.readers.names import FACTORS, Quantity, meaning_of, unit_in
from pvtriage.iv.readers.numbers import is_ambiguous, typed_unit
from pvtriage.iv.readers.options import UnreadableError
from pvtriage.iv.readers.sheets import NO_ROW, Row, Sheet
from pvtriage.iv.readers.sweeps import (
    SAMPLE_ROWS,
    Reading,
    Sweep,
    column_values,
    unit_factor,
    whole_sweeps,
)
from pvtriage.iv.readers.tables import Table, Tables
from pvtriage.iv.readers.unnamed import check_commas

Pair = tuple[int, int]  # the columns of one curve's voltage and current
_STC = {"irradiance": 1000.0, "temperature": 25.0}
_FACTORS = FACTORS[Quantity.VOLTAGE] | FACTORS[Quantity.CURRENT]


def sweeps_in_columns(sheet: Sheet, reading: Reading) -> Iterator[Sweep]:
    empty = True
    for table in Tables(sheet, reading):
        if sample := list(islice(table.rows, SAMPLE_ROWS)):
            empty = False
            yield from _sweeps_of_table(table, sample, reading)
    if empty:
        raise UnreadableError("a header, but no numbers below it. Export the curve again.")


def _sweeps_of_table(table: Table, sample: list[Row], reading: Reading) -> Iterator[Sweep]:
    header = table.header
    check_commas(sample, len(header.names))
    pairs = _pairs(header)
    factors = {
        column: _factor(header, column, sample, reading) for pair in pairs for column in pair
    }
    labels = _pair_labels(table, pairs)
    aside = _facts_aside(header, sample)
    keys = key_columns(header, sample, reading)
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
            beside = _beside(pair, header.columns_of(*FACTS), pairs)
            at_stc = header.meanings[pair[1]].at_stc or meaning_of(own_label).at_stc
            corrected = _STC if at_stc else {}
            for part in whole_sweeps(voltage):
                columns = [
                    (header.meanings[i], [row.cell(i) for row in rows[part]]) for i in beside
                ]
                facts = table.facts | facts_of_columns(columns, reading.notation, reading.warn)
                yield Sweep(voltage[part], current[part], label, facts | aside | corrected)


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


def _facts_aside(header: Header, sample: list[Row]) -> Facts:
    """From keys and values that were typed to the right of the table, past an empty column."""
    names = [*header.names, ""]
    gap = names.index("", max(header.voltages + header.currents) + 1)
    lines = [names[gap:], *(row.cells[gap:] for row in sample[:30])]
    return facts_in(["\t".join(cells) for cells in lines if any(cells)])


def _factor(header: Header, column: int, sample: list[Row], reading: Reading) -> float:
    if typed_unit(sample[0].cell(column)):
        return 1.0
    quantity = Quantity.VOLTAGE if column in header.voltages else Quantity.CURRENT
    values = column_values(sample[:: len(sample) // 500 + 1], column, reading)
    factor = unit_factor(quantity, header.meanings[column].unit, values, reading)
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
