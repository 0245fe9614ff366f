"""Which scores of a run fell further than luck explains."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from pvtriage.scoring.luck import Luck, luck_over_seeds, shared_level


@dataclass(frozen=True)
class Score:
    """One run's value of a score for which higher is better. What is undefined is NaN."""

    value: float
    recipe: str  # a digest of the code, parameters and data behind it
    recipe_but_seed: str
    origin: str | None = None  # of its test masks
    draws: np.ndarray = field(default_factory=lambda: np.zeros(0))  # over the test modules


@dataclass(frozen=True)
class Seeds:
    """A score's values over several seeds. The first release stored nothing else."""

    values: list[float]
    recipe_but_seed: str | None = None
    origin: str | None = None


@dataclass(frozen=True)
class Change:
    name: str
    before: float
    after: float
    usual: float  # the base's mean over seeds where that is known, and else `before`
    luck: Luck | None = None  # of after − usual
    excuse: str = ""  # why it cannot fail
    reach: float = math.nan  # the furthest that luck would move it

    @property
    def reading(self) -> str:
        if self.excuse:
            return self.excuse
        if math.isnan(self.after):
            return "lost"
        if math.isnan(self.before):
            return "new"
        if math.isnan(self.reach):
            return "luck unknown"
        if min(self.before, self.usual - self.reach) > self.after:
            return "worse"
        if max(self.before, self.usual + self.reach) < self.after:
            return "better"
        return "within luck"

    def regresses(self, margin: float) -> bool:
        fell = round(self.before - self.after, 9) > margin
        return self.reading == "lost" or (fell and self.reading in ("worse", "luck unknown"))


def judge(
    before: Mapping[str, Score],
    after: Mapping[str, Score],
    spread: Mapping[str, Seeds],
    margin: float,
) -> list[Change]:
    """The scores that both runs have, and that moved."""
    changes = [_change(name, before[name], after[name], spread) for name in after if name in before]
    tests = defaultdict(list)
    for each in changes:
        if each.luck and not each.excuse:
            tests[each.name.replace(".iou", ".f1")].append(each.luck)  # IoU = F1 / (2 − F1)
    level = shared_level(list(tests.values()), margin)
    return [
        replace(each, reach=each.luck.reach(level)) if each.luck else each
        for each in changes
        if not np.array_equal(each.before, each.after, equal_nan=True)
    ]


def _change(name: str, old: Score, new: Score, spread: Mapping[str, Seeds]) -> Change:
    change = Change(name, old.value, new.value, usual=old.value)
    if old.recipe == new.recipe:
        return replace(change, excuse="same recipe")
    if old.origin != new.origin:
        return replace(change, excuse="other masks")
    seeds = spread.get(name, Seeds([]))
    if len(seeds.values) < 2 or seeds.origin not in (None, new.origin):
        return replace(change, luck=_luck_of_test_modules(old, new))
    branch = name.partition(".")[0]
    peers = [x.values for key, x in spread.items() if key.startswith(branch) and x.values[1:]]
    luck = luck_over_seeds(seeds.values, peers)
    # The base is one run, with luck of its own. Its other seeds tell better where it stands.
    runs = [old.value, *(seeds.values if seeds.recipe_but_seed == old.recipe_but_seed else ())]
    deviation = luck.deviation * math.sqrt(1 + 1 / len(runs))
    return replace(change, usual=float(np.mean(runs)), luck=luck._replace(deviation=deviation))


def _luck_of_test_modules(old: Score, new: Score) -> Luck | None:
    differences = new.draws - old.draws
    differences = differences[~np.isnan(differences)]
    return Luck(float(differences.std())) if len(differences) else None
