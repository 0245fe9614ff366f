"""What the reports on I-V curves hold."""

from typing import Literal

from pydantic import NonNegativeInt

from pvtriage.settings.base import Settings


class ReportSettings(Settings):
    language: Literal["en", "es"]
    max_pdfs: NonNegativeInt  # the worst modules get one
