"""What the Python API takes for an image, and the checks of its keywords."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from pvtriage.el.photograph import Photograph, photograph_of, read_photograph
from pvtriage.errors import InputError
from pvtriage.settings.base import Settings, validate

Source = Path | np.ndarray
SourceLike = str | os.PathLike[str] | np.ndarray
Checked = TypeVar("Checked", bound=Settings)
_ARRAY = Path("array")  # stands for its file in ids and messages


def sources_in(given: object, caller: str) -> tuple[list[Source], bool]:
    """The images, and whether they came as a list."""
    if _is_source(given) or isinstance(given, bytes | Mapping) or not isinstance(given, Iterable):
        return [_source(given, caller)], False
    return [_source(each, caller) for each in given], True


def _is_source(given: object) -> bool:
    if isinstance(given, np.ndarray):
        return given.ndim != 1 or given.dtype.kind not in "OU"  # those are lists of paths
    return isinstance(given, str | os.PathLike)


def _source(given: Any, caller: str) -> Source:
    if not _is_source(given) or (isinstance(given, str) and "\0" in given):
        cause = f"it takes a path, a NumPy array or a list of them, and was given {given!r:.60}."
        raise InputError(caller, cause)
    return given if isinstance(given, np.ndarray) else Path(given)


def name_of(source: Source) -> Path:
    return source if isinstance(source, Path) else _ARRAY


def read_source(source: Source) -> Photograph:
    return read_photograph(source) if isinstance(source, Path) else photograph_of(source, _ARRAY)


def checked(kind: type[Checked], keywords: Mapping[str, Any], caller: str) -> Checked:
    """The keywords, checked as by `validate`. That alone would take True for the number 1."""
    for name, value in keywords.items():
        field = kind.model_fields.get(name)
        if field and field.annotation is not bool and isinstance(value, bool | np.bool_):
            raise InputError(caller, f"{name} is {value}, but it should not be True or False")
    return validate(kind, dict(keywords), caller)
