"""How I-V curves are diagnosed. The defaults are those of the installed command."""

from typing import Literal

from pydantic import NonNegativeFloat, NonNegativeInt, PositiveInt

from pvtriage.settings.base import Settings

Classifier = Literal["rules", "network", "thesis"]
Partition = Literal["development", "test"]  # of the published curves
Examples = NonNegativeInt  # simulated curves to report on


class DiagnosisSettings(Settings):
    classifier: Classifier = "rules"
    modules_in_string: PositiveInt = 1
    cable_resistance: NonNegativeFloat = 0.0  # Ω, both leads together
