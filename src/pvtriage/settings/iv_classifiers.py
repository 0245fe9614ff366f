"""The learned I-V classifiers: the thesis's, and the network for all conditions."""

from typing import Annotated, Self

from pydantic import Field, PositiveInt, model_validator

from pvtriage.settings.base import Settings, Share
from pvtriage.settings.schedule import Schedule


class Abstention(Settings):
    """Two probabilities of a condition, between which a CNN gives no answer."""

    no_below: Share
    yes_above: Share

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.no_below > self.yes_above:
            raise ValueError("no_below must not exceed yes_above")
        return self


class Thresholds(Settings):
    em1: Abstention
    f3: Abstention
    f3_votes: Annotated[float, Field(gt=0.5, le=1)]  # the share of versions that must agree
    em2_green_above: float
    f1_red_below: float
    f2_red_rise_above: float
    f5_red_above: float
    f6_red_above: float
    low_below: Share  # of the ideal Voc or Isc


class ThesisSettings(Settings):
    published: Thresholds
    schedule: Schedule


class NetworkSettings(Settings):
    width: PositiveInt
    decision: Abstention
    schedule: Schedule
