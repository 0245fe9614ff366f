"""Settings of the stages that turn EL images into a data set."""

from typing import Annotated, Literal

from pydantic import Field, NonNegativeInt

from pvtriage.settings.base import Settings, Share, SplitShares
from pvtriage.settings.clahe import Clahe
from pvtriage.settings.el_classes import ClassName


class Ingest(Settings):
    sources: Annotated[list[str], Field(min_length=1)]
    if_fetched: list[Literal["escdd"]] = []  # published sets that join once they are there
    split: SplitShares
    rendered: NonNegativeInt = 3000  # how many pictures the source of that name draws
    fill_splits: bool = False  # with few modules, move one into an empty train or test split

    @property
    def guests(self) -> list[str]:
        """The sources that a run may be without. Their arrival moves no other module."""
        return [name for name in self.if_fetched if name not in self.sources]


class Preprocess(Settings):
    cell_width: Annotated[int, Field(ge=32, le=2048)]
    clahe: Clahe
    duplicate_correlation: Annotated[float, Field(ge=0.8, le=1)]


class Synthesis(Settings):
    cells: NonNegativeInt
    crack_share: Share
    dark_zone_share: Share


class Prelabel(Settings):
    cells: NonNegativeInt
    graded_defects: list[ClassName]
    choose: Literal["any", "doubtful"] = "any"  # doubtful: those most worth correcting


class Merge(Settings):
    prefer: list[str]
    review_below_dice: Share
