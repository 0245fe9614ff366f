"""GADF images, and what is cut from them."""

from typing import Annotated

from pydantic import Field, PositiveInt

from pvtriage.settings.base import Settings, Share


class SeriesLengths(Settings):
    """Points a curve, and so pixels a side of its images."""

    thesis: Annotated[int, Field(ge=20, le=400)]
    network: Annotated[int, Field(ge=8, le=200)]


class GadfSettings(Settings):
    curves: PositiveInt  # of the simulated ones; the user's are all drawn


class CropSettings(Settings):
    size: Annotated[int, Field(ge=6, le=20)]  # pixels a side of both CNNs' inputs
    neighbour_red: Share  # that the tile beside the F3 crop must reach
    dominance: Annotated[tuple[Share, ...], Field(min_length=1)]  # one pixelated version each
