"""Sweeps whose points run down columns: alone, side by side, or one below the other."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from pvtriage.iv.readers.checks import OVERRULE
from pvtriage.iv.readers.facts import as_corrected, facts_in, facts_of_columns, shared, value_in
from pvtriage.iv.readers.names import FACTS, KEY_POINTS, Meaning, Quantity, fold, names_a_model
from pvtriage.iv.readers.numbers import is_ambiguous, typed_unit
from pvtriage.iv.readers.options import UnreadableError
from pvtriage.iv.readers.sheets import Row, Sheet
from pvtriage.iv.readers.sweeps import Sweep, contradicts, height, is_curve, whole_sweeps
from pvtriage.iv.readers.tables.blocks import Block, Blocks
from pvtriage.iv.readers.tables.header import Header, describe, listed, missing_column
from pvtriage.iv.readers.tables.long_table import groups_of, key_columns
from pvtriage.iv.readers.tables.unnamed import check_commas, column_values, pair_with_product
from pvtriage.iv.readers.times import times_in_row

Pair = tuple[int, int]  # the columns of one curve's voltage and current
Column = tuple[Meaning, list[str]]
_STC_TITLE = r"((i ?v|curve|curva|kennlinie|data|corrected|translated|to|at|a|en|bei) ?)*stc\D*"
_DEEPEST_NOTE = 40  # rows, of those beside a table


def sweeps_in_columns(sheet: Sheet) -> Iterator[Sweep]:
    blocks, empty = Blocks(sheet), True
    for block in (block for block in blocks if block.sample):
        empty = False
        for sweep in _sweeps_of_block(block, sheet):
            if block.only_titled and not (sweep.problem or is_curve(sweep.voltage, sweep.current)):
                sheet.warn(
                    f"the numbers from line {block.sample[0].line} on are no curve: left out."
                )
            else:
                yield sweep
    if empty:
        raise UnreadableError("a header, but no numbers below it. Export the curve again.")
    yield from (Sweep(problem=problem) for problem in blocks.problems)


def _sweeps_of_block(block: Block, sheet: Sheet) -> Iterator[Sweep]:
    sample = block.sample
    check_commas(sample, len(block.header.names))
    header, beside = _without_notes(block.header, sample, sheet)
    header = _agreeing_with_power(header, sample, sheet)
    pairs = _measured_pairs(header, block.title, sheet)
    units = {i: _unit(header.meanings[i], i, sample, sheet) for pair in pairs for i in pair}
    stating = header.columns_of(*FACTS, *(KEY_POINTS if len(pairs) == 1 else ()))
    stated, title, clocks = facts_in(beside), fold(block.title.text), header.clocks
    for key, rows in groups_of(
        chain(sample, block.rest), key_columns(header, sample, sheet), sample
    ):
        for pair, own_label in pairs.items():
            label = " ".join(filter(None, (*key, own_label)))
            try:
                voltage, current = (_series(rows, column, sheet) for column in pair)
            except UnreadableError as error:
                yield Sweep(label=label, problem=str(error))
                continue
            if len(pairs) > 1:  # it may be shorter than its neighbours
                end = np.flatnonzero(np.isfinite(current)).max(initial=-1) + 1
                voltage, current = voltage[:end], current[:end]
            parts = whole_sweeps(voltage)
            alone = len(parts) == len(pairs) == 1 and len(rows) >= len(sample)
            around = block.facts | stated if alone else shared(block.facts | stated)
            meaning = header.meanings[pair[1]]
            at_stc = meaning.at_stc or "stc" in fold(own_label) or re.fullmatch(_STC_TITLE, title)
            for part in parts:
                own = _own_columns(pair, stating, list(pairs))
                columns = [(header.meanings[i], [row.cell(i) for row in rows[part]]) for i in own]
                facts, light = around | facts_of_columns(columns, sheet), _light(columns, sheet)
                facts |= times_in_row(rows[part.start], clocks, sheet)
                if meaning.role == "corrected" or at_stc:
                    facts, light = as_corrected(facts, bool(at_stc), sheet), None
                both = units[pair[0]], units[pair[1]]
                yield Sweep(
                    voltage[part], current[part], label, facts, both, not header.guessed, light
                )


def _without_notes(header: Header, sample: list[Row], sheet: Sheet) -> tuple[Header, list[Row]]:
    """The table proper, and the titles and summary cells that stand beside its first rows."""
    top = [Row(0, header.names, ""), *sample[:_DEEPEST_NOTE]]
    width = max(len(row.cells) for row in top)
    notes = [i for i in range(width) if _holds_notes(i, header, sample, sheet)]
    meanings = [Meaning() if i in notes else each for i, each in enumerate(header.meanings)]
    if set(notes) & set(header.axes) and not (header.guessed or sheet.options.name_both_columns):
        # It passed for an axis, and may have pushed the real one out.
        names = ["" if i in notes else name for i, name in enumerate(header.names)]
        if not (found := describe(names, sheet.options)).has_both_axes:
            raise missing_column(replace(found, names=header.names), sheet.options)
        header = replace(found, names=header.names)
    rows = [Row(row.line, [], "\t".join(map(row.cell, notes))) for row in top if notes]
    return replace(header, meanings=meanings), rows


def _holds_notes(column: int, header: Header, sample: list[Row], sheet: Sheet) -> bool:
    filled = [row.cell(column) for row in sample[:_DEEPEST_NOTE] if row.cell(column)]
    meaning = header.meanings[column] if column < len(header.meanings) else Meaning()
    if column in header.currents and meaning.unit == "v" and not sheet.options.current_column:
        # Amperes under a wrong unit agree with another current; a shunt's voltage does not.
        others = set(header.columns_of(Quantity.CURRENT)) - {column}
        own, *sizes = (height(column_values(sample, i, sheet)) for i in (column, *others))
        return not any(size / 2 < own < size * 2 for size in sizes)
    if column in header.axes:
        numbers = (row for row in sample if sheet.notation.is_value(row.cell(column)))
        return len(list(islice(numbers, 5))) < min(5, len(sample) / 2)
    if any(row.cell(column) for row in sample[_DEEPEST_NOTE:]) or len(filled) > 0.8 * len(sample):
        return False
    # People write a condition, or each curve's name, on the first of its rows only.
    named = meaning.quantity in (*FACTS, *KEY_POINTS, Quantity.LABEL)
    is_key = any(map(sheet.notation.is_value, header.names[column + 1 : column + 2]))
    return not named or is_key or [bool(row.cell(column)) for row in sample[:2]] != [True, False]


def _agreeing_with_power(header: Header, sample: list[Row], sheet: Sheet) -> Header:
    """`header`, or one with the columns whose product the power column is."""
    powers, names = header.columns_of(Quantity.POWER), header.names
    if not powers or len(header.axes) != 2 or sheet.options.name_both_columns:
        return header
    rows = sample[:: len(sample) // 1000 + 1]
    axes = [column_values(rows, column, sheet) for column in header.axes]
    if not all(contradicts(column_values(rows, i, sheet), *axes) for i in powers):
        return header
    values = {i: column_values(rows, i, sheet) for i in range(len(names))}
    if not (pair := pair_with_product(values[powers[0]], values)):
        voltage, current, power = (names[i] for i in (*header.axes, powers[0]))
        raise UnreadableError(f'"{voltage}" times "{current}" is not "{power}". {OVERRULE}')
    sheet.warn(f"{listed([names[i] for i in pair])} are taken, as their product is the power.")
    return replace(header, voltages=[pair[0]], currents=[pair[1]], guessed=True)


def _measured_pairs(header: Header, above: Row, sheet: Sheet) -> dict[Pair, str]:
    """The pairs of columns that were measured, with their labels.

    Tracers put the curve that they expected beside the one that they took.
    """
    voltages = (
        header.voltages * len(header.currents) if len(header.voltages) == 1 else header.voltages
    )
    if len(voltages) != len(header.currents):
        names = listed([header.names[column] for column in voltages])
        raise UnreadableError(f"{names} could each be the voltage. Name it with --voltage-column.")
    pairs = list(zip(voltages, header.currents, strict=True))
    labels = [above.cell(current) or above.cell(voltage) for voltage, current in pairs]
    if len(pairs) == 1 or len(set(labels) - {""}) < len(pairs):
        # Without names above them, the words that set their currents apart.
        words = [re.findall(r"[^\W\d_]+|\d+", header.names[current]) for _, current in pairs]
        common = set(words[0]).intersection(*words)
        labels = [" ".join(word for word in name if word not in common) for name in words]
    modelled = [] if all(map(names_a_model, labels)) else list(filter(names_a_model, labels))
    if modelled:
        sheet.warn(f"the curve under {listed(modelled)} is no measurement: left out.")
    return {pair: label for pair, label in zip(pairs, labels, strict=True) if label not in modelled}


def _own_columns(pair: Pair, columns: list[int], pairs: list[Pair]) -> list[int]:
    """The columns of conditions that stand next to this pair, if each pair has its own."""
    starts = sorted({min(other) for other in pairs})
    if not any(starts[0] < column < starts[-1] for column in columns):
        return columns
    place = starts.index(min(pair)) + (columns[0] > starts[0])
    edges = [-1, *starts, max(columns) + 1]
    return [column for column in columns if edges[place] < column < edges[place + 1]]


def _unit(meaning: Meaning, column: int, sample: list[Row], sheet: Sheet) -> str | None:
    if typed := typed_unit(sample[0].cell(column)):
        return typed[-1].lower()  # "9 mA" is read as 0.009
    unclear = (row for row in sample if is_ambiguous(row.cell(column)))
    if meaning.unit in ("mv", "ma") and not sheet.notation.decimal and (row := next(unclear, None)):
        cause = f'line {row.line}: "{row.cell(column)}" may have decimals or thousands.'
        raise UnreadableError(f"{cause} Give the decimal mark with --decimal.")
    return meaning.unit


def _series(rows: Sequence[Row], column: int, sheet: Sheet) -> np.ndarray:
    if (values := sheet.notation.array([row.cell(column) for row in rows])) is None:
        row = next(row for row in rows if sheet.notation.number(row.cell(column)) is None)
        cause = f'line {row.line}: "{row.cell(column)[:40]}" is not a number.'
        raise UnreadableError(f"{cause} Correct or empty that cell.")
    return values


def _light(columns: list[Column], sheet: Sheet) -> np.ndarray | None:
    """The irradiance at each point, if a sensor shows it changing. Gaps are bridged."""
    for meaning, cells in sorted(columns, key=lambda column: -column[0].rank):
        if meaning.quantity == Quantity.IRRADIANCE and meaning.role != "derived":
            values = {cell: value_in(meaning, cell, sheet.notation) for cell in set(cells)}
            if known := [index for index, cell in enumerate(cells) if values[cell]]:
                light = np.interp(range(len(cells)), known, [values[cells[i]] for i in known])
                return light if np.ptp(light) else None
    return None
