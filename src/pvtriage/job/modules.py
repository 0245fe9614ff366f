"""Which module is which. Each counts once, in its latest state, however often it was measured."""

import base64
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import TypeVar, get_args

from pvtriage.el.judge.verdict import WITHHELD, Verdict
from pvtriage.iv.diagnosis import findings
from pvtriage.job.entries import Compared, Entry, Place
from pvtriage.job.groups import Groups
from pvtriage.job.history import is_dim, is_unnamed, latest
from pvtriage.job.judged import JudgedCurve, JudgedJob, JudgedPhotograph
from pvtriage.job.pairing import module_of
from pvtriage.job.places import fold
from pvtriage.job.twins import twins
from pvtriage.settings.inspection import DefectClass
from pvtriage.settings.job import Criteria

Judged = TypeVar("Judged", JudgedPhotograph, JudgedCurve)
CLASSES: tuple[DefectClass, ...] = get_args(DefectClass)
_LIMIT_OF = {findings.Key.POWER_MISSING: "max_loss", findings.Key.POWER_BELOW_PEERS: "peers"}


class Outcome(StrEnum):
    """The verdict on photograph and curve together. The most urgent comes first."""

    FAULTY = "faulty"
    WITHHELD = "withheld"  # it may yet turn out either way
    MINOR_DEFECTS = "minor defects"
    SOUND = "sound"


@dataclass
class Module:
    """One module with all its measurements, or one string if its curves were taken of that."""

    criteria: Criteria
    photographs: list[JudgedPhotograph] = field(default_factory=list)
    curves: list[JudgedCurve] = field(default_factory=list)
    place: Place = ()
    is_string: bool = False
    twin_of: "Module | None" = None  # an earlier module whose photograph shows the same wafers
    comparisons: list[Compared] = field(default_factory=list)

    @cached_property
    def photograph(self) -> JudgedPhotograph | None:
        """That of its latest state."""
        return _latest(self.photographs, [each.photographs for each in self.comparisons])

    @cached_property
    def curve(self) -> JudgedCurve | None:
        return _latest(self.curves, [each.curves for each in self.comparisons if each.curves])

    def forget(self) -> None:
        """What it has concluded, after one of its measurements was judged again."""
        for name in ("photograph", "curve", "defect_class", "outcome"):
            vars(self).pop(name, None)

    @property
    def entries(self) -> list[Entry]:
        return [*(each.entry for each in self.photographs), *(each.entry for each in self.curves)]

    @cached_property
    def serial(self) -> str | None:
        return next((each.serial for each in self.entries if each.serial), None)

    @property
    def is_unnamed(self) -> bool:
        """Whether its sweeps are taken as one module's only because nothing tells them apart."""
        return len(self.curves) > 1 and all(is_unnamed(each.entry.curve) for each in self.curves)

    @property
    def name(self) -> str:
        first = self.entries[0]
        return self.serial or (first.id.rpartition("#")[0] if self.is_unnamed else first.id)

    @cached_property
    def defect_class(self) -> DefectClass | None:
        """The gravest of all that it surely breaks."""
        found = {*self._classes_of_photograph(), *self._classes_of_curve()}
        return next((name for name in CLASSES if name in found), None)

    def _classes_of_photograph(self) -> Iterator[DefectClass]:
        if (seen := self.photograph) and seen.verdict in (Verdict.FAULTY, Verdict.MINOR_DEFECTS):
            classes = [each.defect_class for each in seen.judgement.breaches]
            if seen.verdict == Verdict.FAULTY:  # which a person may have said, for no rule
                yield from [each for each in classes if each != "minor"] or ["major"]
            else:
                yield from (each for each in classes if each == "minor")

    def _classes_of_curve(self) -> Iterator[DefectClass]:
        if self.curve and (found := self.curve.diagnosis).verdict == findings.Verdict.FAULTY:
            broken = [each.condition for each in found.findings]
            broken += [_LIMIT_OF[each.key] for each in found.shortfalls]
            yield from [self.criteria.classes.get(name, "major") for name in broken] or ["major"]

    @cached_property
    def outcome(self) -> Outcome:
        if self.defect_class in ("critical", "major"):
            return Outcome.FAULTY
        seen, swept = self.photograph, self.curve and self.curve.diagnosis
        if seen and (seen.verdict in WITHHELD or seen.twins):
            return Outcome.WITHHELD
        settled = (findings.Verdict.SOUND, findings.Verdict.FAULTY)
        if swept and (swept.verdict not in settled or is_dim(swept)):
            return Outcome.WITHHELD
        is_marked = self.defect_class or (seen and seen.verdict == Verdict.MINOR_DEFECTS)
        return Outcome.MINOR_DEFECTS if is_marked else Outcome.SOUND

    @property
    def lacks_light(self) -> bool:
        """Whether all that speaks for it is a sweep in too little light."""
        dim = self.curve and is_dim(self.curve.diagnosis)
        return bool(dim and not self.photograph and self.outcome != Outcome.FAULTY)

    @property
    def power_lost_pct(self) -> float | None:
        """The loss that its curve shows, or else the one that its photograph suggests."""
        if self.curve and (lost := self.curve.diagnosis.power_lost_pct) == lost:
            return lost if lost > 0 or not self.curve.diagnosis.loss_is_least else None
        loss = self.photograph and self.photograph.judgement.loss
        return loss.estimate if loss else None

    @property
    def urgency(self) -> tuple[float, ...]:
        grave = CLASSES.index(self.defect_class) if self.defect_class else len(CLASSES)
        return list(Outcome).index(self.outcome), grave, -(self.power_lost_pct or 0)


def _latest(items: Sequence[Judged], orders: Sequence[tuple[str, str]]) -> Judged | None:
    """`orders` are ids that a user has called before and after, which goes before any clock."""
    ids = {each.entry.id for each in items}
    earlier = {before for before, after in orders if after != before and after in ids}
    later = [each for each in items if each.entry.id not in earlier] or items
    return latest(later, lambda each: each.standing) if later else None


def modules_of(job: JudgedJob) -> list[Module]:
    """The job's modules in the order of their places, with each string before its modules."""
    keys = {seen.entry.id: module_of(seen.entry) for seen in job.photographs}
    paired = (
        (keys[seen.entry.id], module_of(curve.entry))
        for seen in job.photographs
        for curve in seen.curves
    )
    compared_ones = (
        (keys[each.photographs[0]], keys[each.photographs[1]]) for each in job.comparisons
    )
    same = Groups([*paired, *compared_ones])

    modules: dict[object, Module] = defaultdict(lambda: Module(job.criteria))
    for seen in job.photographs:
        modules[same[keys[seen.entry.id]]].photographs.append(seen)
    for curve in job.curves:
        modules[same[module_of(curve.entry)]].curves.append(curve)
    for compared in job.comparisons:
        modules[same[keys[compared.photographs[0]]]].comparisons.append(compared)

    found = list(modules.values())
    _settle_places(found)
    _mark_twins(found)
    return sorted(found, key=lambda each: (list(map(fold, each.place)), not each.is_string))


def _settle_places(modules: Sequence[Module]) -> None:
    """A curve that is named like a folder of photographs is that of their string."""
    folders = {}
    for module in modules:
        latest_ones = filter(None, (module.photograph, module.curve))
        module.place = max((each.entry.place for each in latest_ones), key=len)  # type: ignore[attr-defined]
        for depth in range(len(module.place) * bool(module.photographs)):
            folders[tuple(map(fold, module.place[: depth + 1]))] = module.place[: depth + 1]
    for module in modules:
        if module.curve and not module.photographs:
            entry = module.curve.entry
            folder = folders.get(tuple(map(fold, (*entry.place, entry.name))))
            module.place, module.is_string = folder or module.place, bool(folder or entry.is_string)


def _mark_twins(modules: Sequence[Module]) -> None:
    """Only among serial numbers: without them, two files may well be meant to show one module."""
    shots = [
        (module, each)
        for module in modules
        for each in module.photographs
        if each.measured.wafer_print or each.entry.sha256
    ]
    printed = [pair for pair in shots if pair[1].measured.wafer_print]
    prints = [base64.b64decode(each.measured.wafer_print) for _, each in printed]
    alike = [(printed[one], printed[other]) for one, other in twins(prints)]
    first_of: dict[object, tuple[Module, JudgedPhotograph]] = {}
    for pair in shots:  # a picture with no texture is still known by its bytes
        if (entry := pair[1].entry).sha256:
            alike.append((first_of.setdefault((entry.sha256, entry.part), pair), pair))
    for (first, earlier), (module, later) in alike:
        if module is not first and module.serial and first.serial and module.twin_of is None:
            module.twin_of = first
            earlier.twins.append(module.name)
            later.twins.append(first.name)
