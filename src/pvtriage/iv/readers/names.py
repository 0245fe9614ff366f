"""What a column's or a value's name means, in English, Spanish and German."""

import re
import unicodedata
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from typing import Literal


class Quantity(StrEnum):
    VOLTAGE = "voltage"
    CURRENT = "current"
    IRRADIANCE = "irradiance"
    TEMPERATURE = "temperature"
    SERIAL = "serial"
    STRING_LENGTH = "modules_in_string"
    STRINGS = "strings_in_parallel"
    REAR_IRRADIANCE = "rear_irradiance"
    CABLE_RESISTANCE = "cable_resistance"
    WIRE_LENGTH = "wire_length"
    WIRE_GAUGE = "wire_gauge"
    # What a file says of its own points, to check our reading by.
    POWER = "power"
    ISC = "isc"
    VOC = "voc"
    PMP = "pmp"
    LABEL = "label"  # names the curve that a row belongs to
    OTHER = "other"  # known, and of no use: time, Vmp, ambient temperature


@dataclass(frozen=True)
class Meaning:
    quantity: Quantity | None = None
    unit: str | None = None
    rank: int = 2  # of two names for one quantity, the higher rank is used
    # "derived" from the curve or a model; "corrected" to other conditions, or those conditions
    role: Literal["measured", "derived", "corrected"] = "measured"
    at_stc: bool = False


AXES = (Quantity.VOLTAGE, Quantity.CURRENT)
SENSORS = (Quantity.IRRADIANCE, Quantity.REAR_IRRADIANCE, Quantity.TEMPERATURE)
COUNTS = (Quantity.STRING_LENGTH, Quantity.STRINGS)
CABLE = (Quantity.CABLE_RESISTANCE, Quantity.WIRE_LENGTH, Quantity.WIRE_GAUGE)
FACTS = (*SENSORS, Quantity.SERIAL, *COUNTS, *CABLE)
KEY_POINTS = (Quantity.ISC, Quantity.VOC, Quantity.PMP)
FACTORS = {
    Quantity.VOLTAGE: {"v": 1.0, "mv": 1e-3, "kv": 1e3},
    Quantity.CURRENT: {"a": 1.0, "ma": 1e-3, "ua": 1e-6},
    Quantity.IRRADIANCE: {"wm2": 1.0, "kwm2": 1e3, "mwcm2": 10.0, "suns": 1e3},
}
DENSITY = "density"
_UNITS = {
    "v": "v|volts?|voltios?|vdc",
    "mv": "m ?v|mill?ivolts?|milivoltios?",
    "kv": "kv",
    "a": "a|amps?|amperes?|amperios?|adc",
    "ma": "m ?a|mill?iamp[a-z]*",
    "ua": "[uμ]a|microamp[a-z]*",
    DENSITY: "[muμ]?a ?c?m ?2",
    "wm2": "w ?(per )?(m ?2?|qm|sqm)",
    "kwm2": "kw ?m ?2?",
    "mwcm2": "mw ?cm ?2?",
    "suns": "suns?|soles|sonnen",
    "c": "(o|deg|degrees?|grad|grados)? ?c|celsius",
    "f": "(o|deg|degrees?)? ?f|fahrenheit",
    "k": "k|kelvin",
    "w": "wp?|watts?",
    "other": "[mk]wp?|[muμ]?s|sec|k?ohms?|ω",
    "pct": "pct",
}
_UNIT = re.compile(
    rf"(?:^| )(?:in |en )?(?:{'|'.join(f'(?P<{unit}>{form})' for unit, form in _UNITS.items())})$"
)


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])(?:{pattern})(?![a-z])")


_OF = "(pv|dc|mod|module?|panel|cell|meas|mess|med|raw|out|dut|load|exp|stc|opc|corr|korr)?"
_VOLTAGE = _words(
    rf"[vu]{_OF}|volt|volts|volta[gj]es?|voltios|tensi.{{0,3}}n[es]*|tensao|[a-z]*spannung(en)?"
)
_CURRENT = _words(
    rf"i{_OF}|amps?|amperes?|amperios|ampera[gj]e|curr|currents?|corrientes?|corrente|courant"
    r"|intensidad|[a-z]*strom|stromst.{0,3}rke"
)
_IRRADIANCE = _words(
    r"irr|irrad[a-z]*|pyr(anometer)?|[a-z]*strahlung[a-z]*|radiaci.{0,3}n|radiation|insolation|g?poa|gti"
    r"|[ge] ?eff|ee|suns|^g(?! [a-z]{4})"
)
_TEMPERATURE = _words(
    r"[a-z]*temp|[a-z]*temperatur[ea]?|thermocouple"
    r"|t ?(mod|cell?|zell|pv|panel|back|bom)[a-z]*|modt|t[cm]|ect"
)
_KEY_POINT = _words(
    r"[vui] ?(oc|sc|cc|ca|mpp?|pmp|pmax|pm|max|min)|p ?(mpp?|max)|mpp|ff|max[a-z]*|min(im[a-z]*)?"
    r"|open|short|abierto|cortocircuito|leerlauf[a-z]*|kurzschluss[a-z]*"
)
_SETTING = _words(
    r"[a-z]*[ck]oeff?[a-z]*|tk|alpha|beta|gamma|range|rango|[a-z]*bereich|limit|compliance|step"
    r"|error|std|uncertainty|tolerance|noct|nmot|gain|offset|calibra[a-z]*|change|ratio|factor"
    r"|serial|sn|type|(sensor|probe) (id|no|nr|number)"
    r"|batt[a-z]*|threshold|delta|rated|nominal|nenn[a-z]*"
    r"|pct|percent|drift|fluctua[a-z]*|[a-z]*stabil[a-z]*|deviation|variaci[a-z]*|[a-z]*uniformity"
)
_ELSEWHERE = _words(
    r"t?amb[a-z]*|air|aire|luft[a-z]*|umgebung[a-z]*|aussen[a-z]*|room|raum[a-z]*|internal|cpu|pcb"
    r"|ghi|dni|dhi|horizontal|diffuse?|difusa|albedo|spectr[a-z]*"
)
_NOT_THE_MODULE = _words(
    r"outside|outdoor|exter[a-z]*|inverter|inversor|tracer|instrument|heatsink|gerate[a-z]*|cabinet|bulb"
    r"|pyr[a-z]*|\d{3,} \d{3,}"  # a sensor's own, by its kind or its serial number
)
_REFERENCE_CELL = _words(r"ref[a-z]* ?(cell|zelle|sensor|device)|monitor")
_CORRECTED = _words(
    r"[vui]?(stc|[ck]orr)|correct[a-z]*|corregid[ao]|korrigiert[a-z]*|translat[a-z]*|norm[a-z]*"
    r"|standard"
)
_INTENDED = _words(r"set|setpoints?|soll[a-z]*|target|ref|referen[a-z]*")
_DERIVED = _words(
    r"ideal|model|modell?ed|predicted|expected|fit|fitted|smoothed|calc|calcula[a-z]*|computed"
    r"|estima[a-z]*|derived|berechnet[a-z]*|equivalente?|ect|smart ?temp|theoretical|teoric[ao]"
    r"|esperad[ao]|(from|by|aus) (i ?sc|[vu] ?oc|i ?v|curve)"
)
_RATED = _words(r"nominale?s?|nenn[a-z]*|rated|datasheet|soll[a-z]*")
_CELLS = _words(r"t? ?(cell?|celda|celula|zell)[a-z]*|tc|effective|efectiva|[ge]eff|ee")
_MODULE = _words(r"t? ?(mod|modul[a-z]*|panel|back[a-z]*|pv|bom)|modt|tm|g?poa")
_STRING_LENGTH = re.compile(
    r"modul[a-z]* (in|per|en|por|pro|im|je) (the |a |la |el )?(string|seri|cadena|reihe|strang)"
    r"|string length|^(n|no|num|number|numero|anzahl) (of |de |der )?modul(es|os|e)$"
    r"|^mod[a-z]* x str"
)
_STRINGS = re.compile(
    r"(string|cadena|strang|modul).* parall?el|parall?el[a-z]* (string|cadena|strang)"
    r"|^(n|no|num|number|numero|anzahl) (of |de |der )?(strings|cadenas|strange)$"
)
_REAR = _words(r"rear|back(side)?|posterior|trasera|ruck[a-z]*")
_WIRE = re.compile(r"wire|cable|kabel|leitung|conductor")
_ALONG_A_WIRE = {
    Quantity.CABLE_RESISTANCE: re.compile(r"^(?!.* (per|k?m|k?ft)\b).*(resist|widerstand)"),
    Quantity.WIRE_LENGTH: re.compile(r"^(?!.*(resist|widerstand)).*(length|longitud|lange)"),
    Quantity.WIRE_GAUGE: re.compile(r"gauge|awg|section|seccion|querschnitt|calibre|size"),
}
_OF_WIRES = {"ft": r"\b(ft|feet)\b", "mm2": r"\bmm", "awg": "awg|gauge|calibre"}
_BOTH_WAYS = _words(r"round trip|loop|both|total|two way|ida y vuelta")
# Any other word, such as "rated" or "STC", makes it another figure than the measured one.
_AS_MEASURED = "(?:(?:pv|dc|module?|meas|measured|medida|raw|opc|fit) ?)"
_CHECKS = {
    quantity: re.compile(rf"{_AS_MEASURED}?(?:{names}) ?{_AS_MEASURED}?")
    for quantity, names in {
        Quantity.POWER: "p|power|potencia|leistung|watts?",
        Quantity.ISC: "i ?(sc|cc)|short circuit current|kurzschlussstrom",
        Quantity.VOC: "[vu] ?oc|open circuit voltage|leerlaufspannung",
        Quantity.PMP: "p ?(mpp?|max)|max(imum)? power",
    }.items()
}
_SERIAL = re.compile(
    r"((module?|panel|pv) )?(serial( ?(number|no|nr|num))?|s ?n|serien ?(nummer|nr)"
    r"|(n|no|num|numero) (de )?serie|serie|barcode)"
)
_NUMBERED = "(id|no|nr|n|num|number|numero|nummer|name|nombre|index|idx)"
_LABEL = re.compile(
    rf"({_NUMBERED} (de )?)?(iv |i v )?(curve|curva|kurve|kennlinie|sweep|barrido|trace|scan|flash"
    rf"|run|module?|modulo|panel|string|file|archivo|datei|label)n? ?{_NUMBERED}?|id|name|nombre"
)
_SUMMARY = re.compile(
    r"(grand |sub)?totale?s?|sum|suma|summe|gesamt|mean|average|avg|median?|promedio|mittelwert"
    r"|(max|min)(imum|imo)?|std|stdev|[vui] ?(oc|sc)|[vuip]? ?mpp?|pmax"
)
_OTHER = _words(rf"p{_OF}|power|potencia|leistung|r|resist[a-z]*|widerstand|time|tiempo|zeit|^t$")


def fold(name: str) -> str:
    """Lower-case words without accents or punctuation: "Tensión_PV [mV]" is "tension pv mv"."""
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name).replace("%", " pct ")
    letters = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", "".join(letters).casefold()))


def unit_in(text: str) -> str | None:
    """The unit, if `text` is a unit and nothing else."""
    match = _UNIT.fullmatch(fold(text))
    return match.lastgroup if match else None


def names_a_model(title: str) -> bool:
    """Whether a curve under this title was calculated."""
    return bool(_DERIVED.search(fold(title)) or _RATED.search(fold(title)))


def names_a_summary(name: str) -> bool:
    return len(name) < 16 and bool(_SUMMARY.fullmatch(fold(name)))


@lru_cache(maxsize=4096)
def meaning_of(name: str) -> Meaning:
    if len(name) > 120:
        return Meaning()
    whole = fold(name)
    words, unit = _without_unit(unicodedata.normalize("NFKC", name))
    if known := _of_the_whole_name(whole) or _of_a_check(words or whole, unit):
        return known
    plain = _DERIVED.sub("", words)  # "temperature from Voc" is no Voc
    if _KEY_POINT.search(plain) or _SETTING.search(plain) or _ELSEWHERE.search(plain):
        return Meaning(Quantity.OTHER)
    quantity, named = _quantity(words, unit)
    if quantity == Quantity.IRRADIANCE and _REAR.search(words):
        quantity = Quantity.REAR_IRRADIANCE
    if _REFERENCE_CELL.search(words):  # it measures the light, but is not the module
        return Meaning(quantity if quantity == Quantity.IRRADIANCE else Quantity.OTHER, unit, 1)
    if _DERIVED.search(words):
        return Meaning(quantity, unit, 0, "derived")
    if _CORRECTED.search(words) or (_INTENDED.search(words) and quantity in SENSORS):
        return Meaning(quantity, unit, 0, "corrected", at_stc="stc" in words)
    rank = 0 if _INTENDED.search(words) else 2 if named else 1
    if quantity in SENSORS:
        rank += 2 if _CELLS.search(words) else 1 if _MODULE.search(words) else 0
    return Meaning(quantity, unit, rank) if quantity else Meaning()


def _of_the_whole_name(whole: str) -> Meaning | None:
    if _SERIAL.fullmatch(whole):
        return Meaning(Quantity.SERIAL)
    if _STRING_LENGTH.search(whole):
        return Meaning(Quantity.STRING_LENGTH)
    if _STRINGS.search(whole):
        return Meaning(Quantity.STRINGS)
    if _LABEL.fullmatch(whole):
        return Meaning(Quantity.LABEL)
    return _of_a_wire(whole) if _WIRE.search(whole) else None


def _of_a_check(words: str, unit: str | None) -> Meaning | None:
    named = (check for check, pattern in _CHECKS.items() if pattern.fullmatch(words))
    check = next(named, None)
    return Meaning(check, unit) if check and unit not in (DENSITY, "pct", "wm2", "mwcm2") else None


def _of_a_wire(words: str) -> Meaning | None:
    """A length of both leads has the rank 1, and that of one the rank 2."""
    for quantity, pattern in _ALONG_A_WIRE.items():
        if pattern.search(words):
            unit = next((unit for unit, form in _OF_WIRES.items() if re.search(form, words)), None)
            return Meaning(quantity, unit, rank=1 if _BOTH_WAYS.search(words) else 2)
    return None


def _without_unit(name: str) -> tuple[str, str | None]:
    for match in re.finditer(r"[(\[{]([^)\]}]*)[)\]}]", name):
        if unit := unit_in(match[1]):
            return fold(name.replace(match[0], " ")), unit
    words = fold(name)
    if found := _UNIT.search(words):
        rest = words[: found.start()]
        # "Module A" and "Voltage A" are not in amperes.
        if found.lastgroup != "a" or not rest or _CURRENT.search(rest) or found[0] != " a":
            return rest, found.lastgroup
    for word in words.split()[1:]:  # "current_mA_raw"
        if word in ("mv", "ma", "ua"):
            return words, word
    if glued := re.fullmatch(r"(.*?[a-z]|[VUI])(m[VA]|(?<=[a-z])[VA])", name):  # "currentmA"
        return fold(glued[1]), glued[2].lower()
    return words, None


def _quantity(words: str, unit: str | None) -> tuple[Quantity | None, bool]:
    """The quantity, and whether more than a unit beside an unknown word says so."""
    if unit in FACTORS[Quantity.IRRADIANCE] or (
        _IRRADIANCE.search(words) and unit is None and not _TEMPERATURE.search(words)
    ):
        return Quantity.IRRADIANCE, True
    if _TEMPERATURE.search(words) and unit in (None, "c", "f", "k"):
        return Quantity.OTHER if _NOT_THE_MODULE.search(words) else Quantity.TEMPERATURE, True
    if unit == "c" and words in ("t", "", "cell", "module", "modulo", "modul", "panel"):
        return Quantity.TEMPERATURE, True
    if unit in ("w", "pct", "other") or _IRRADIANCE.search(words) or _TEMPERATURE.search(words):
        return Quantity.OTHER, True
    voltage, current = bool(_VOLTAGE.search(words)), bool(_CURRENT.search(words))
    if unit in FACTORS[Quantity.VOLTAGE]:
        if current and not voltage:  # "Imeas[V]": a slip of the pen, or the voltage at a shunt
            return Quantity.CURRENT, False
        return Quantity.VOLTAGE, voltage or not words
    if unit in FACTORS[Quantity.CURRENT] or unit == DENSITY:
        return Quantity.CURRENT, unit != DENSITY and (current or not words)
    if _OTHER.search(words):
        return Quantity.OTHER, True
    if voltage != current:
        return Quantity.VOLTAGE if voltage else Quantity.CURRENT, True
    return (Quantity.CURRENT, False) if re.fullmatch(r"a ?\d+", words) else (None, False)
