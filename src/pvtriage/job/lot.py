"""Whether a lot is accepted, by the modules that were sampled from it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from pvtriage.job.modules import CLASSES, Module, Outcome
from pvtriage.job.sampling import Plan, plan_for, plans_for
from pvtriage.settings.job import Lot

ANY = "any"  # the one class of a lot with one AQL


class Decision(StrEnum):
    ACCEPTED = "accepted"
    REJECTED = "rejected"
    INCOMPLETE = "incomplete"


class Count(NamedTuple):
    aql: float
    plan: Plan
    nonconforming: int


@dataclass(frozen=True)
class LotResult:
    lot: Lot
    counts: dict[str, Count]  # by class, the gravest first
    sampled: int
    withheld: int  # of those

    @property
    def main(self) -> Count:
        return self.counts.get("major") or next(iter(self.counts.values()))

    @property
    def missing(self) -> int:
        return max(self.main.plan.sample_size - self.sampled, 0)

    @property
    def has_too_many(self) -> bool:
        return any(each.nonconforming >= each.plan.reject for each in self.counts.values())

    @property
    def decision(self) -> Decision:
        if self.missing:
            return Decision.INCOMPLETE
        if self.has_too_many:
            return Decision.REJECTED
        if any(n + self.withheld > plan.accept for _, plan, n in self.counts.values()):
            return Decision.INCOMPLETE
        return Decision.ACCEPTED


def plans_of(lot: Lot) -> dict[str, tuple[float, Plan]]:
    if not isinstance(lot.aql, dict):
        return {ANY: (lot.aql, plan_for(lot.size, lot.level, lot.aql))}
    aqls = {str(name): lot.aql[name] for name in CLASSES if name in lot.aql}
    plans = plans_for(lot.size, lot.level, aqls)
    return {name: (aql, plans[name]) for name, aql in aqls.items()}


def decide(lot: Lot, modules: Sequence[Module]) -> LotResult:
    """A string is no module of the sample, nor is a module swept in weak light, nor a copy."""
    sample = [each for each in modules if not (each.is_string or each.lacks_light or each.twin_of)]
    plans = plans_of(lot)
    found = Counter(_counted_as(each.defect_class, plans) for each in sample if each.defect_class)
    counts = {name: Count(aql, plan, found[name]) for name, (aql, plan) in plans.items()}
    withheld = sum(each.outcome == Outcome.WITHHELD for each in sample)
    return LotResult(lot, counts, len(sample), withheld)


def _counted_as(defect_class: str, plans: dict[str, tuple[float, Plan]]) -> str | None:
    """A class without an AQL of its own counts with the next lighter one that has."""
    lighter = (*CLASSES[CLASSES.index(defect_class) :], ANY)
    return next((name for name in lighter if name in plans), None)
