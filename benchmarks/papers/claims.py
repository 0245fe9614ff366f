"""What a paper reports and claims, and whether our seeds bear it out."""

from collections.abc import Sequence

import numpy as np

from benchmarks.papers.parts import Parts
from pvtriage.scoring.comparison import paired_difference
from pvtriage.settings.base import Settings

HOLDS, FAILS, UNCLEAR = "holds", "does not hold", "cannot tell"


class Figure(Settings):
    """`ours`, `minus` and `over` each name a score as "trial score"."""

    what: str
    theirs: float | None = None
    ours: str
    minus: str | None = None
    over: str | None = None

    def references(self) -> list[list[str]]:
        return [each.split() for each in (self.ours, self.minus, self.over) if each]

    def values(self, parts: Parts, seeds: Sequence[int]) -> list[float]:
        """One for each seed whose trials have all run. What is undefined is NaN."""
        values = []
        for seed in seeds:
            found = [(parts.read(trial, seed), score) for trial, score in self.references()]
            if all(part for part, _ in found):
                ours, *other = np.array([part["scores"][score] for part, score in found], float)
                values.append(ours - other[0] if self.minus else ours / other[0] if other else ours)
        return values


class Claim(Figure):
    """That the figure lies above one bound, or below it."""

    above: float | None = None
    below: float | None = None

    def verdict(self, values: Sequence[float]) -> str:
        """By the 95 % interval over the seeds.

        A claim also fails when the interval rules out even half of the effect that the paper has.
        """
        sign, bound = (1, self.above) if self.below is None else (-1, self.below)
        low, high = interval([sign * (value - bound) for value in values])
        claimed = 0 if self.theirs is None else sign * (self.theirs - bound)
        return HOLDS if low > 0 else FAILS if high < claimed / 2 else UNCLEAR


class Paper(Settings):
    authors: str
    title: str
    comparable: str  # whether its figures and ours are, and why
    figures: list[Figure]
    claims: list[Claim]
    remarks: str = ""


def interval(values: Sequence[float]) -> tuple[float, float]:
    found = paired_difference(values, [0] * len(values))
    return found["low"], found["high"]
