"""A job's measurements with their corrections, under the limits. All of it is quick and pure."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from pvtriage.chunks import in_chunks
from pvtriage.el.judge.grid_doubts import Layout, grid_doubts, layouts_of
from pvtriage.el.judge.power import is_low_current
from pvtriage.el.judge.verdict import WITHHELD, Judgement, Verdict, judge
from pvtriage.errors import InputError
from pvtriage.iv.diagnosis import findings
from pvtriage.job.agreement import informed
from pvtriage.job.corrections import Applied, Cell, Corrected, Correction, corrected
from pvtriage.job.entries import Compared, CurveEntry, Entry, Measured, PhotographEntry
from pvtriage.job.history import Standing, latest, standing_of
from pvtriage.job.pairing import Pairs, pair
from pvtriage.job.places import fold, placed
from pvtriage.job.store import Store
from pvtriage.settings.job import Criteria


@dataclass
class JudgedCurve:
    entry: CurveEntry
    diagnosis: findings.Diagnosis
    corrections: Sequence[Applied] = ()
    alone: findings.Diagnosis | None = None  # before a photograph informed it

    @classmethod
    def given(cls, diagnosis: object, caller: str) -> Self:
        """One that a program has diagnosed itself."""
        if not isinstance(diagnosis, findings.Diagnosis):
            kind = type(diagnosis).__name__
            raise InputError(
                caller, f"curve is of type {kind}, but should be one result of `diagnose`."
            )
        curve = diagnosis.curve
        facts = {"id": curve.id, "name": curve.id, "serial": curve.serial, "time": curve.time}
        return cls(CurveEntry(**facts, file="", address="", curve=curve), diagnosis)

    @property
    def standing(self) -> Standing:
        return standing_of(self.diagnosis)


@dataclass
class JudgedPhotograph:
    entry: PhotographEntry
    measured: Measured  # under a corrected grid, if there is one
    judgement: Judgement
    verdict: Verdict  # a person's, or else the judgement's
    machine_verdict: Verdict  # without any correction
    corrections: Sequence[Applied] = ()
    curves: Sequence[JudgedCurve] = ()  # all of its module
    curve: JudgedCurve | None = None  # the one that goes with this photograph
    twins: list[str] = field(default_factory=list)  # other modules that show the same wafers
    masks: Mapping[Cell, str] = field(default_factory=dict)  # that a person has repainted
    is_overruled: bool = False

    @property
    def urgency(self) -> tuple[float, ...]:
        """Sorts the worst first: by verdict, by the power lost, then by the mean defect score."""
        loss, cells = self.judgement.loss, self.judgement.cells
        score = sum(cell.measures.defect_score for cell in cells) / max(len(cells), 1)
        return list(Verdict).index(self.verdict), -round(loss.estimate if loss else 0, 1), -score

    @property
    def standing(self) -> Standing:
        return Standing(self.entry.moment, int(self.verdict not in WITHHELD), self.urgency)


@dataclass(frozen=True)
class JudgedJob:
    criteria: Criteria
    photographs: list[JudgedPhotograph]  # without those that were dropped
    curves: list[JudgedCurve]
    pairs: Pairs
    corrections: list[Applied]  # all, the earliest first
    comparisons: list[Compared]  # of which neither photograph was dropped
    layouts: Counter[Layout]


def judge_stored(store: Store, criteria: Criteria) -> JudgedJob:
    places = store.note("places")
    photographs, curves = placed(store.photographs(), places), placed(store.curves(), places)
    return judge_job(photographs, curves, criteria, store.corrections(), store.comparisons())


def judge_job(
    photographs: Sequence[PhotographEntry],
    curves: Sequence[CurveEntry],
    criteria: Criteria,
    corrections: Iterable[Correction] = (),
    comparisons: Iterable[Compared] = (),
) -> JudgedJob:
    entries: dict[tuple[str, str], Entry] = {(e.kind, e.id): e for e in (*photographs, *curves)}
    by_entry = defaultdict(list)
    for each in corrections:
        by_entry[each.kind, each.id].append(each)
    changes: dict[tuple[str, str], Corrected] = defaultdict(
        Corrected, {key: corrected(entries.get(key), each) for key, each in by_entry.items()}
    )
    photographs = [each for each in photographs if not changes[each.kind, each.id].is_dropped]
    curves = [each for each in curves if not changes[each.kind, each.id].is_dropped]

    sweeps = judge_curves(curves, criteria, changes)
    kept = {each.id for each in photographs}
    comparisons = [each for each in comparisons if kept.issuperset(each.photographs)]
    stated = {
        photograph: curve
        for each in comparisons
        for photograph, curve in zip(each.photographs, each.curves or (), strict=False)
    }
    pairs = pair(photographs, curves, stated)
    layouts = layouts_of(
        changes[each.kind, each.id].measured(each).measures for each in photographs
    )
    by_id = {each.entry.id: each for each in sweeps}
    judged = []
    for entry in photographs:
        own = [by_id[name] for name in pairs.curves.get(entry.id, ())]
        judged.append(
            judge_photograph(entry, criteria, own, changes[entry.kind, entry.id], layouts)
        )
    history = (applied for each in changes.values() for applied in each.history)
    in_order = sorted(history, key=lambda each: each.correction.number)
    return JudgedJob(criteria, judged, sweeps, pairs, in_order, comparisons, layouts)


def judge_again(
    job: JudgedJob,
    changed: JudgedPhotograph | JudgedCurve,
    photographs: Sequence[JudgedPhotograph],
    corrections: Sequence[Correction],
) -> None:
    """Judge one measurement again, in place. Its `corrections` must bear on no other module."""
    key, change = (changed.entry.kind, changed.entry.id), corrected(changed.entry, corrections)
    if isinstance(changed, JudgedCurve) and job.criteria.peers:  # which have not changed
        vars(changed).update(
            vars(_overruled(changed.entry, changed.alone or changed.diagnosis, change))
        )
    elif isinstance(changed, JudgedCurve):
        vars(changed).update(vars(judge_curves([changed.entry], job.criteria, {key: change})[0]))
    for seen in photographs:
        own = (
            change
            if seen is changed
            else corrected(seen.entry, [each.correction for each in seen.corrections])
        )
        again = judge_photograph(seen.entry, job.criteria, seen.curves, own, job.layouts)
        vars(seen).update(vars(again), twins=seen.twins)
    others = [each for each in job.corrections if (each.correction.kind, each.correction.id) != key]
    job.corrections[:] = sorted([*others, *change.history], key=lambda each: each.correction.number)


def judge_curves(
    entries: Sequence[CurveEntry],
    criteria: Criteria,
    changes: Mapping[tuple[str, str], Corrected] | None = None,
) -> list[JudgedCurve]:
    if not entries:
        return []
    from pvtriage.iv.diagnosis.diagnose import each_alone  # SciPy is slow to import
    from pvtriage.iv.diagnosis.peers import among_peers

    settings, diagnoses = criteria.for_curves(), []
    own = [(changes or {}).get((entry.kind, entry.id)) or Corrected() for entry in entries]
    for chunk in in_chunks(zip(entries, own, strict=True)):
        # A classifier's opinion was of the curve under its earlier conditions.
        opinions = [
            None if "conditions" in change.in_force else entry.opinion for entry, change in chunk
        ]
        diagnoses += each_alone(
            [change.curve(entry) for entry, change in chunk], settings, opinions
        )
    if settings.peers:
        diagnoses = among_peers(diagnoses, settings)
    return list(map(_overruled, entries, diagnoses, own))


def _overruled(entry: CurveEntry, diagnosis: findings.Diagnosis, change: Corrected) -> JudgedCurve:
    machine = diagnosis.overruled or diagnosis.verdict
    if change.verdict or diagnosis.overruled:
        verdict = findings.Verdict(change.verdict or machine)
        diagnosis = replace(
            diagnosis, verdict=verdict, overruled=machine if change.verdict else None
        )
    return JudgedCurve(entry, diagnosis, change.history)


def judge_photograph(
    entry: PhotographEntry,
    criteria: Criteria,
    curves: Sequence[JudgedCurve] = (),
    change: Corrected | None = None,
    layouts: Counter[Layout] | None = None,
) -> JudgedPhotograph:
    """`curves` are those of its module. The one that goes with it learns its cause from it."""
    change, curve = change or Corrected(), curve_for(entry, curves)
    sheet = curve.entry.curve.datasheet if curve and not curve.entry.is_string else None
    rated_cells = entry.rated_cells or (sheet.cells if sheet else None)
    low_current = is_low_current(entry.test_current, sheet.isc if sheet else None)

    def under(measured: Measured, change: Corrected) -> Judgement:
        doubts = grid_doubts(measured.measures, rated_cells, layouts or Counter())
        return judge(measured.measures, criteria, change.cells, doubts, low_current)

    measured = change.measured(entry)
    judgement = under(measured, change)
    untouched = under(entry.measured, Corrected()) if change.in_force else judgement
    if curve:
        curve.alone = curve.alone or curve.diagnosis
        curve.diagnosis = informed(curve.alone, judgement)
    verdict = Verdict(change.verdict or judgement.verdict)
    return JudgedPhotograph(
        entry,
        measured,
        judgement,
        verdict,
        untouched.verdict,
        change.history,
        curves,
        curve,
        masks=change.masks,
        is_overruled=bool(change.verdict),
    )


def curve_for(entry: Entry, curves: Sequence[JudgedCurve]) -> JudgedCurve | None:
    """The sweep to show beside a photograph: that of its name and folder, or nearest in time."""
    for is_nearer in (
        lambda each: fold(each.name) == fold(entry.name),
        lambda each: list(map(fold, each.place)) == list(map(fold, entry.place)),
    ):
        curves = [each for each in curves if is_nearer(each.entry)] or curves
    if (taken := entry.moment) and curves and all(each.entry.moment for each in curves):
        return min(curves, key=lambda each: abs((each.entry.moment or taken) - taken))
    return latest(curves, lambda each: each.standing) if curves else None
