"""Correcting a job's measurements, and taking a correction back."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from pvtriage.el.judge.findings import FINDINGS, UNEVEN, JudgedCell, Restated, restated
from pvtriage.el.judge.verdict import Verdict
from pvtriage.el.measure.brush import Stroke, measures_after, repainted
from pvtriage.el.photograph import read_photograph
from pvtriage.errors import InputError, PvtriageError
from pvtriage.iv.diagnosis.findings import Verdict as CurveVerdict
from pvtriage.job.corrections import Cell, Change, Correction, Signature, corrected, outline_of
from pvtriage.job.entries import Entry, Measured, PhotographEntry, address_of, path_at
from pvtriage.job.judged import JudgedPhotograph, judge_curves, judge_photograph
from pvtriage.job.pairing import pair
from pvtriage.job.pictures import pictures_of, png
from pvtriage.job.places import fold, placed
from pvtriage.job.store import Store, name_for
from pvtriage.report.el.drawing import as_judged
from pvtriage.report.el.records import cell_record
from pvtriage.settings.inspection import GridHints
from pvtriage.settings.job import Criteria

_VERDICTS = {"photograph": tuple(Verdict), "curve": tuple(CurveVerdict)}


@dataclass(frozen=True)
class Corrector:
    store: Store
    criteria: Criteria
    signature: Signature
    model: Path | None = None  # for a new grid, in place of the one that measured the photograph

    def correct(
        self, entries: Sequence[Entry], change: Change, files: dict[str, bytes] | None = None
    ) -> list[Correction]:
        """Correct those of `entries` that the change can be about.

        It is saved when this returns.
        """
        files = files or {}
        drafts = [self._draft(entry, change, files) for entry in _concerned(entries, change)]
        with self.store.saving():
            first = self.store.next_number()
            made = [each.but(number=number) for number, each in enumerate(drafts, first)]
            for name, content in files.items():
                self.store.keep_file(name, content)
            for each in made:
                self.store.put_correction(each)
        return made

    def repaint(
        self, seen: JudgedPhotograph, cell: Cell, strokes: Sequence[Stroke]
    ) -> list[Correction]:
        """The strokes go over the marks that it has."""
        judged = _cell_of(seen, cell)
        layers = pictures_of(seen.measured, self.store.files, seen.masks)[1].read()
        layers, box = as_judged(layers, [cell_record(judged)]), judged.measures.box
        before, mask = repainted(layers, box, ()), repainted(layers, box, strokes)
        drawn, content = measures_after(judged.measures, before, mask), png(mask)
        findings = restated(judged, Restated((), drawn=drawn), self.criteria).findings
        name = name_for(content, ".png")
        change = Change(cell=cell, said=Restated(findings, drawn=drawn), mask=name)
        return self.correct([seen.entry], change, {name: content})

    def undo(
        self,
        entries: Sequence[Entry | Correction],
        cell: Cell | None = None,
        number: int | None = None,
    ) -> list[Correction]:
        """The latest correction that stands, or that of a cell or number. It stays on record."""
        with self.store.saving():
            standing = [
                each
                for entry in entries
                for each in self.store.corrections(entry)
                if not each.undone
                and cell in (None, each.change.cell)
                and number in (None, each.number)
            ]
            if not standing:
                what = "cell {},{} has".format(*cell) if cell else "it has"
                raise InputError(entries[0].id, f"{what} no correction to undo.")
            last = max(standing, key=lambda each: each.number)
            together = (
                each
                for each in standing
                if (each.signature, each.change) == (last.signature, last.change)
            )
            undone = {each.kind: each.but(undone=self.signature) for each in together}
            for each in undone.values():
                self.store.put_correction(each)
        return list(undone.values())

    def _draft(self, entry: Entry, change: Change, files: dict[str, bytes]) -> Correction:
        draft = Correction(
            number=0,
            kind=entry.kind,
            id=entry.id,
            content=entry.content,
            change=change,
            signature=self.signature,
        )
        so_far = corrected(entry, self.store.corrections(entry))
        earlier = so_far.in_force.get(change.target)
        if not isinstance(entry, PhotographEntry):
            if change.conditions and earlier and earlier.change.conditions:
                given = change.conditions.model_dump(exclude_none=True)
                draft = draft.but(
                    change=Change(conditions=earlier.change.conditions.model_copy(update=given))
                )
            (judged,) = judge_curves([entry], self.criteria)  # type: ignore[list-item]
            return draft.but(was=(judged.diagnosis.verdict.value,))
        seen = judge_photograph(entry, self.criteria, change=so_far)
        if change.cell:
            cell = _cell_of(seen, change.cell)
            was = cell.findings if cell.machine_findings is None else cell.machine_findings
            return draft.but(was=was, grid=outline_of(seen.measured.measures))
        if change.hints:
            known = dict(earlier.change.hints or ()) if earlier else {}
            hints = GridHints(**known | change.hints.model_dump(exclude_none=True))
            measured = _regridded(self.store, entry, hints, self.model, files)
            was = ("{}×{}".format(*entry.measured.measures.shape),)
            return draft.but(
                change=Change(hints=hints), measured=measured, measured_beside=entry.recipe, was=was
            )
        return draft.but(was=(seen.judgement.verdict.value,))


def _cell_of(seen: JudgedPhotograph, cell: Cell) -> JudgedCell:
    (rows, columns), (row, column) = seen.measured.measures.shape, cell
    if not (1 <= row <= rows and 1 <= column <= columns):
        raise InputError(
            seen.entry.id, f"it has {rows} rows and {columns} columns, so no cell {row},{column}."
        )
    return seen.judgement.cells[(row - 1) * columns + column - 1]


def entries_called(store: Store, name: str) -> list[Entry]:
    """The entries with that id, file or serial number: a photograph, a curve, or one of each."""
    places = store.note("places")
    entries = [*placed(store.photographs(), places), *placed(store.curves(), places)]
    for fits in (
        lambda each: each.id == name,
        lambda each: each.address == address_of(Path(name)),
        lambda each: f"/{fold(each.file)}".endswith(f"/{fold(name)}"),
        lambda each: fold(name) in (fold(each.id), fold(each.serial or each.id)),
    ):
        if found := list(filter(fits, entries)):
            if len({each.kind for each in found}) < len(found):
                raise _ambiguous(name, found)
            return found
    raise InputError(
        name, f"no photograph or curve in {store.folder} has this id, file or serial number."
    )


def restatement(
    names: Sequence[str], share: float | None = None, mode: str | None = None
) -> Restated:
    """What a person says of a cell, checked. `names` are findings, or "sound" alone."""
    findings = tuple(
        dict.fromkeys(name.strip().lower().replace("-", "_").replace(" ", "_") for name in names)
    )
    if findings == ("sound",):
        findings = ()
    elif unknown := [name for name in findings if name not in FINDINGS]:
        raise PvtriageError(f"{unknown[0]} is none of {', '.join(FINDINGS)}, or sound alone.")
    if len(UNEVEN.intersection(findings)) > 1:
        raise PvtriageError(f"a cell has one of {', '.join(sorted(UNEVEN))}: name the gravest.")
    if share is not None and not any(
        FINDINGS[name].measure.endswith("_share") for name in findings
    ):
        raise PvtriageError("a share goes with a finding that covers an area, such as inactive.")
    if mode and "cracked" not in findings:
        raise PvtriageError("a mode goes with the finding cracked.")
    return Restated(tuple(name for name in FINDINGS if name in findings), share, mode)


def measure_corrections_again(store: Store) -> Iterator[InputError]:
    """Measure again under each corrected grid, where a run has used another model since."""
    regridded = {each.id for each in store.corrections() if each.measured}
    for entry in (
        (each for each in store.photographs() if each.id in regridded) if regridded else ()
    ):
        made = corrected(entry, store.corrections(entry)).in_force.get("grid")
        if not (made and made.change.hints) or made.measured_beside == entry.recipe:
            continue
        files: dict[str, bytes] = {}
        try:
            measured = _regridded(store, entry, made.change.hints, None, files)
        except InputError as error:
            yield error
            continue
        with store.saving():
            for name, content in files.items():
                store.keep_file(name, content)
            store.put_correction(made.but(measured=measured, measured_beside=entry.recipe))


def _concerned(entries: Sequence[Entry], change: Change) -> list[Entry]:
    if change.verdict:
        fitting = [each for each in entries if change.verdict in _VERDICTS[each.kind]]
        known = ", ".join(dict.fromkeys(name for each in entries for name in _VERDICTS[each.kind]))
        cause = f"its verdict is one of {known}; not {change.verdict}."
    elif change.conditions:
        fitting = [each for each in entries if each.kind == "curve"]
        cause = "it is a photograph, and has no irradiance or temperature."
    else:
        fitting = [each for each in entries if change.drop or each.kind == "photograph"]
        cause = "it is a curve, and has no cells."
    if not fitting:
        raise InputError(entries[0].id, cause)
    if len(fitting) == 2 and not (
        fitting[0].place == fitting[1].place and pair(fitting[:1], fitting[1:]).curves
    ):
        raise _ambiguous(fitting[0].id, fitting)
    return fitting


def _ambiguous(name: str, entries: Sequence[Entry]) -> InputError:
    listed = ", ".join(f"{each.id} ({each.file})" for each in entries[:5])
    return InputError(name, f"it may be any of {listed}. Name one by its id or its file.")


def _regridded(
    store: Store,
    entry: PhotographEntry,
    hints: GridHints,
    model: Path | None,
    files: dict[str, bytes],
) -> Measured:
    from pvtriage.triage.measure import Setup  # no other correction needs the model

    original = store.files / entry.original if entry.original else entry.path
    if not os.path.lexists(original):
        raise InputError(entry.file, "the job has no copy of it. Inspect it again first.")
    model = model or (path_at(entry.model_address) if entry.model_address else None)
    if model and not model.exists():
        raise InputError(
            model, f"the model that measured {entry.id} is gone. Name it with --model."
        )
    setup, photograph = Setup(model, hints, entry.part is not None), read_photograph(original)
    if not (grids := setup.grids_in(photograph.light, entry.file)):
        raise InputError(entry.file, "no such grid was found in it. Give --grid and --corners.")
    if entry.part and (corners := entry.measured.measures.corners):
        middle = np.mean(corners, axis=0)
        grids = [min(grids, key=lambda grid: float(np.linalg.norm(grid.corners.mean(0) - middle)))]
    return setup.stored(setup.inspected(photograph, grids), files)
