"""One sweep of a tracer, and the datasheet it is judged against."""

import math
from datetime import datetime
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import (
    BeforeValidator,
    ConfigDict,
    Field,
    NonNegativeFloat,
    PlainSerializer,
    PositiveFloat,
    PositiveInt,
    ValidatorFunctionWrapHandler,
    model_validator,
)
from pydantic.dataclasses import dataclass

from pvtriage.settings.base import PublicSettings, Share, naming_errors

MEASUREMENT_ERRORS = ("EM1", "EM2")
FAULTS = ("F1", "F2", "F3", "F4", "F5", "F6")
CONDITIONS = MEASUREMENT_ERRORS + FAULTS
YES, NO, UNKNOWN = 1, 0, -1  # UNKNOWN is "not scored" in a label, "unclassified" in an answer
THIN_FILM_OHMS, THIN_FILM_AMPERES = 20.0, 3.5  # its least Voc / Isc, and its highest Isc

# Where a condition comes from: a sensor, the user, a calculation from the curve itself, or nowhere.
Origin = Literal["measured", "given", "derived", "unknown"]


class Datasheet(PublicSettings):
    """A module at standard test conditions, in V, A and %/K."""

    voc: PositiveFloat
    isc: PositiveFloat
    vmp: PositiveFloat
    imp: PositiveFloat
    cells: PositiveInt
    alpha_pct: float | None = None
    beta_pct: float | None = None
    substrings: PositiveInt | None = None
    name: str = ""
    gamma_pct: float | None = None  # of Pmp
    tolerance_pct: Annotated[float, Field(ge=0, le=20)] | None = None  # below the nameplate
    bifaciality: Share | None = None  # the rear's current, as a share of the front's
    half_cut: bool | None = None  # two halves in parallel
    thin_film: bool | None = None

    @model_validator(mode="after")
    def _knee_lies_inside(self) -> Self:
        if self.vmp >= self.voc or self.imp >= self.isc:
            raise ValueError("vmp must lie below voc, and imp below isc")
        return self

    @property
    def is_thin_film(self) -> bool:
        """Whether it is thin film: as stated, or else if it has many volts for few amperes."""
        if self.thin_film is None:
            return self.isc < min(THIN_FILM_AMPERES, self.voc / THIN_FILM_OHMS)
        return self.thin_film

    @property
    def is_half_cut(self) -> bool:
        """Whether it is half-cut: as stated, or if it has twice the cells that its Voc takes."""
        if self.half_cut is None:
            return not self.is_thin_film and 0.28 < self.voc / self.cells < 0.4
        return self.half_cut


def _series(values: Any) -> np.ndarray:
    try:
        series = np.asarray(values)
        if series.ndim == 1:
            return series if series.dtype.kind == "f" else np.asarray(values, float)
    except (TypeError, ValueError):
        pass
    raise ValueError("it should be one row of numbers")


def _none_if_blank(value: Any) -> Any:
    """A table's empty cell comes as NaN, or as pandas's NA or NaT."""
    blank = isinstance(value, float | np.floating) and not math.isfinite(value)
    return None if blank or type(value).__name__ in ("NAType", "NaTType") else value


Series = Annotated[np.ndarray, BeforeValidator(_series), PlainSerializer(np.ndarray.tolist)]
Reading = Annotated[float | None, BeforeValidator(_none_if_blank)]
Name = Annotated[str, BeforeValidator(str)]
_CHECKED = ConfigDict(extra="forbid", allow_inf_nan=False, arbitrary_types_allowed=True)


@dataclass(frozen=True, config=_CHECKED)
class Curve:
    """Points in the tracer's order, in V and A, with generated current positive.

    A condition that is None or NaN is unknown. Any other wrong value raises PvtriageError.
    """

    id: Name
    voltage: Series
    current: Series
    irradiance: Reading = None  # W/m²
    temperature: Reading = None  # of the cells, °C
    datasheet: Datasheet | None = None
    # Sweeps of one physical module share it.
    serial: Annotated[Name | None, BeforeValidator(_none_if_blank)] = None
    # The wiring, where the file or the table says; else the settings do.
    modules_in_string: PositiveInt | None = None
    strings_in_parallel: PositiveInt | None = None
    cable_resistance: NonNegativeFloat | None = None  # Ω, both leads together
    rear_irradiance: Reading = None  # W/m²
    irradiance_origin: Origin = "given"
    temperature_origin: Origin = "given"
    point_irradiance: Series | None = None  # W/m², as each point was taken
    time: Annotated[datetime | None, BeforeValidator(_none_if_blank)] = None  # by the local clock

    def __post_init__(self) -> None:
        for name in ("current", "point_irradiance"):
            if (series := getattr(self, name)) is not None and series.size != self.voltage.size:
                raise ValueError(f"{name} has {series.size} points, voltage {self.voltage.size}")
        for condition in ("irradiance", "temperature"):
            origin = f"{condition}_origin"
            if getattr(self, condition) is None:
                object.__setattr__(self, origin, "unknown")
            elif getattr(self, origin) == "unknown":
                object.__setattr__(self, origin, "given")

    @model_validator(mode="wrap")
    @classmethod
    def _with_errors_named(cls, given: Any, build: ValidatorFunctionWrapHandler) -> Any:
        with naming_errors("Curve"):
            return build(given)


def amended(curve: Curve, **changes: Any) -> Curve:
    """A copy with values that need no check. `dataclasses.replace` takes ten times as long."""
    changed = object.__new__(Curve)
    vars(changed).update(vars(curve), **changes)
    changed.__post_init__()
    return changed


def states(yes: np.ndarray, no: np.ndarray) -> np.ndarray:
    return np.select([yes, no], [YES, NO], UNKNOWN).astype(np.int8)
