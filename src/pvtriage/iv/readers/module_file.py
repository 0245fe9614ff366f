"""Reading a datasheet from a YAML file, as people type and save one."""

import re
from pathlib import Path
from typing import Any

from pvtriage.decoding import read_yaml
from pvtriage.errors import InputError
from pvtriage.iv.curves import Datasheet
from pvtriage.iv.readers.cec import cells_in_series
from pvtriage.settings.base import validate

_SYNONYMS = {"vmpp": "vmp", "impp": "imp", "uoc": "voc", "ump": "vmp", "umpp": "vmp"}
_UNITS = {"voc": "v", "vmp": "v", "isc": "a", "imp": "a"}
_PERCENT = r"%(\s*/\s*[°º]?\s*[kc])?"
_EXAMPLE = "Write one value a line, such as `voc: 45.55`, for voc, isc, vmp, imp and cells."


def read_module_file(path: Path) -> Datasheet:
    """Keys may be in any case, and numbers may have their unit or a decimal comma."""
    content = read_yaml(path)
    if not isinstance(content, dict) or any(isinstance(v, list | dict) for v in content.values()):
        raise InputError(path, f"holds no plain list of values. {_EXAMPLE}")
    values: dict[str, Any] = {}
    for written, value in content.items():
        key = re.sub(r"[\s-]+", "_", str(written).strip().lower())
        key = _SYNONYMS.get(key, key)
        if key in values:
            raise InputError(path, f"{key} is given twice. Keep one.")
        is_text = isinstance(value, str) and key != "name"
        values[key] = _number(value, _UNITS.get(key, _PERCENT)) if is_text else value
    values["name"] = str(values.get("name") or path.stem)
    if isinstance(tolerance := values.get("tolerance_pct"), int | float):
        values["tolerance_pct"] = abs(tolerance)
    sheet = validate(Datasheet, values, path)
    _check_plausible(sheet, path)
    # Datasheets of cut cells count the pieces. No cell of any kind has so little voltage.
    if sheet.voc / sheet.cells < 0.4 and not sheet.is_thin_film:
        cells = cells_in_series(sheet.cells, sheet.voc)
        return sheet.model_copy(update={"cells": cells, "half_cut": sheet.is_half_cut})
    return sheet


def _number(text: str, unit: str) -> float | str:
    """The number in `text`, or else the text, for validation to name."""
    plain = re.sub("[−–]", "-", text.strip().lower()).replace(",", ".").removeprefix("±")
    try:
        return float(re.sub(rf"\s*{unit}$", "", plain))
    except ValueError:
        return text


def _check_plausible(sheet: Datasheet, path: Path) -> None:
    if sheet.vmp <= sheet.voc / 2 or sheet.imp <= sheet.isc / 2:
        raise InputError(
            path, "vmp and imp must be over half of voc and isc. Check them against the datasheet."
        )
    if sheet.alpha_pct is not None and abs(sheet.alpha_pct) > 1:
        raise InputError(path, f"alpha_pct is {sheet.alpha_pct:g}. Give it in %/K, such as 0.05.")
    for name, value in (("beta_pct", sheet.beta_pct), ("gamma_pct", sheet.gamma_pct)):
        if value is not None and not -1 <= value <= -0.05:
            cause = f"{name} is {value:g}. Give it in %/K and with its sign, such as -0.31."
            raise InputError(path, cause)
    if sheet.substrings and sheet.substrings > sheet.cells:
        raise InputError(path, "has more substrings than cells. Give the count of bypass diodes.")
