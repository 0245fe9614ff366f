"""Sweeps whose points run down columns: alone, side by side, or one below the other."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice

import numpy as np

from pvtriage.iv.readers.facts import FACTS, facts_of_columns
from pvtriage.iv.readers.header import Header, column_values, columns_called, listed
from pvtriage.iv.readers.names import Quantity, fold
from pvtriage.iv.readers.numbers import is_ambiguous, prefix_in
from pvtriage.iv.readers.options import UnreadableError
from pvtriage.iv.readers.sheets import Row, Sheet
from pvtriage.iv.readers.sweeps import (
    FEWEST_IN_A_SWEEP,
    MOST_POINTS,
    Reading,
    Sweep,
    unit_factor,
    whole_sweeps,
)
from pvtriage.iv.readers.tables import Table, Tables

_SAMPLE = 45_000  # rows: two of the longest real sweeps, to see what tells sweeps apart
_STC = {"irradiance": 1000.0, "temperature": 25.0}


def sweeps_in_columns(sheet: Sheet, reading: Reading) -> Iterator[Sweep]:
    empty = True
    for table in Tables(sheet, reading):
        sample = list(islice(table.rows, _SAMPLE))
        if sample:
            empty = False
            yield from _sweeps_of_table(table, sample, reading)
    if empty:
        raise UnreadableError("a header, but no numbers below it. Export the curve again.")


def _sweeps_of_table(table: Table, sample: list[Row], reading: Reading) -> Iterator[Sweep]:
    header = table.header
    _check_commas(header, sample)
    pairs = _pairs(header)
    factors = {
        column: _factor(quantity, header, column, sample, reading)
        for quantity, columns in (
            (Quantity.VOLTAGE, header.voltages),
            (Quantity.CURRENT, header.currents),
        )
        for column in columns
    }
    keys = _key_columns(header, sample, reading)
    for key, rows in _groups(chain(sample, table.rows), keys, sample):
        for pair in pairs:
            label = " ".join(
                filter(None, (*key, _pair_label(table, pair) if len(pairs) > 1 else ""))
            )
            try:
                voltage, current = (
                    _series(rows, column, factors[column], reading) for column in pair
                )
            except UnreadableError as error:
                yield Sweep(label=label, problem=str(error))
                continue
            if len(pairs) > 1:  # shorter than its neighbours
                end = np.flatnonzero(np.isfinite(current)).max(initial=-1) + 1
                voltage, current = voltage[:end], current[:end]
            for part in whole_sweeps(voltage):
                columns = [
                    (header.meanings[column], [row.cell(column) for row in rows[part]])
                    for column in _beside(pair, header.columns_of(*FACTS), pairs)
                ]
                facts = table.facts | facts_of_columns(columns, reading.notation)
                if header.meanings[pair[1]].at_stc:
                    facts |= _STC
                yield Sweep(voltage[part], current[part], label, facts)


def _check_commas(header: Header, sample: list[Row]) -> None:
    """Decimal commas between separating commas would pass for twice as many whole numbers."""
    wider = [row for row in sample if len(row.cells) > len(header.names)]
    if len(wider) > len(sample) / 2 and all(
        cell.lstrip("-").isdigit() for cell in wider[0].cells[-4:]
    ):
        raise UnreadableError(
            f"line {wider[0].line} has {len(wider[0].cells)} cells for {len(header.names)} names: "
            "commas seem to mark both decimals and columns. Export it with semicolons."
        )


def _pairs(header: Header) -> list[tuple[int, int]]:
    if len(header.voltages) == len(header.currents):
        return list(zip(header.voltages, header.currents, strict=True))
    if len(header.voltages) == 1:
        return [(header.voltages[0], current) for current in header.currents]
    names = [header.names[column] for column in header.voltages]
    raise UnreadableError(
        f"{listed(names)} could each be the voltage. Name it with --voltage-column."
    )


def _beside(pair: tuple[int, int], columns: list[int], pairs: list[tuple[int, int]]) -> list[int]:
    """Of the columns of conditions, those between this pair and the next, if each pair has its own."""
    starts = sorted({min(other) for other in pairs})
    if len(starts) == 1 or not any(starts[0] < column < starts[-1] for column in columns):
        return columns
    if columns[0] < starts[0]:
        previous = max((start for start in starts if start < min(pair)), default=-1)
        return [column for column in columns if previous < column < min(pair)]
    following = min((start for start in starts if start > min(pair)), default=np.inf)
    return [column for column in columns if min(pair) < column < following]


def _pair_label(table: Table, pair: tuple[int, int]) -> str:
    """The name above a pair of columns, else what the current's name adds to "current"."""
    above = table.above[-1] if table.above else Row(0, [])
    if sum(map(bool, above.cells)) == len(table.header.currents):
        if name := above.cell(pair[1]) or above.cell(pair[0]):
            return name
    names = [fold(table.header.names[column]).split() for column in table.header.currents]
    own = fold(table.header.names[pair[1]]).split()
    return " ".join(word for word in own if not all(word in name for name in names)).removeprefix(
        "i"
    )


def _factor(
    quantity: Quantity, header: Header, column: int, sample: list[Row], reading: Reading
) -> float:
    if prefix_in(sample[0].cell(column)):
        return 1.0
    values = column_values(sample[:: len(sample) // 500 + 1], column, reading)
    factor = unit_factor(quantity, header.meanings[column].unit, values, reading)
    if reading.notation.decimal is None and factor < 1:
        for row in sample:
            if is_ambiguous(row.cell(column)):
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
        raise UnreadableError(
            f'line {row.line}: "{row.cell(column)[:40]}" is not a number. Correct or empty that cell.'
        )
    return values * np.array([prefix_in(cell) or factor for cell in cells])


def _key_columns(header: Header, sample: list[Row], reading: Reading) -> list[int]:
    """The columns whose values tell one sweep from the next."""
    if choice := reading.options.curve_column:
        if found := columns_called(choice, header.names):
            return found[:1]
        raise UnreadableError(
            f'no column called "{choice}" among {listed(header.names)}. Check --curve-column.'
        )
    named = [
        column
        for column in header.columns_of(Quantity.LABEL, Quantity.SERIAL)
        if len({row.cell(column) for row in sample}) <= len(sample) / 3
    ]
    voltage = np.abs(column_values(sample, header.voltages[0], reading))
    # A date or a name may do the same, but a clock that ticks during a sweep must not part it.
    others = [
        column
        for column in header.columns_of(None, Quantity.OTHER)
        if column not in header.voltages + header.currents
        and _marks_sweeps(sample, column, voltage)
    ]
    runs = {column: len(_run_starts(sample, [column])) for column in named + others}
    finest = max(others, key=runs.__getitem__, default=None)
    if finest is not None and len(_run_starts(sample, [*named, finest])) > len(
        _run_starts(sample, named)
    ):
        return [*named, finest]
    # One column is name enough, if the others only change with it.
    together = len(_run_starts(sample, named))
    return [
        column
        for column in named
        if runs[column] == together and _distinct(sample, [column]) == _distinct(sample, named)
    ][:1] or named


def _marks_sweeps(sample: list[Row], column: int, voltage: np.ndarray) -> bool:
    starts = _run_starts(sample, [column])
    if not 1 < len(starts) <= len(sample) / FEWEST_IN_A_SWEEP:
        return False
    lowest, highest = np.fmin.reduceat(voltage, starts), np.fmax.reduceat(voltage, starts)
    long_enough = np.diff([*starts, len(sample)]) >= FEWEST_IN_A_SWEEP
    return bool(np.mean((lowest < 0.3 * highest) & long_enough) > 0.7)


def _keyed(rows: Iterable[Row], columns: list[int]) -> Iterator[tuple[tuple[str, ...], Row]]:
    key = ("",) * len(columns)
    for row in rows:
        # People write a sweep's name on its first row only.
        key = tuple(row.cell(column) or last for column, last in zip(columns, key, strict=True))
        yield key, row


def _run_starts(rows: list[Row], columns: list[int]) -> list[int]:
    keys = [key for key, _ in _keyed(rows, columns)]
    return [index for index, key in enumerate(keys) if index == 0 or key != keys[index - 1]]


def _distinct(rows: list[Row], columns: list[int]) -> int:
    return len({key for key, _ in _keyed(rows, columns)})


def _groups(
    rows: Iterable[Row], columns: list[int], sample: list[Row]
) -> Iterator[tuple[tuple[str, ...], list[Row]]]:
    runs = len(_run_starts(sample, columns))
    if runs > _distinct(sample, columns) and runs > len(sample) / FEWEST_IN_A_SWEEP:
        # Sorted by something else, so the sweeps interleave and must all be held.
        groups = defaultdict(list)
        for key, row in _keyed(rows, columns):
            groups[key].append(row)
        yield from groups.items()
        return
    for key, run in groupby(_keyed(rows, columns), key=lambda item: item[0]):
        group = [row for _, row in islice(run, MOST_POINTS + 1)]
        if len(group) > MOST_POINTS:
            raise UnreadableError(
                f"over {MOST_POINTS:,} points in one curve. If there are several, name the column that tells them apart with --curve-column."
            )
        yield key, group
