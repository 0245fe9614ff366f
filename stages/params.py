"""Reading params.yaml, one validated key at a time."""

from pathlib import Path
from typing import Any, TypeVar

from pvtriage.decoding import read_yaml
from pvtriage.errors import InputError
from pvtriage.settings.base import validate

PARAMS = Path("params.yaml")
Value = TypeVar("Value")


def read_params() -> Any:
    return read_yaml(PARAMS)


def param(key: str, kind: type[Value]) -> Value:
    """The value at a dotted key, which the stage must list in dvc.yaml."""
    value = read_params()
    for part in key.split("."):
        if not isinstance(value, dict) or part not in value:
            raise InputError(PARAMS, f"{key} is missing")
        value = value[part]
    return validate(kind, value, PARAMS, key)
