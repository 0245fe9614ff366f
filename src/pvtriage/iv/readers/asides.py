"""Titles and summary cells that stand beside a table's first rows, and are no columns of it."""

from dataclasses import replace

from pvtriage.iv.readers.facts import FACTS, KEY_POINTS, Facts, facts_in
from pvtriage.iv.readers.header import Header, describe
from pvtriage.iv.readers.names import Meaning, Quantity
from pvtriage.iv.readers.sheets import Row
from pvtriage.iv.readers.sweeps import Reading

_DEEPEST = 40  # rows
_FEWEST_POINTS = 5


def without_asides(header: Header, sample: list[Row], reading: Reading) -> tuple[Header, Facts]:
    """The header of the table proper, and what the cells beside it state."""
    width = max(len(header.names), *(len(row.cells) for row in sample[:_DEEPEST]))
    names = header.names + [""] * (width + 1 - len(header.names))
    aside = [i for i in range(width) if _is_aside(i, header, names, sample, reading)]
    if not aside:
        return header, {}
    lines = [names, *(row.cells for row in sample[:_DEEPEST])]
    facts = facts_in(["\t".join(cells[i] for i in aside if i < len(cells)) for cells in lines])

    kept = ["" if i in aside else name for i, name in enumerate(header.names)]
    # A title may have passed for an axis, and pushed the real one out.
    axes = header if header.guessed or reading.columns_are_chosen else describe(kept, reading)
    if not axes.voltages or not axes.currents or not set(aside) & set(header.axes):
        axes = header
    meanings = [Meaning() if i in aside else meaning for i, meaning in enumerate(header.meanings)]
    return replace(axes, names=header.names, meanings=meanings), facts


def _is_aside(
    column: int, header: Header, names: list[str], sample: list[Row], reading: Reading
) -> bool:
    filled = [row.cell(column) for row in sample[:_DEEPEST] if row.cell(column)]
    numbers = sum(map(reading.notation.is_value, filled))
    if column in header.axes:
        return numbers < min(_FEWEST_POINTS, len(sample) / 2)
    if any(row.cell(column) for row in sample[_DEEPEST:]) or len(filled) > 0.8 * len(sample):
        return False
    # People write a condition, or each curve's name, on the first of its rows only.
    quantity = header.meanings[column].quantity if column < len(header.meanings) else None
    named = quantity in (*FACTS, *KEY_POINTS, Quantity.LABEL)
    is_key = reading.notation.is_value(names[column + 1]) or bool(
        sample[1:] and sample[1].cell(column)
    )
    return not named or is_key or not sample[0].cell(column)
