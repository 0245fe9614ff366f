"""Modules that were measured twice: which two states are held against each other."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from pvtriage.job.history import PmpChange, in_time_order, pmp_change
from pvtriage.job.judged import JudgedCurve, JudgedPhotograph
from pvtriage.job.modules import Module


@dataclass(frozen=True)
class Claim:
    name: str
    module: Module | None  # None outside a job
    photographs: tuple[JudgedPhotograph, JudgedPhotograph] | None  # before and after
    curves: tuple[JudgedCurve, JudgedCurve] | None
    earlier_changes: dict[str, Any] | None = None  # see Compared

    @property
    def pmp(self) -> PmpChange | None:
        return self.curves and pmp_change(*(each.diagnosis for each in self.curves))

    @property
    def runs_backwards(self) -> bool:
        """Whether the clocks put "after" first."""
        for pair in filter(None, (self.photographs, self.curves)):
            then, now = (each.entry.moment for each in pair)  # type: ignore[attr-defined]
            if then and now and now < then:
                return True
        return False


def claims_of(modules: Iterable[Module]) -> Iterator[Claim]:
    """Those that a user has asked for, and else a module's first state against its last."""
    for module in modules:
        by_id = {each.entry.id: each for each in module.photographs}
        for stated in module.comparisons:
            before, after = (by_id[name] for name in stated.photographs)
            pair = before, after
            yield Claim(stated.name, module, pair, _curves_of(pair), stated.earlier_changes)
        if not module.comparisons and len(module.photographs) + len(module.curves) > 1:
            photographs = _first_and_last_photograph(module)
            curves = (photographs and _curves_of(photographs)) or _first_and_last_curve(module)
            if photographs or curves:
                yield Claim(module.name, module, photographs, curves)


def _curves_of(
    pair: tuple[JudgedPhotograph, JudgedPhotograph],
) -> tuple[JudgedCurve, JudgedCurve] | None:
    before, after = (each.curve for each in pair)
    return (before, after) if before and after and before is not after else None


def _first_and_last_photograph(module: Module) -> tuple[JudgedPhotograph, JudgedPhotograph] | None:
    usable = (each for each in module.photographs if each.standing.trust)
    timed = {moment: each for each in usable if (moment := each.entry.moment)}
    return (timed[min(timed)], timed[max(timed)]) if len(timed) > 1 else None


def _first_and_last_curve(module: Module) -> tuple[JudgedCurve, JudgedCurve] | None:
    by_id = {each.entry.id: each for each in module.curves}
    timed = [by_id[each.curve.id] for each in in_time_order([c.diagnosis for c in module.curves])]
    if module.is_unnamed or len({each.entry.moment for each in timed}) < 2:
        return None
    return timed[0], timed[-1]
