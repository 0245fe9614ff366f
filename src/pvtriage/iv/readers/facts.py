"""What a file says about a sweep besides its points: its conditions, wiring and key points."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, pairwise
from typing import Any

from pvtriage.iv.readers.names import FACTORS, Meaning, Quantity, meaning_of, unit_in
from pvtriage.iv.readers.numbers import Notation, is_ambiguous, typed_unit
from pvtriage.iv.readers.text import split_cells

Facts = dict[str, Any]  # by Quantity, whose values are mostly the names of Curve's fields
Statement = tuple[str, str, str]  # key, value, unit
_LIGHTS = (Quantity.IRRADIANCE, Quantity.REAR_IRRADIANCE)
_COUNTS = (Quantity.STRING_LENGTH, Quantity.STRINGS)
_CABLE = (Quantity.CABLE_RESISTANCE, Quantity.WIRE_LENGTH, Quantity.WIRE_GAUGE)
FACTS = (*_LIGHTS, Quantity.TEMPERATURE, Quantity.SERIAL, *_COUNTS, *_CABLE)
KEY_POINTS = (Quantity.ISC, Quantity.VOC, Quantity.PMP)  # each a tuple of all that was stated
AT_STC = {"irradiance": 1000.0, "temperature": 25.0, "rear_irradiance": None}

_VALUE = (
    r"(?<![\w^/.-])(?P<number>[-+]?(?:{digits})(?:[eE][-+]?\d+)?)(?!\d|[:/.-]\d)"
    r"(?:[\s\",;|(\[]*(?P<unit>(?i:[km]?W\s?(/|per)?\s?(c?m|qm)[-^]*2?|suns?)"
    r"|(?i:[^\w\s,;|\"]?\s?|deg\.? ?|grad |o)[CF]|°c|K|%|m?[AV]|AWG|mm\^?2|ft|feet)"
    r"(?![\w/]|\s*[:=]))?"
)
_BESIDE_COMMAS = re.compile(_VALUE.format(digits=r'(?<=")\d+(?:[.,]\d+)+|\d+(?:\.\d+)?'))
_WITH_COMMAS = re.compile(_VALUE.format(digits=r"\d+(?:[.,]\d+)*"))
_BETWEEN = re.compile(r"\t|(?:[;|:=]|,(?! [a-z]))(?![^()]*\))")
_KEY_AFTER = re.compile(
    r'\s*"?(?P<number>-?\d[\d.,]*\d)"?\s*[,;\t#]\s*(?P<key>"?[^\W\d][^,;\t:=]*)[,;\s]*'
)
_NUMBERED = re.compile(r"(sensor|channel|probe|couple|no\.?|#)\s*$", re.IGNORECASE)
_RATINGS = re.compile(
    r"(?i)name ?plate|data ?sheet|rated|ratings|nominal|nenn|placa|ficha|specific|\bstc\b|corrected"
    r"|reference|module (data|param)|calibrat"
)
_ELECTRIC = FACTORS[Quantity.VOLTAGE] | FACTORS[Quantity.CURRENT]
_COPPER = 0.0172  # Ω·mm²/m, at 20 °C
_LONGEST_NOTE = 2000
_ANY = Notation()


def facts_in(notes: Sequence[str]) -> Facts:
    """From the lines around a table, as "key, value", "key: value unit" or keys above values.

    They are taken as whole lines, since they often follow other conventions than the table.
    """
    found = []
    lines = [
        unicodedata.normalize("NFKC", note[:_LONGEST_NOTE].replace("ºC", "°C")) for note in notes
    ]
    ratings = False  # under such a heading, key points are not the measured ones
    for line, below in pairwise([*lines, ""]):
        if not re.search(r"[\t,;:=|]\W*\d", line):
            ratings = bool(_RATINGS.search(line)) or (ratings and bool(line.strip(" \t,;")))
        signed = line.replace("−", "-")
        in_line = chain(_serials(line), _key_after(signed) or _keys_before(signed))
        for key, text, unit in _keys_above(line, below) or in_line:
            meaning = _meaning(key, unit)
            wanted = meaning.quantity in FACTS or (meaning.quantity in KEY_POINTS and not ratings)
            if wanted and (value := stated_value(meaning, text)) is not None:
                found.append((meaning, value))
    return _best(found)


def facts_of_columns(
    columns: Iterable[tuple[Meaning, Sequence[str]]],
    notation: Notation,
    warn: Callable[[str], None],
) -> Facts:
    """From columns beside the points: a sweep's median, by the best column that has values."""
    found = []
    for meaning, cells in columns:
        filled = [cell for cell in cells[:: len(cells) // 50 + 1] if cell]
        values = {cell: _value(meaning, cell, notation) for cell in set(filled)}
        if known := sorted(values[cell] for cell in filled if values[cell] is not None):
            found.append((meaning, known[len(known) // 2]))
        elif filled and notation.number(filled[0]) is None and meaning.quantity in FACTS:
            warn(f"{filled[0][:40]!r} is no value for the {meaning.quantity}, and is not used.")
    return _best(found)


def stated_value(meaning: Meaning, text: str) -> Any:
    """A value that was noted for one sweep, in W/m² or °C. None if the text holds none."""
    value = _value(meaning, text, _ANY)
    if meaning.quantity != Quantity.IRRADIANCE or value is None:
        return value
    # 1.050 W/m² is not one watt, and 0.98 without a unit is in suns.
    unit = meaning.unit or unit_in(typed_unit(text))
    if 0 < value < 2 and (unit is None or (unit == "wm2" and is_ambiguous(text))):
        return round(value * 1000, 6)
    return None if value <= -99 else value


def _best(found: Sequence[tuple[Meaning, Any]]) -> Facts:
    """For each quantity, the first value of the highest rank."""
    facts: Facts = {}
    for meaning, value in sorted(found, key=lambda item: -item[0].rank):
        name = str(meaning.quantity)
        if meaning.quantity in KEY_POINTS:
            facts[name] = (*facts.get(name, ()), value)
        else:
            facts.setdefault(name, value)
    return facts


def shared(facts: Facts) -> Facts:
    """What may hold for more than one sweep."""
    return {name: value for name, value in facts.items() if name not in KEY_POINTS}


def curve_fields(facts: Facts) -> Facts:
    """As `Curve` takes them: with the resistance of two copper leads for their size."""
    fields = shared(facts)
    length, section = fields.pop(Quantity.WIRE_LENGTH, None), fields.pop(Quantity.WIRE_GAUGE, None)
    if length and section:
        fields.setdefault("cable_resistance", round(2 * length * _COPPER / section, 6))
    return fields


def _value(meaning: Meaning, cell: str, notation: Notation) -> Any:
    number = notation.number(cell)
    if meaning.quantity == Quantity.SERIAL:
        return None if number is not None and math.isnan(number) else cell
    if number is None or math.isnan(number):
        return None
    if meaning.quantity in _CABLE:
        return _of_cable(meaning, cell, number)
    if meaning.quantity in _COUNTS:
        return int(number) if 1 <= number <= 1000 and number.is_integer() else None
    unit = unit_in(typed_unit(cell)) or meaning.unit
    if meaning.quantity in KEY_POINTS:
        return abs(number) * _ELECTRIC.get(unit or "", 1.0) if number and number > -999 else None
    if meaning.quantity in _LIGHTS:
        return number * FACTORS[Quantity.IRRADIANCE].get(unit or "", 1.0)
    if unit == "f":
        number = (number - 32) / 1.8
    elif unit == "k" or (unit is None and 230 < number < 380):
        number -= 273.15
    return number if -70 < number < 130 else None  # loggers write -999 for an absent sensor


def _of_cable(meaning: Meaning, cell: str, number: float) -> float | None:
    """In Ω, in m one way, or in mm²."""
    if not 0 <= number < 1e5:
        return None
    unit = typed_unit(cell).lower() or meaning.unit
    if meaning.quantity == Quantity.WIRE_LENGTH:
        number *= 1000 if number < 3 and is_ambiguous(cell) else 1  # nobody gives millimetres
        return number * (0.3048 if unit == "ft" else 1) / (2 if meaning.rank == 1 else 1)
    if meaning.quantity == Quantity.WIRE_GAUGE and unit == "awg":
        return math.pi / 4 * (0.127 * 92 ** ((36 - number) / 39)) ** 2 if number < 40 else None
    return number


def _meaning(key: str, unit: str) -> Meaning:
    key = re.sub(r"^\W*T\W*$", "temp", key)  # in a header, T may be time
    if len(key) == 1 and unit_in(key) and not unit:
        return Meaning()  # a tracer's code for something, such as C for a current
    meaning = meaning_of(f"{key} ({unit})" if unit else key)
    if not (key and meaning.quantity) and len(unit) > 1 and unit_in(unit) in ("c", "f"):
        return Meaning(Quantity.TEMPERATURE, unit_in(unit), rank=0)
    return meaning


def _keys_above(line: str, below: str) -> list[Statement]:
    separator = next((mark for mark in "\t;|," if mark in line and mark in below), None)
    if separator is None or "=" in line:
        return []
    keys, values = split_cells(line, separator), split_cells(below, separator)
    known = sum(meaning_of(key).quantity is not None for key in keys)
    states_values = any(re.match(r"[-+]?\.?\d", key) for key in keys)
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


def _key_after(line: str) -> list[Statement]:
    """As in "850,Irradiance". One digit is rather a column's number, in a legend."""
    found = _KEY_AFTER.fullmatch(line)
    if found and meaning_of(found["key"]).quantity in (Quantity.IRRADIANCE, Quantity.TEMPERATURE):
        return [(found["key"], found["number"], "")]
    return []


def _keys_before(line: str) -> Iterator[Statement]:
    commas_separate = re.search(r'(?:[^\d\s]|m\^?2|[a-z] \d)\s*,\s*"?[-+]?\d', line)
    start = 0
    for found in (_BESIDE_COMMAS if commas_separate else _WITH_COMMAS).finditer(line):
        before, unit = line[start : found.start()], (found["unit"] or "").strip()
        assigned = before.rstrip(' "').endswith(tuple(",;\t|:="))
        ends_line = not line[found.end() :].strip(' ",;\t')
        if assigned or ((unit or ends_line) and not _numbers_a_sensor(before, found)):
            *others, key = ["", *_parts(before)]
            if len(others) > 1 and unit_in(key):
                key, unit = others[-1], unit or key
            yield key, found["number"], unit
            start = found.end()


def _numbers_a_sensor(before: str, found: re.Match[str]) -> bool:
    """The 2 of "Temperature 2 (°C)" is no temperature."""
    if found["unit"] and not re.search(r"[(\[,;|]", found[0].removeprefix(found["number"])):
        return False
    return len(found["number"]) == 1 or bool(_NUMBERED.search(before))


def _parts(text: str) -> list[str]:
    return [part for piece in _BETWEEN.split(text) if (part := piece.strip(' "#'))]
