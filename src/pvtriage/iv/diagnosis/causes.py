"""The likely cause of a fault: which whole parts, if any, the loss amounts to."""

from pvtriage.iv.curves import Curve, Datasheet
from pvtriage.iv.diagnosis.findings import Key, Message

_FITS = 0.04  # of Voc or Isc: a loss so near to that of some whole parts is put down to them
_USUAL = {
    "F3": Key.SHUNTED_CELLS,
    "F4": Key.RESISTIVE_CONTACTS,
    "F5": Key.ONE_MISMATCH,
    "F6": Key.SEVERAL_MISMATCHES,
}


def cause_of(fault: str, curve: Curve, lost: float = 0.0) -> Message:
    """`lost` is the share of Voc for F1, and of Isc for F2."""
    if fault == "F1":
        return _of_voltage(curve, lost)
    if fault == "F2":
        return _of_current(curve, lost)
    if fault in ("F5", "F6") and _lacks_diodes(curve.datasheet) and curve.modules_in_string == 1:
        return Message(Key.THIN_FILM_MISMATCH)
    return Message(_USUAL[fault])


def substring_counts(sheet: Datasheet | None) -> tuple[int, ...]:
    """Only the counts that such modules are built with: with more, any loss would fit one."""
    if sheet is None or _lacks_diodes(sheet):
        return ()
    if sheet.substrings:
        return (sheet.substrings,)
    if sheet.cells < 48:
        return 2, 3
    return (3, 4) if sheet.cells in (96, 128) else (3,)


def _of_voltage(curve: Curve, lost: float) -> Message:
    modules = curve.modules_in_string or 1
    parts = [(Key.MODULES_MISSING, modules)]
    parts += [(Key.SUBSTRINGS_BYPASSED, modules * n) for n in substring_counts(curve.datasheet)]
    for key, total in parts:
        # Parts can be counted only at a known temperature.
        if curve.temperature is not None and (whole := _whole(key, lost, total)):
            return whole
    thin_film = _lacks_diodes(curve.datasheet)
    return Message(Key.THIN_FILM_VOLTAGE_LOST if thin_film else Key.VOLTAGE_LOST)


def _of_current(curve: Curve, lost: float) -> Message:
    strings = curve.strings_in_parallel or 1
    # The irradiance is less sure than the temperature, so a string's current fits more loosely.
    if whole := _whole(Key.STRINGS_OPEN, lost, strings, looseness=2):
        return whole
    # In a string, the other modules would drive the current past an open half.
    alone = strings == (curve.modules_in_string or 1) == 1
    if alone and curve.datasheet and curve.datasheet.is_half_cut and abs(lost - 0.5) < _FITS:
        return Message(Key.HALF_DISCONNECTED)
    return Message(Key.CURRENT_LOST)


def _whole(key: Key, lost: float, total: int, looseness: float = 1) -> Message | None:
    count = round(lost * total) if lost > 0 else 0
    if 0 < count < total and abs(lost - count / total) < min(looseness * _FITS, 0.3 / total):
        return Message(key, {"lost": count, "total": total})
    return None


def _lacks_diodes(sheet: Datasheet | None) -> bool:
    return sheet is not None and sheet.is_thin_film and (sheet.substrings or 1) == 1
