"""The simulated fleet of I-V curves."""

from typing import Annotated, Self

from pydantic import Field, PositiveInt, model_validator

from pvtriage.settings.base import Settings, Share

Irradiance = Annotated[float, Field(ge=50, le=1500)]
Temperature = Annotated[float, Field(ge=-40, le=90)]


class FleetSettings(Settings):
    modules: Annotated[int, Field(ge=1, le=8_500)]  # about all the distinct ones in the CEC table
    curves_per_module: PositiveInt
    fault_chance: Share  # of each cause, independently
    error_chance: Share  # of a spoilt sweep
    irradiance: tuple[Irradiance, Irradiance]  # in the field, W/m²
    temperature: tuple[Temperature, Temperature]  # of the cells in the field, °C

    @model_validator(mode="after")
    def _ranges_rise(self) -> Self:
        if self.irradiance[0] > self.irradiance[1] or self.temperature[0] > self.temperature[1]:
            raise ValueError("irradiance and temperature must each be [lowest, highest]")
        return self
