"""Parting a long table into its curves, by the columns that name them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby, islice

import numpy as np

from pvtriage.iv.readers.names import KEY_POINTS, Quantity
from pvtriage.iv.readers.options import UnreadableError
from pvtriage.iv.readers.sheets import Row, Sheet
from pvtriage.iv.readers.sweeps import FEWEST_IN_A_SWEEP
from pvtriage.iv.readers.tables.header import Header, columns_called, listed
from pvtriage.iv.readers.tables.unnamed import column_values

_MOST_POINTS = 500_000  # held at once
Key = tuple[str, ...]


def key_columns(header: Header, sample: list[Row], sheet: Sheet) -> list[int]:
    """The columns whose values tell one curve from the next."""
    if choice := sheet.options.curve_column:
        if found := columns_called(choice, header.names):
            return found[:1]
        cause = f'no column called "{choice}" among {listed(header.names)}.'
        raise UnreadableError(f"{cause} Check --curve-column.")
    # An "id" may also count the points.
    named = header.columns_of(Quantity.LABEL) + header.columns_of(Quantity.SERIAL)
    keys = [column for column in named if _distinct(sample, [column]) <= len(sample) / 3]
    # A date or a name may do as well, but not a clock that ticks during a sweep.
    voltage = np.abs(column_values(sample, header.voltages[0], sheet))
    for column in header.columns_of(None, Quantity.OTHER, *KEY_POINTS):
        if column in header.axes or not _marks_sweeps(sample, column, voltage):
            continue
        if len(_starts(sample, [*keys, column])) > len(_starts(sample, keys)):
            keys.append(column)
    if len(keys) < 2:
        return keys
    # One column is name enough if the others only change with it, as far as the sample shows.
    curves = _distinct(sample, keys)
    enough = [column for column in keys if _distinct(sample, [column]) == curves]
    return enough[:1] or keys


def groups_of(
    rows: Iterable[Row], columns: list[int], sample: list[Row]
) -> Iterator[tuple[Key, list[Row]]]:
    runs = len(_starts(sample, columns))
    if runs > max(_distinct(sample, columns), len(sample) / FEWEST_IN_A_SWEEP):
        # Sorted by something else, so the curves interleave and must all be held.
        groups = defaultdict(list)
        for count, (key, row) in enumerate(_keyed(rows, columns)):
            if count == _MOST_POINTS:
                cause = f"over {_MOST_POINTS:,} points of interleaved curves."
                raise UnreadableError(f"{cause} Sort the table by curve.")
            groups[key].append(row)
        yield from groups.items()
        return
    for key, run in groupby(_keyed(rows, columns), key=lambda item: item[0]):
        group = [row for _, row in islice(run, _MOST_POINTS + 1)]
        if len(group) > _MOST_POINTS:
            raise UnreadableError(
                f"over {_MOST_POINTS:,} points in one curve. If there are several, name the "
                "column that tells them apart with --curve-column."
            )
        yield key, group


def _marks_sweeps(sample: list[Row], column: int, voltage: np.ndarray) -> bool:
    starts = _starts(sample, [column])
    if not 1 < len(starts) <= len(sample) / FEWEST_IN_A_SWEEP:
        return False
    lowest, highest = np.fmin.reduceat(voltage, starts), np.fmax.reduceat(voltage, starts)
    long_enough = np.diff([*starts, len(sample)]) >= FEWEST_IN_A_SWEEP
    return bool(np.mean((lowest < 0.3 * highest) & long_enough) > 0.6)


def _keyed(rows: Iterable[Row], columns: list[int]) -> Iterator[tuple[Key, Row]]:
    key = ("",) * len(columns)
    for row in rows:
        # People write a curve's name on its first row only.
        key = tuple(row.cell(column) or last for column, last in zip(columns, key, strict=True))
        yield key, row


def _starts(rows: list[Row], columns: list[int]) -> list[int]:
    keys = [key for key, _ in _keyed(rows, columns)]
    return [index for index, key in enumerate(keys) if index == 0 or key != keys[index - 1]]


def _distinct(rows: list[Row], columns: list[int]) -> int:
    return len({key for key, _ in _keyed(rows, columns)})
