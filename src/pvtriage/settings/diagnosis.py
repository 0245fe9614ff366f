"""How I-V curves are diagnosed. The defaults are those of the installed command."""

from typing import Literal

from pydantic import NonNegativeFloat, PositiveInt

from pvtriage.settings.base import Settings

Classifier = Literal["rules", "network", "thesis"]


class DiagnosisSettings(Settings):
    classifier: Classifier = "rules"
    modules_in_string: PositiveInt = 1
    cable_resistance: NonNegativeFloat = 0.0  # Ω, both leads together
