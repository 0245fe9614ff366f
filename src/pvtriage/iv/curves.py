"""One sweep of a tracer, and the datasheet it is judged against."""

from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from pydantic import Field, PositiveFloat, PositiveInt, model_validator

from pvtriage.settings.base import Settings, Share

MEASUREMENT_ERRORS = ("EM1", "EM2")
FAULTS = ("F1", "F2", "F3", "F4", "F5", "F6")
CONDITIONS = MEASUREMENT_ERRORS + FAULTS
YES, NO, UNKNOWN = 1, 0, -1  # UNKNOWN is "not scored" in a label, "unclassified" in an answer
THIN_FILM_OHMS, THIN_FILM_AMPERES = 20.0, 3.5  # its least Voc / Isc, and its highest Isc


class Datasheet(Settings):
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
        """As stated, or else by its many volts for few amperes."""
        if self.thin_film is None:
            return self.isc < min(THIN_FILM_AMPERES, self.voc / THIN_FILM_OHMS)
        return self.thin_film

    @property
    def is_half_cut(self) -> bool:
        """As stated, or else by a count of cells that is twice what its voltage takes."""
        if self.half_cut is None:
            return not self.is_thin_film and 0.28 < self.voc / self.cells < 0.4
        return self.half_cut


@dataclass(frozen=True)
class Curve:
    """Points in the tracer's order, in V and A, with generated current positive."""

    id: str
    voltage: np.ndarray
    current: np.ndarray
    irradiance: float | None = None  # W/m²
    temperature: float | None = None  # of the cells, °C
    datasheet: Datasheet | None = None
    serial: str | None = None  # sweeps of one physical module share it
    # The wiring, where the file or the table says; else the settings do.
    modules_in_string: int | None = None
    strings_in_parallel: int | None = None
    cable_resistance: float | None = None  # Ω, both leads together
    rear_irradiance: float | None = None  # W/m²


def states(yes: np.ndarray, no: np.ndarray) -> np.ndarray:
    return np.select([yes, no], [YES, NO], UNKNOWN).astype(np.int8)
