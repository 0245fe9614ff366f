"""The results as Smith Romero's thesis lays them out, in its Spanish whatever the language."""

import math
from collections.abc import Sequence

from pvtriage.iv.curves import CONDITIONS
from pvtriage.iv.diagnosis.findings import Diagnosis, State
from pvtriage.iv.gadf.crops import f3_grid
from pvtriage.iv.gadf.fields import palette
from pvtriage.report.iv.fields import voltage_field

_STATES = {State.YES: "Si", State.NO: "No", State.UNCLASSIFIED: "No clasificado"}
_NAMES = {code: code if code.startswith("EM") else f"falla {code[1]}" for code in CONDITIONS}
_NEIGHBOUR_RED = 0.8  # the thesis's rule for choosing the grid


def thesis_dictionary(diagnoses: Sequence[Diagnosis]) -> dict[str, dict[str, str]]:
    """An entry for each curve. As in the thesis, every value is text."""
    return {_title(diagnosis): _entry(diagnosis) for diagnosis in diagnoses}


def thesis_lists(diagnoses: Sequence[Diagnosis]) -> dict[str, list[str]]:
    """The dictionary's entries that have each condition."""
    return {
        name: [_title(item) for item in diagnoses if item.conditions[code] == State.YES]
        for code, name in _NAMES.items()
    }


def _title(diagnosis: Diagnosis) -> str:
    return f"Modulo {diagnosis.curve.id}"


def _entry(diagnosis: Diagnosis) -> dict[str, str]:
    curve, points = diagnosis.curve, diagnosis.measured
    states = {name: _STATES[diagnosis.conditions[code]] for code, name in _NAMES.items()}
    return {
        "Isc TCLF": _figure(points.isc),
        "Voc TCLF": _figure(points.voc),
        "EM1": states.pop("EM1"),
        "EM2": states.pop("EM2"),
        "Recortes": _grid(diagnosis),
        **states,
        "Imp TCLF": _figure(points.imp),
        "Vmp TCLF": _figure(points.vmp),
        "Tipo": curve.datasheet.name if curve.datasheet else "",
        "Id": curve.serial or curve.id,
    }


def _figure(value: float) -> str:
    return f"{value:.6g}" if math.isfinite(value) else ""


def _grid(diagnosis: Diagnosis) -> str:
    image = voltage_field(diagnosis)
    if image is None:
        return ""
    count = f3_grid(palette().argmax(axis=1)[image], _NEIGHBOUR_RED)[0]
    return f"{count}x{count}"
