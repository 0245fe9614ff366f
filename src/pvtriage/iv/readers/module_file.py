"""Reading a datasheet from a YAML file, as people type and save one."""

import re
from pathlib import Path
from typing import Any

import yaml

from pvtriage.errors import InputError
from pvtriage.iv.curves import Datasheet
from pvtriage.iv.readers.cec import cells_in_series
from pvtriage.iv.readers.options import UnreadableError
from pvtriage.iv.readers.text import encoding_of
from pvtriage.settings.base import validate

_SYNONYMS = {"vmpp": "vmp", "impp": "imp", "uoc": "voc", "ump": "vmp", "umpp": "vmp"}
_PER_KELVIN = r"%(\s*/\s*[°º]?\s*[kc])?"
_UNITS = {
    "voc": "v",
    "vmp": "v",
    "isc": "a",
    "imp": "a",
    "alpha_pct": _PER_KELVIN,
    "beta_pct": _PER_KELVIN,
    "gamma_pct": _PER_KELVIN,
    "tolerance_pct": "%",
    "bifaciality": "",
    "cells": "",
    "substrings": "",
}
_EMPTY = ("", "~", "null")
_EXAMPLE = "Write one value a line, such as `voc: 45.55`, for voc, isc, vmp, imp and cells."


def read_module_file(path: Path) -> Datasheet:
    """Keys may be in any case, and numbers may have their unit or a decimal comma."""
    values: dict[str, Any] = {}
    for written, text in _entries(path):
        key = re.sub(r"[\s-]+", "_", written.strip().lower())
        key = _SYNONYMS.get(key, key)
        if key in values:
            raise InputError(path, f"{key} is given twice. Keep one.")
        values[key] = _number(text, _UNITS[key]) if key in _UNITS else text
    values["name"] = values.get("name") or path.stem
    if isinstance(tolerance := values.get("tolerance_pct"), float):
        values["tolerance_pct"] = abs(tolerance)
    sheet = validate(Datasheet, values, path)
    _check_plausible(sheet, path)
    # Datasheets of cut cells count the pieces. No cell of any kind has so little voltage.
    if sheet.voc / sheet.cells < 0.4 and not sheet.is_thin_film:
        cells = cells_in_series(sheet.cells, sheet.voc)
        return sheet.model_copy(update={"cells": cells, "half_cut": sheet.is_half_cut})
    return sheet


def _entries(path: Path) -> list[tuple[str, str]]:
    try:
        text = path.read_text(encoding_of(path), errors="replace")
    except UnreadableError:
        raise InputError(path, f"is not a text file. {_EXAMPLE}") from None
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror}. Check the path.") from None
    text = re.sub(r"[\t\u00a0]", " ", text).rstrip("\x1a")
    text = re.sub(r"(?m)^( *\w+) *[:=] *", r"\1: ", text)  # `voc:45.5` and `voc = 45.5`
    try:
        # As nodes, so that a repeated key shows and `060` is no octal number.
        root = yaml.compose(text, yaml.SafeLoader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f" at line {mark.line + 1}" if mark else ""
        raise InputError(path, f"not valid YAML{place}. {_EXAMPLE}") from None
    if not isinstance(root, yaml.MappingNode) or not all(
        isinstance(node, yaml.ScalarNode) for pair in root.value for node in pair
    ):
        raise InputError(path, f"holds no plain list of values. {_EXAMPLE}")
    return [(key.value, value.value) for key, value in root.value]


def _number(text: str, unit: str) -> float | str | None:
    """The number in `text`, or else the text, for validation to name."""
    plain = re.sub("[−–]", "-", text.strip().lower()).replace(",", ".").removeprefix("±")
    if plain in _EMPTY:
        return None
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
