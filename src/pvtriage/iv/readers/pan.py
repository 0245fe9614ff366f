"""Reading a datasheet from a PVsyst .PAN file."""

from pathlib import Path
from typing import Any

from pvtriage.decoding import encoding_of
from pvtriage.errors import InputError
from pvtriage.iv.curves import Datasheet
from pvtriage.settings.base import validate

_NEEDED = {"voc": "Voc", "isc": "Isc", "vmp": "Vmp", "imp": "Imp", "cells": "NCelS"}
_THIN_FILMS = ("cdte", "cis", "amorph", "asih")
_WAY_OUT = "Export the module from PVsyst 6.40 or later, which writes text."


def read_pan(path: Path) -> Datasheet:
    module = _module_in(path)
    stated = {key: _number(value) for key, value in module.items()}
    if missing := [key for key in _NEEDED.values() if not stated.get(key)]:
        raise InputError(path, f"has no number for {', '.join(missing)}. {_WAY_OUT}")

    def share_per_kelvin(milli_per_kelvin: str, of: str) -> float | None:
        value = stated.get(milli_per_kelvin)  # PVsyst writes 0 for "not given"
        return value / 10 / module[of] if value else None

    maker = module.get("PVObject_Commercial")
    names = (maker.get(key) for key in ("Manufacturer", "Model")) if isinstance(maker, dict) else ()
    thin_film = any(kind in str(module.get("Technol")).lower() for kind in _THIN_FILMS)
    values = {
        **{field: stated[key] for field, key in _NEEDED.items()},
        "name": " ".join(map(_text, filter(None, names))) or path.stem,
        "alpha_pct": share_per_kelvin("muISC", of="Isc"),
        "beta_pct": share_per_kelvin("muVocSpec", of="Voc"),
        "gamma_pct": stated.get("muPmpReq") or None,
        "substrings": None if thin_film else stated.get("NDiode") or None,
        "tolerance_pct": abs(stated.get("PNomTolLow") or 0),
        "bifaciality": stated.get("BifacialityFactor") or 0,
        "half_cut": not thin_film and stated.get("NCelP") == 2,
        "thin_film": thin_film,
    }
    return validate(Datasheet, values, path)


def _module_in(path: Path) -> dict[str, Any]:
    from pvlib.iotools import read_panond  # takes a second, so only when it is needed

    try:
        module = read_panond(path, encoding_of(path)).get("PVObject_")
    except (UnicodeError, IndexError):  # the last for lines out of step
        module = None
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror}. Check the path.") from None
    if not isinstance(module, dict) or module.get("PVObject_") != "pvModule":
        raise InputError(path, f"is no module file that can be read. {_WAY_OUT}")
    return module


def _number(value: object) -> float | None:
    return value if isinstance(value, int | float) else None


def _text(value: object) -> str:
    """pvlib makes a list of any value with a comma, as in "Solar Co., Ltd."."""
    return ",".join(map(str, value)) if isinstance(value, list) else str(value)
