"""One sweep of a tracer, and the datasheet it is judged against."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from pydantic import PositiveFloat, PositiveInt, model_validator

from pvtriage.settings.base import Settings

MEASUREMENT_ERRORS = ("EM1", "EM2")
FAULTS = ("F1", "F2", "F3", "F4", "F5", "F6")
CONDITIONS = MEASUREMENT_ERRORS + FAULTS
YES, NO, UNKNOWN = 1, 0, -1  # UNKNOWN is "not scored" in a label, "unclassified" in an answer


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

    @model_validator(mode="after")
    def _knee_lies_inside(self) -> Self:
        if self.vmp >= self.voc or self.imp >= self.isc:
            raise ValueError("vmp must lie below voc, and imp below isc")
        return self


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
    modules_in_string: int | None = None  # where the file or the table says; else the settings do


def states(yes: np.ndarray, no: np.ndarray) -> np.ndarray:
    return np.select([yes, no], [YES, NO], UNKNOWN).astype(np.int8)
