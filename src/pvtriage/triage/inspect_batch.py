"""One run of `el inspect`: photographs in, and a record out for each as it is ready."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from pvtriage.discovery import UniqueIds, UniqueNames
from pvtriage.errors import InputError
from pvtriage.iv.diagnosis.store import to_line
from pvtriage.iv.readers.module_table import ModuleTable
from pvtriage.progress import track
from pvtriage.report.el.page import BatchPage
from pvtriage.report.el.records import (
    CELL_COLUMNS,
    MODULE_COLUMNS,
    Record,
    cell_rows,
    json_list,
    module_row,
)
from pvtriage.report.el.wording import Wording
from pvtriage.report.iv.results import Result, worst_first
from pvtriage.report.outputs import csv_rows, free_path
from pvtriage.triage.batch.jobs import Job, fingerprint
from pvtriage.triage.batch.running import run_jobs
from pvtriage.triage.image_files import Inputs, find_images, refuse_to_replace, without_raw_twins
from pvtriage.triage.inspect import MODULES_FOLDER, Inspecting, Setup
from pvtriage.triage.model_cache import load_segmenter, model_fingerprint


class Run:
    def __init__(
        self,
        setup: Setup,
        curves: Sequence[Result],
        out: Path | None,
        most_pictures: int,
        unread: Sequence[InputError] = (),
        table: ModuleTable | None = None,
    ) -> None:
        """A curve belongs to the photograph that is named like it, or like its serial number."""
        load_segmenter(setup.model)  # a bad model is one error, not one for each photograph
        self._setup, self._out, self._page = setup, out, BatchPage(most_pictures)
        self._table = table
        self._curves = {result.diagnosis.curve.id: result for result in curves}
        self._by_name = {
            name.casefold(): result
            for result in reversed(worst_first(curves))
            for name in (result.diagnosis.curve.serial, result.diagnosis.curve.id)
            if name
        }
        self.paired = 0
        self.verdicts: Counter[str] = Counter()
        self.unread = list(unread)
        self.page: Path | None = None

    def outcomes(
        self, paths: Sequence[Path], ray: str | None
    ) -> Iterator[Record | InputError | str]:
        """A text is a note. The batch's own files are in place once all has been taken."""
        files, errors = find_images(paths)
        files, notes = without_raw_twins(files)
        self.unread += errors
        yield from errors
        yield from notes
        with ExitStack() as stack:
            write = None
            for outcome in track(
                run_jobs(self._jobs(files), self._out, ray), "inspecting", len(files)
            ):
                if isinstance(outcome, InputError):
                    self.unread.append(outcome)
                    yield outcome
                    continue
                for record in outcome:
                    self.verdicts[record["verdict"]] += 1
                    if self._out:
                        write = write or stack.enter_context(self._reports(self._out))
                        write(record)
                    yield record

    def _jobs(self, files: Sequence[Path]) -> Iterator[Job]:
        names, inputs, ids = UniqueNames(), Inputs(files), UniqueIds()
        model = model_fingerprint(self._setup.model)
        for file in files:
            stem, module = file.stem, ids.claim(file.stem)
            name, setup = names.claim(stem), self._setup_for(file)
            known_as = (each.casefold() for each in (stem, setup.particulars.serial) if each)
            curve = next(filter(None, map(self._by_name.get, known_as)), None)
            self.paired += curve is not None
            work = Inspecting(
                file.absolute(), file, module, name if self._out else None, setup, curve
            )
            clash = self._out and inputs.replaced_by(self._out / MODULES_FOLDER / name)
            beside = curve and (to_line(curve.diagnosis), str(curve.file))
            yield Job(
                f"inspect {name}",
                file,
                fingerprint(file, str(file), module, setup, model, beside, clash),
                partial(refuse_to_replace, file) if clash else work,
            )

    def _setup_for(self, file: Path) -> Setup:
        given = self._setup.particulars
        serial = ((self._table and self._table.facts_for(file, file.stem)) or {}).get("serial")
        if given.serial or not serial:
            return self._setup
        return replace(self._setup, particulars=given.model_copy(update={"serial": serial}))

    @contextmanager
    def _reports(self, out: Path) -> Iterator[Callable[[Record], None]]:
        with (
            csv_rows(free_path(out / "inspections.csv"), MODULE_COLUMNS) as write_module,
            csv_rows(free_path(out / "cells.csv"), CELL_COLUMNS) as write_cell,
            json_list(free_path(out / "inspections.json"), "modules", self.unread) as write_object,
        ):

            def write(record: Record) -> None:
                write_module(module_row(record))
                for row in cell_rows(record):
                    write_cell(row)
                write_object(record)
                self._page.add(record)

            yield write
        self.page = free_path(out / "inspections.html")
        words = Wording(self._setup.language)
        self._page.write(self.page, self.verdicts, self.unread, self._curves, words)
