"""What all settings share: no unknown keys, and errors that name the key."""

import reprlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError, model_validator

from pvtriage.errors import InputError

CELL_WIDTH = 256  # px: the scale at which the networks see a cell

Share = Annotated[float, Field(ge=0, le=1)]
Seed = Annotated[int, Field(ge=0, lt=2**32)]
Value = TypeVar("Value")
_SHORT = reprlib.Repr()
_SHORT.maxstring = 100


class Settings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class PublicSettings(Settings):
    """Settings that programs make themselves, where a wrong keyword raises PvtriageError."""

    def __init__(self, /, **keywords: Any) -> None:
        with naming_errors(type(self).__name__):
            super().__init__(**keywords)

    # So that pydantic does not call it for a file's values, whose errors name the file.
    __init__.__pydantic_base_init__ = True  # type: ignore[attr-defined]


class SplitShares(Settings):
    validation: Share
    test: Share

    @model_validator(mode="after")
    def _leaves_training_data(self) -> Self:
        if self.validation + self.test >= 1:
            raise ValueError("validation and test together must stay below 1")
        return self


def validate(kind: type[Value], value: Any, source: object, key: str = "") -> Value:
    """`value` as a `kind`, or an error that names `source` and every wrong key under `key`."""
    with naming_errors(source, key):
        return TypeAdapter(kind).validate_python(value)


@contextmanager
def naming_errors(source: object, key: str = "") -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        problems = [_describe(problem, key) for problem in error.errors()]
        raise InputError(str(source), "; ".join(problems)) from None


def _describe(problem: Any, key: str) -> str:
    name = ".".join(str(part) for part in (key, *problem["loc"]) if part != "")
    if not name and problem["type"] == "value_error":
        return str(problem["ctx"]["error"])
    name = name or "the content"
    if problem["type"] == "extra_forbidden":
        return f"{name} is not a known key"
    if problem["type"] == "missing":
        return f"{name} is missing"
    cause = problem["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    if isinstance(problem["input"], dict):
        return f"{name}: {cause}"
    return f"{name} is {_SHORT.repr(problem['input'])}, but {cause}"


def leaves(tree: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """The values of nested mappings, by their dotted keys."""
    found: dict[str, Any] = {}
    for key, value in tree.items():
        name = f"{prefix}{key}"
        found |= leaves(value, f"{name}.") if isinstance(value, dict) else {name: value}
    return found
