"""What a file says about a sweep besides its points: irradiance, temperature, serial number."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from pvtriage.iv.readers.names import FACTORS, Meaning, Quantity, meaning_of, unit_in
from pvtriage.iv.readers.numbers import Notation, is_ambiguous
from pvtriage.iv.readers.sheets import Row

Facts = dict[str, Any]  # by the names of Curve's fields
FACTS = (Quantity.IRRADIANCE, Quantity.TEMPERATURE, Quantity.SERIAL, Quantity.STRING_LENGTH)

_VALUE = re.compile(
    r"(?<![\w^/.,-])(?P<number>[-+]?\d+([.,]\d+)*)(?![\d:/-])\s*[(\[]?"
    r"(?P<unit>(?i:[km]?W\s?/?\s?(c?m|qm)[-−^]*2?|suns?|(\S|deg\.? ?|grad )?\s?[CF]|K)(?![\w/]))?"
)


def facts_in(notes: Sequence[Row], notation: Notation) -> Facts:
    """From the lines around a table, as "key, value", "key: value unit" or keys above values."""
    found: dict[Quantity, tuple[int, Any]] = {}
    for meaning, text in _statements(notes, notation):
        value = _stated_value(meaning, text, notation)
        if value is not None and meaning.quantity is not None:
            if meaning.rank > found.get(meaning.quantity, (-1,))[0]:
                found[meaning.quantity] = meaning.rank, value
    return {quantity.value: value for quantity, (_, value) in found.items()}


def facts_of_columns(columns: Iterable[tuple[Meaning, Sequence[str]]], notation: Notation) -> Facts:
    """From columns beside the points: a sweep's median, by the best column that has values."""
    facts: Facts = {}
    for meaning, cells in sorted(columns, key=lambda column: column[0].rank):
        filled = [cell for cell in cells[:: len(cells) // 50 + 1] if cell]
        values = {cell: fact_value(meaning, cell, notation) for cell in set(filled)}
        known = sorted(values[cell] for cell in filled if values[cell] is not None)
        if known:
            facts[str(meaning.quantity)] = known[len(known) // 2]
    return facts


def fact_value(meaning: Meaning, cell: str, notation: Notation) -> Any:
    """The cell in W/m² or °C, or as a count or a serial number. None if it holds none."""
    number = notation.number(cell)
    if meaning.quantity == Quantity.SERIAL:
        return None if number is not None and math.isnan(number) else cell
    if number is None or math.isnan(number):
        return None
    if meaning.quantity == Quantity.STRING_LENGTH:
        return int(number) if number >= 1 and number.is_integer() else None
    unit = unit_in(cell.lstrip("-+0123456789., ")) if cell[-1] not in "013456789" else None
    unit = unit or meaning.unit
    if meaning.quantity == Quantity.IRRADIANCE:
        return number * FACTORS[Quantity.IRRADIANCE].get(unit or "", 1.0)
    if unit == "f":
        number = (number - 32) / 1.8
    elif unit == "k" or (unit is None and 230 < number < 380):
        number -= 273.15
    return number if -70 < number < 130 else None  # loggers write -999 for an absent sensor


def _stated_value(meaning: Meaning, text: str, notation: Notation) -> Any:
    if meaning.quantity != Quantity.IRRADIANCE:
        return fact_value(meaning, text, Notation())
    # Nobody notes 1.000 W/m² and means one watt, nor 0.98 without a unit and means anything but suns.
    value = fact_value(meaning, text, Notation())
    in_watts = meaning.unit == "wm2" or "w" in text.lower()
    if value is not None and 0 < value < 2 and (is_ambiguous(text) or not in_watts):
        return round(value * 1000, 6)
    return None if value is None or value < 0 else value


def _statements(notes: Sequence[Row], notation: Notation) -> Iterator[tuple[Meaning, str]]:
    for index, row in enumerate(notes):
        below = notes[index + 1] if index + 1 < len(notes) else Row(0, [])
        cells = [cell for cell in row.cells if cell]
        if _are_names(cells, notation) and _are_values(below, row, notation):
            pairs = [(key, below.cell(column), "") for column, key in enumerate(row.cells)]
        else:
            pairs = list(_pairs_in_row(cells, notation))
        for key, value, unit in pairs:
            key = re.sub(r"^\W*T\s*(?=[:=]?\s*$)", "temp", key)  # in a header, T may be time
            meaning = meaning_of(f"{key} ({unit})" if unit else key)
            if meaning.quantity is None and unit_in(unit) in ("c", "f"):
                meaning = Meaning(Quantity.TEMPERATURE, unit_in(unit), rank=0)
            if meaning.quantity in FACTS and value:
                yield meaning, value


def _are_names(cells: list[str], notation: Notation) -> bool:
    known = sum(meaning_of(cell).quantity is not None for cell in cells)
    return known > 1 and all(notation.number(cell) is None and "=" not in cell for cell in cells)


def _are_values(row: Row, names: Row, notation: Notation) -> bool:
    return any(map(notation.is_value, row.cells)) and len(row.cells) <= len(names.cells)


def _pairs_in_row(cells: list[str], notation: Notation) -> Iterator[tuple[str, str, str]]:
    for index, cell in enumerate(cells):
        rest = [*(item for item in cells[index + 1 : index + 4] if item not in ":="), "", ""]
        if notation.number(cell) is not None:
            continue
        key, colon, text = (part.strip() for part in re.sub("=", ":", cell, count=1).partition(":"))
        if meaning_of(key).quantity == Quantity.SERIAL:
            yield key, text or rest[0], ""
        elif colon and re.search(r"\d", text):
            # "T: 25,4 °C" is cut in two where commas also separate cells.
            cut = cell[-1].isdigit() and re.match(r"\d{1,3}(?![\d.])", rest[0])
            yield from _pairs_in_text(f"{cell},{rest[0]}" if cut else cell)
        elif unit_in(rest[0]) and notation.number(rest[1]) is not None:
            yield cell, rest[1], rest[0]
        elif (
            rest[0]
            and notation.number(rest[0]) is not None
            and not _VALUE.fullmatch(rest[0].rstrip("0123456789") or "x")
        ):
            if not unit_in(cell) or index == 0:
                typed = _VALUE.fullmatch(_normal(rest[0]))
                unit = (typed and typed["unit"]) or (rest[1] if unit_in(rest[1]) else "")
                yield cell, rest[0], unit
        elif (
            (value := _VALUE.match(_normal(rest[0]))) and value["unit"] and not _VALUE.search(cell)
        ):
            yield cell, value["number"], value["unit"]
        elif index == 0 or not _VALUE.match(_normal(cell)):
            yield from _pairs_in_text(cell)


def _pairs_in_text(text: str) -> Iterator[tuple[str, str, str]]:
    text, start = _normal(text), 0
    for value in _VALUE.finditer(text):
        key = text[start : value.start()]
        assigned = key.rstrip().endswith((":", "="))
        # The 2 of "Temperature sensor 2" is no temperature.
        last = value.end() == len(text) and (len(key.split()) == 1 or key.rstrip()[-1:] in ")]")
        if value["unit"] or assigned or last:
            yield re.split(r"[;,|]", key)[-1].strip(" :="), value["number"], value["unit"] or ""
            start = value.end()


def _normal(text: str) -> str:
    return unicodedata.normalize("NFKC", text.replace("º", "°")).replace("−", "-")
