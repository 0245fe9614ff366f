"""What a file says about a sweep besides its points: its conditions, wiring and key points."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from typing import Any

from pvtriage.iv.readers.names import (
    CABLE,
    COUNTS,
    FACTORS,
    FACTS,
    KEY_POINTS,
    SENSORS,
    Meaning,
    Quantity,
    meaning_of,
    unit_in,
)
from pvtriage.iv.readers.numbers import Notation, is_ambiguous, typed_unit
from pvtriage.iv.readers.sheets import Row, Sheet
from pvtriage.iv.readers.text import split_cells
from pvtriage.iv.readers.times import is_clock, time_in, time_in_notes

# By Quantity, whose values are mostly the names of Curve's fields. A key point is a tuple of all
# that was stated. A condition that no sensor read has its role before it: "derived temperature".
Facts = dict[str, Any]
Statement = tuple[str, str, str]  # key, value, unit

_VALUE = (
    r"(?<![\w^/.-])(?P<number>[-+]?(?:{digits})(?:[eE][-+]?\d+)?)(?!\d|[:/.-]\d)"
    r"(?:[\s\",;|(\[]*(?P<unit>(?i:[km]?W\s?(/|per)?\s?(c?m|qm)[-^]*2?|suns?)"
    r"|(?i:[^\w\s,;|\"]?\s?|deg\.? ?|grad |o)[CF]|°c|K|%|m?[AV]|AWG|mm\^?2|ft|feet)"
    r"(?![\w/]|\s*[:=]))?"
)
_BESIDE_COMMAS = re.compile(_VALUE.format(digits=r'(?<=")\d+(?:[.,]\d+)+|\d+(?:\.\d+)?'))
_WITH_COMMAS = re.compile(_VALUE.format(digits=r"\d+(?:[.,]\d+)*"))
_BETWEEN = re.compile(r"\t|(?:[;|:=]|,(?! [a-z]))(?![^()]*\))")
_NUMBERED = re.compile(r"(sensor|channel|probe|couple|no\.?|#)\s*$", re.IGNORECASE)
_RATINGS = re.compile(
    r"(?i)name ?plate|data ?sheet|rated|ratings|nominal|nenn|placa|ficha|specific|\bstc\b|corrected"
    r"|reference|module (data|param)|calibrat"
)
_ELECTRIC = FACTORS[Quantity.VOLTAGE] | FACTORS[Quantity.CURRENT]
_COPPER = 0.0172  # Ω·mm²/m, at 20 °C
_LONGEST_NOTE = 2000
_SENSORS_AGREE = {Quantity.IRRADIANCE: 150, Quantity.TEMPERATURE: 15}  # W/m² and K
_ROUND = {Quantity.IRRADIANCE: 100, Quantity.REAR_IRRADIANCE: 5, Quantity.TEMPERATURE: 5}
_ANY = Notation()


def facts_in(notes: Iterable[Row]) -> Facts:
    """The facts that the lines around a table state.

    They may be written as "key, value", as "key: value unit", or with keys above values.

    They are taken as whole lines, since they often follow other conventions than the table.
    """
    found, clocks = [], []
    texts = [note.text[:_LONGEST_NOTE].replace("ºC", "°C").replace("−", "-") for note in notes]
    ratings = False  # under such a heading, key points are not the measured ones
    for line, below in pairwise([*(unicodedata.normalize("NFKC", text) for text in texts), ""]):
        if not re.search(r"[\t,;:=|]\W*\d", line):
            ratings = bool(_RATINGS.search(line)) or (ratings and bool(line.strip(" \t,;")))
        for key, text, unit in _keys_above(line, below) or chain(_serials(line), _keyed(line)):
            meaning = _meaning(key, unit, line)
            clocks += [text] if is_clock(key) else []
            wanted = meaning.quantity in FACTS or (meaning.quantity in KEY_POINTS and not ratings)
            if wanted and (value := stated_value(meaning, text)) is not None:
                found.append((meaning, value))
    time = time_in_notes(texts) or time_in(clocks)
    return _best(found) | ({"time": time} if time else {})


def facts_of_columns(columns: Iterable[tuple[Meaning, Sequence[str]]], sheet: Sheet) -> Facts:
    """The facts that columns beside the points state.

    Each is the sweep's median, in the best column that has values.
    """
    found = []
    for meaning, cells in columns:
        filled = [cell for cell in cells[:: len(cells) // 50 + 1] if cell]
        values = {cell: value_in(meaning, cell, sheet.notation) for cell in set(filled)}
        if known := sorted(values[cell] for cell in filled if values[cell] is not None):
            found.append((meaning, known[len(known) // 2]))
        elif filled and sheet.notation.number(filled[0]) is None and meaning.quantity in FACTS:
            sheet.warn(f'"{filled[0][:40]}" is no value for the {meaning.quantity}: not used.')
    facts = _best(found)
    for quantity, allowed in _SENSORS_AGREE.items() if len(found) > len(facts) else ():
        readings = [(each.rank, value) for each, value in found if each.quantity == quantity]
        rivals = [value for rank, value in readings if value and rank == max(readings)[0] > 0]
        if rivals and max(rivals) - min(rivals) > allowed:  # which of them is at this module?
            sheet.warn(f"the columns of {quantity} disagree: not used. Give --{quantity}.")
            facts.pop(quantity, None)
    return facts


def stated_value(meaning: Meaning, text: str) -> Any:
    """A value that was noted for one sweep, in W/m² or °C. None if the text holds none."""
    value = value_in(meaning, text, _ANY)
    if meaning.quantity != Quantity.IRRADIANCE or value is None:
        return value
    # 1.050 W/m² is not one watt, and 0.98 without a unit is in suns.
    unit = meaning.unit or unit_in(typed_unit(text))
    if 0 < value < 2 and (unit is None or (unit == "wm2" and is_ambiguous(text))):
        return round(value * 1000, 6)
    return value


def _best(found: Sequence[tuple[Meaning, Any]]) -> Facts:
    """For each quantity, the first value of the highest rank."""
    facts: Facts = {}
    for meaning, value in sorted(found, key=lambda item: -item[0].rank):
        name = str(meaning.quantity)
        if meaning.quantity in KEY_POINTS:
            facts[name] = (*facts.get(name, ()), value)
        elif meaning.quantity not in SENSORS:
            facts.setdefault(name, value)
        elif value:  # a dead sensor reads 0
            # A "reference irradiance" of 1000 is one to correct to, and one of 873 a reading.
            is_reading = meaning.role == "corrected" and value % _ROUND[meaning.quantity]
            sensor = meaning.role == "measured" or is_reading
            facts.setdefault(name if sensor else f"{meaning.role} {name}", value)
    return facts


def shared(facts: Facts) -> Facts:
    """What may hold for more than one sweep."""
    return {name: value for name, value in facts.items() if name not in KEY_POINTS}


def as_corrected(facts: Facts, at_stc: bool, sheet: Sheet) -> Facts:
    """Those of a curve that the tracer corrected: the conditions of the sweep no longer hold."""
    stc: Facts = {"irradiance": 1000.0, "temperature": 25.0} if at_stc else {}
    target = {str(name): stc.get(name) or facts.get(f"corrected {name}") for name in SENSORS}
    if not any(target.values()):
        way_out = "Give them with --irradiance and --temperature."
        sheet.warn(f"the curve is corrected, to conditions that the file does not say. {way_out}")
    return {name: value for name, value in shared(facts).items() if " " not in name} | target


def curve_fields(facts: Facts) -> Facts:
    """The facts as `Curve` takes them. A wire's length and gauge become the leads' resistance."""
    fields = {name: value for name, value in facts.items() if name in (*FACTS, "time")}
    length, section = fields.pop(Quantity.WIRE_LENGTH, None), fields.pop(Quantity.WIRE_GAUGE, None)
    if length and section:
        fields.setdefault("cable_resistance", round(2 * length * _COPPER / section, 6))
    return fields


def value_in(meaning: Meaning, cell: str, notation: Notation) -> Any:
    number = notation.number(cell)
    if meaning.quantity == Quantity.SERIAL:
        return None if number is not None and math.isnan(number) else cell
    if number is None or math.isnan(number):
        return None
    if meaning.quantity in CABLE:
        return _of_cable(meaning, cell, number)
    if meaning.quantity in COUNTS:
        return int(number) if 1 <= number <= 1000 and number.is_integer() else None
    unit = unit_in(typed_unit(cell)) or meaning.unit
    if meaning.quantity in KEY_POINTS:
        factor = 1.0 if typed_unit(cell) else _ELECTRIC.get(unit or "", 1.0)
        return abs(number) * factor if number and number > -999 else None
    if meaning.quantity != Quantity.TEMPERATURE:
        number *= FACTORS[Quantity.IRRADIANCE].get(unit or "", 1.0)
        return number if -99 < number < 9999 else None  # loggers write ±9999 for an absent sensor
    if unit == "f" and number:
        number = (number - 32) / 1.8
    elif unit == "k" or (unit is None and 230 < number < 380):
        number -= 273.15
    return number if -70 < number < 130 else None


def _of_cable(meaning: Meaning, cell: str, number: float) -> float | None:
    """A cable's resistance in Ω, its length in m one way, or its gauge in mm²."""
    if not (number == 0 or 1e-6 < number < 1e5):
        return None
    unit = typed_unit(cell).lower() or meaning.unit
    if meaning.quantity == Quantity.WIRE_LENGTH:
        number *= 1000 if number < 3 and is_ambiguous(cell) else 1  # nobody gives millimetres
        return number * (0.3048 if unit == "ft" else 1) / (2 if meaning.rank == 1 else 1)
    if meaning.quantity == Quantity.WIRE_GAUGE and unit == "awg":
        return math.pi / 4 * (0.127 * 92 ** ((36 - number) / 39)) ** 2 if number < 40 else None
    return number


def _meaning(key: str, unit: str, line: str) -> Meaning:
    key = re.sub(r"^\W*T\W*$", "temp", key)  # in a header, T may be time
    if len(key) == 1 and unit_in(key) and not unit:
        return Meaning()  # a tracer's code for something, such as C for a current
    meaning = meaning_of(f"{key} ({unit})" if unit else key)
    if not (key and meaning.quantity) and len(unit) > 1 and unit_in(unit) in ("c", "f"):
        meaning = Meaning(Quantity.TEMPERATURE, unit_in(unit), rank=0)
        return replace(meaning, role="corrected") if _RATINGS.search(line) else meaning
    return meaning


def _keys_above(line: str, below: str) -> list[Statement]:
    separator = next((mark for mark in "\t;|," if mark in line and mark in below), None)
    if separator is None or "=" in line:
        return []
    keys, values = split_cells(line, separator), split_cells(below, separator)
    known = sum(meaning_of(key).quantity is not None for key in keys)
    states_values = any(re.match(r"[-+]?\.?\d", key) for key in keys)
    # A key and its text, above another key.
    states_values |= len(values[0]) > 1 and meaning_of(values[0]).quantity in FACTS
    if known < 2 or states_values or not any(map(_ANY.is_value, values)):
        return []
    return [(key, value, "") for key, value in zip(keys, values, strict=False)]


def _serials(line: str) -> Iterator[Statement]:
    """A serial number may hold any sign, so only the line's first separator ends it."""
    separator = re.search("[\t;|,]", line)
    cells = split_cells(line, separator[0] if separator else ",")
    for cell, following in pairwise([*filter(None, cells), ""]):
        key, *rest = re.split("[:=]", cell, maxsplit=1)
        if meaning_of(key).quantity == Quantity.SERIAL:
            yield key, "".join(rest).strip(' "') or following, ""


def _keyed(line: str) -> Iterator[Statement]:
    commas_separate = re.search(r'(?:[^\d\s]|m\^?2|[a-z] \d)\s*,\s*"?[-+]?\d', line)
    start = 0
    for found in (_BESIDE_COMMAS if commas_separate else _WITH_COMMAS).finditer(line):
        before, unit = line[start : found.start()], (found["unit"] or "").strip()
        assigned = before.rstrip(' "').endswith(tuple(",;\t|:="))
        ends_line = not line[found.end() :].strip(' ",;\t')
        if assigned or ((unit or ends_line) and not _numbers_a_sensor(before, found)):
            parts = (piece.strip(' "#') for piece in _BETWEEN.split(before))
            *others, key = ["", *filter(None, parts)]
            if len(others) > 1 and unit_in(key):
                key, unit = others[-1], unit or key
            yield key, found["number"], unit
            start = found.end()


def _numbers_a_sensor(before: str, found: re.Match[str]) -> bool:
    """The 2 of "Temperature 2 (°C)" is no temperature."""
    if found["unit"] and not re.search(r"[(\[,;|]", found[0].removeprefix(found["number"])):
        return False
    return len(found["number"]) == 1 or bool(_NUMBERED.search(before))
