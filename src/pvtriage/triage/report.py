"""Judging a whole job, and bringing all its reports up to date."""

import hashlib
import json
import re
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import tee
from pathlib import Path

from pvtriage.discovery import UniqueNames
from pvtriage.errors import InputError
from pvtriage.job.claims import Claim, claims_of
from pvtriage.job.judged import JudgedPhotograph, judge_stored
from pvtriage.job.lot import decide
from pvtriage.job.modules import modules_of
from pvtriage.job.pictures import pictures_of
from pvtriage.job.sign_off import signed_off
from pvtriage.output.folder import OutputFolder
from pvtriage.output.journal import Done, Journal
from pvtriage.progress import track
from pvtriage.report.el import comparison, drawing
from pvtriage.report.el import folder as el_folder
from pvtriage.report.el.records import Record, limits_record, record_of, result_of
from pvtriage.report.el.wording import PhotographWording
from pvtriage.report.iv.records import record as curve_record
from pvtriage.report.iv.results import Result
from pvtriage.report.iv.wording import CurveWording
from pvtriage.report.job.summary import Summary
from pvtriage.triage.batch.tasks import Task, fingerprint
from pvtriage.triage.changes import Comparing, Side
from pvtriage.triage.open_job import OpenJob

_LIMITS_OF_CHANGES = {"min_crack_length", "min_inactive_share", "min_brightness"}


class Reports:
    """It needs no model, and none of the files that were measured."""

    def __init__(self, job: OpenJob) -> None:
        self._job, self._terms = job, job.terms
        self.language = job.terms.presentation.language
        self.judged = judge_stored(job.store, job.terms.criteria)
        self.modules = modules_of(self.judged)
        self.lot = decide(job.terms.lot, self.modules) if job.terms.lot else None
        self.comparisons: dict[str, Record] = {}  # by their names, once they are written
        self.notes: list[str | InputError] = []
        self._words, self._limits = (
            PhotographWording(self.language),
            limits_record(job.terms.criteria),
        )
        self._pictures: dict[
            str, dict[str, str]
        ] = {}  # by the photographs' ids, once they are drawn
        self._pdfs: dict[tuple[str, str], str] = {}  # by kind and id, likewise
        self._drawn = hashlib.sha256()  # of all that the reports on single modules depend on

    @property
    def failures(self) -> list[InputError]:
        return [each for each in self.notes if isinstance(each, InputError)]

    def record(self, seen: JudgedPhotograph, with_cells: bool = True) -> Record:
        return record_of(seen, self._limits, self._words, with_cells) | {
            "pictures": self._pictures.get(seen.entry.id)
        }

    @cached_property
    def curve_results(self) -> list[Result]:
        return [result_of(each, self.language) for each in self.judged.curves]

    @cached_property
    def curve_records(self) -> list[Record]:
        words = CurveWording(self.language)
        return [curve_record(each, words) for each in self.curve_results]

    def write(self) -> Summary | None:
        """None if the job has never had a measurement."""
        job, out, judged = self._job, self._job.out, self.judged
        lacking = job.store.note("without points").keys() - {
            each.entry.id for each in judged.curves
        }
        if lacking:
            self.notes.append(
                f"{job.store.folder}: an earlier release kept no points of {len(lacking)} "
                f"curves, such as {min(lacking)}. Diagnose their files again."
            )
        if out is None or not (judged.photographs or judged.curves or judged.corrections):
            return None
        stale = [el_folder.NAMES, drawing.NAMES, comparison.NAMES]
        if judged.photographs:
            self._write_photographs(out)
        if judged.curves or not lacking:
            stale.append(self._write_curves(out))
        claims = list(claims_of(self.modules))
        kept = self._write_comparisons([each for each in claims if each.photographs], out)
        unread = [error for errors in job.unread.values() for error in errors]
        signed = signed_off(job.store, judged, self._terms)
        summary = Summary(
            self._terms, judged, self.modules, self.lot, claims, self.comparisons, unread, signed
        )
        self._write_job(summary, out)
        out.remove_stale(lambda name: name not in kept and re.fullmatch("|".join(stale), name))
        job.store.remove_unused_files()
        return summary

    def _write_photographs(self, out: OutputFolder) -> None:
        photographs, shown = self.judged.photographs, self._terms.presentation
        stems = drawing.stems_of(self._job.store.names())
        records, waiting = tee(map(self.record, photographs))
        tasks = map(
            self._drawing, photographs, records, (stems[each.entry.id] for each in photographs)
        )
        outcomes = track(self._job.runner.run(tasks, out), "drawing", len(photographs))
        unread = self._job.unread["photograph"]
        with el_folder.tables(out, unread) as write:
            for outcome, record in zip(outcomes, waiting, strict=True):
                if isinstance(outcome, InputError):
                    self.notes.append(outcome)
                else:
                    record["pictures"] = {key: out.name_of(name) for key, name in outcome.items()}
                    self._pictures[record["id"]] = record["pictures"]
                    self._pdfs["photograph", record["id"]] = out.name_of(
                        drawing.pdf_name(stems[record["id"]])
                    )
                write(record)
        draw = partial(
            el_folder.page, photographs, self.record, unread, self._terms.criteria, shown, out.path
        )
        self._unless_current(
            out, "inspections page", draw, self._limits, shown.max_pictures, unread, self._pictures
        )

    def _drawing(self, seen: JudgedPhotograph, record: Record, stem: str) -> Task:
        """The task that draws one module.

        It is not given the limits, so that a new limit redraws only the modules that it changes.
        """
        record = {key: value for key, value in record.items() if key != "limits"}
        curve, gadf = seen.curve, self._terms.presentation.gadf
        pictures = pictures_of(seen.measured, self._job.store.files, seen.masks)
        result = result_of(curve, self.language) if curve else None
        work = drawing.Drawing(stem, record, *pictures, result, self.language, gadf)
        shows = seen.measured.picture, seen.measured.layers, curve and (curve.entry.content, gadf)
        return self._task(seen.entry.file, work, f"photograph {stem}", json.dumps(record), shows)

    def _write_curves(self, out: OutputFolder) -> str:
        """Returns the pattern of these reports' names."""
        from pvtriage.report.iv import folder  # slow to import

        if not self.judged.curves:
            return folder.NAMES
        results, words, shown = (
            self.curve_results,
            CurveWording(self.language),
            self._terms.presentation,
        )
        unread, pdfs = self._job.unread["curve"], folder.module_pdfs(results, words, shown.gadf)
        lines = folder.write_tables(results, self.curve_records, unread, out)
        told = {
            each.entry.id: fingerprint(line, each.entry.content)
            for each, line in zip(self.judged.curves, lines, strict=True)
        }
        tasks = [
            self._task(
                pdf.name,
                pdf.draw,
                pdf.name,
                pdf.says,
                [told[e.diagnosis.curve.id] for e in pdf.shows],
            )
            for pdf in pdfs[: shown.max_pdfs]
        ]
        outcomes = track(self._job.runner.run(tasks, out), "drawing", len(tasks))
        self.notes += [each for each in outcomes if isinstance(each, InputError)]
        for pdf in pdfs[: shown.max_pdfs]:
            self._pdfs |= {
                ("curve", each.diagnosis.curve.id): out.name_of(pdf.name) for each in pdf.shows
            }
        self._unless_current(
            out, "curves page", partial(folder.overviews, results, unread, words), told, unread
        )
        if 0 < len(tasks) < len(pdfs):
            self.notes.append(words.sentence("pdfs_limited", shown=len(tasks), total=len(pdfs)))
        return folder.NAMES

    def _write_comparisons(self, claims: Sequence[Claim], out: OutputFolder) -> set[str]:
        """Returns the names of an earlier release's files that cannot be drawn again."""
        names, kept = UniqueNames(), set[str]()
        stems = [names.claim(claim.name) for claim in claims]
        works, waiting = tee(map(self._comparing, claims, stems))
        tasks = map(self._comparison_task, claims, works)
        outcomes = track(self._job.runner.run(tasks, out), "comparing", len(claims))
        for outcome, claim, work in zip(outcomes, claims, waiting, strict=True):
            if isinstance(outcome, InputError):
                self.notes.append(outcome)
            elif outcome:
                pictures = {
                    key: out.name_of(name) for key, name in (outcome["pictures"] or {}).items()
                }
                self.comparisons[claim.name] = work.whole(outcome | {"pictures": pictures})
                kept.update(
                    comparison.comparison_files(work.stem or "") if claim.earlier_changes else ()
                )
        if self.comparisons:
            el_folder.write_comparisons(
                self.comparisons.values(), self._job.unread["photograph"], out
            )
        return kept

    def _comparing(self, claim: Claim, stem: str) -> Comparing:
        before, after = (
            Side(
                seen.judgement,
                self.record(seen),
                pictures_of(seen.measured, self._job.store.files, seen.masks),
            )
            for seen in claim.photographs or ()
        )
        limits = self._terms.criteria
        return Comparing(
            claim.name,
            (before, after),
            claim.pmp,
            claim.runs_backwards,
            limits,
            self.language,
            stem,
        )

    def _comparison_task(self, claim: Claim, work: Comparing) -> Task:
        if claim.earlier_changes:
            return Task(claim.name, Done(comparison.pmp_record(None) | claim.earlier_changes))
        sides = [json.dumps(side.record | {"limits": None}) for side in work.sides]
        shows = [(each.measured.picture, each.measured.layers) for each in claim.photographs or ()]
        limits = work.limits.model_dump(include=_LIMITS_OF_CHANGES)
        return self._task(
            claim.name, work, f"comparison {work.stem}", claim.name, sides, shows, limits, work.pmp
        )

    def _write_job(self, summary: Summary, out: OutputFolder) -> None:
        from pvtriage.report.job.folder import job_documents, job_json  # slow to import

        content = job_json(summary)
        out.write("job.json", content)
        overlays = {
            name: each.get("overlay", each["flat"]) for name, each in self._pictures.items()
        }
        draw = partial(job_documents, summary, overlays, self._pdfs, out.path)
        self._unless_current(out, "job", draw, content, self._terms.logo, overlays, self._pdfs)

    def _task(
        self, source: Path | str, work: Callable[[], Done], name: str, *depends: object
    ) -> Task:
        task = Task(source, work, name, fingerprint(self.language, *depends))
        self._drawn.update(task.fingerprint.encode())
        return task

    def _unless_current(
        self, out: OutputFolder, name: str, draw: Callable[[], Done], *depends: object
    ) -> None:
        """An overview. It shows what was drawn before it, so no cluster can make it."""
        journal, told = Journal(out), fingerprint(self._drawn.hexdigest(), self.language, *depends)
        if journal.recall(name, told) is None:
            journal.keep(name, told, draw())
