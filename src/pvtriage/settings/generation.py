"""Expanding the training data with a DCGAN."""

from typing import Literal

from pydantic import NonNegativeInt, PositiveInt

from pvtriage.settings.base import Settings
from pvtriage.settings.schedule import Schedule


class Generation(Settings):
    count: NonNegativeInt  # 0 trains no DCGAN
    size: Literal[32, 64, 128, 256]  # px at full resolution; 256 is a whole cell
    width: PositiveInt
    cells: PositiveInt  # at most this many real training cells are looked at
    defects: list[str]  # real crops are drawn where the shipped model sees these
    crops_per_epoch: PositiveInt
    schedule: Schedule
