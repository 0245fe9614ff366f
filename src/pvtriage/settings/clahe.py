"""CLAHE's settings, which both the pipeline and a saved model hold."""

from pydantic import PositiveFloat, PositiveInt

from pvtriage.settings.base import Settings


class Clahe(Settings):
    clip_limit: PositiveFloat
    tiles: PositiveInt  # along each side
