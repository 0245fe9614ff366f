"""How I-V curves are diagnosed. The defaults are those of the installed command."""

from typing import Annotated, Literal

from pydantic import Field, NonNegativeFloat, NonNegativeInt, PositiveInt

from pvtriage.settings.base import PublicSettings, Settings

Classifier = Literal["rules", "network", "thesis"]
Partition = Literal["development", "test"]  # of the published curves
Examples = NonNegativeInt  # simulated curves to report on
Percent = Annotated[float, Field(ge=0, le=100)]


class CurveLimits(Settings):
    """What a curve is held to. A job judges its curves again when these change."""

    max_loss: Percent = 10.0  # of the expected power
    age: Annotated[float, Field(ge=0, le=50)] = 0.0  # years
    degradation: Annotated[float, Field(ge=0, le=5)] = 0.5  # % a year
    tolerance: Annotated[float, Field(ge=0, le=20)] | None = None  # %; else the datasheet's
    irradiance_accuracy: Annotated[float, Field(ge=0, le=30)] = 2.0  # ± %
    temperature_accuracy: Annotated[float, Field(ge=0, le=30)] = 2.0  # ± K
    peers: bool = False


class DiagnosisSettings(CurveLimits, PublicSettings):
    classifier: Classifier = "rules"
    modules_in_string: PositiveInt = 1
    cable_resistance: NonNegativeFloat = 0.0  # Ω, both leads together
    strings_in_parallel: PositiveInt = 1
