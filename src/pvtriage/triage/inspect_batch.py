"""One run of `el inspect`: photographs in, and a record out for each as it is ready."""

import json
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

from pvtriage.discovery import UniqueNames
from pvtriage.errors import InputError
from pvtriage.files import atomic_file
from pvtriage.iv.diagnosis.store import to_line
from pvtriage.progress import track
from pvtriage.report.el.page import BatchPage
from pvtriage.report.el.records import (
    CELL_COLUMNS,
    FORMAT_VERSION,
    MODULE_COLUMNS,
    Record,
    cell_rows,
    module_row,
)
from pvtriage.report.iv.results import Result, worst_first
from pvtriage.report.outputs import csv_rows, free_path
from pvtriage.report.text import printable
from pvtriage.triage.batch.jobs import Job, fingerprint
from pvtriage.triage.batch.running import run_jobs
from pvtriage.triage.image_files import Inputs, find_images, refuse_to_replace
from pvtriage.triage.inspect import MODULES_FOLDER, Photograph, Setup
from pvtriage.triage.model_cache import load_segmenter, model_fingerprint


class Run:
    def __init__(
        self,
        setup: Setup,
        curves: Sequence[Result],
        out: Path | None,
        most_pictures: int,
        unread: Sequence[InputError] = (),
    ) -> None:
        """A curve belongs to the photograph that is named like it, or like its serial number."""
        load_segmenter(setup.model)  # a bad model is one error, not one for each photograph
        self._setup, self._out, self._page = setup, out, BatchPage(most_pictures)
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

    def outcomes(self, paths: Sequence[Path], ray: str | None) -> Iterator[Record | InputError]:
        """The batch's own files are in place once the last outcome has been taken."""
        files, errors = find_images(paths)
        self.unread += errors
        yield from errors
        with ExitStack() as stack:
            write = None
            for outcome in track(
                run_jobs(self._jobs(files), self._out, ray), "inspecting", len(files)
            ):
                if isinstance(outcome, InputError):
                    self.unread.append(outcome)
                else:
                    self.verdicts[outcome["verdict"]] += 1
                    if self._out:
                        write = write or stack.enter_context(self._reports(self._out))
                        write(outcome)
                yield outcome

    def _jobs(self, files: Sequence[Path]) -> Iterator[Job]:
        names, inputs, uses = UniqueNames(), Inputs(files), Counter[str]()
        setup = fingerprint(self._setup, model_fingerprint(self._setup.model))
        for file in files:
            # A name that is no valid text could be neither printed nor stored.
            stem = file.stem.encode(errors="replace").decode()
            uses[stem] += 1
            name, curve = names.claim(stem), self._by_name.get(stem.casefold())
            self.paired += curve is not None
            module = stem if uses[stem] == 1 else f"{stem}~{uses[stem]}"
            work = Photograph(
                file.absolute(), file, module, name if self._out else None, self._setup, curve
            )
            clash = self._out and inputs.replaced_by(self._out / MODULES_FOLDER / name)
            beside = curve and (to_line(curve.diagnosis), str(curve.file))
            yield Job(
                f"inspect {name}",
                file,
                fingerprint(file, str(file), module, setup, beside, clash),
                partial(refuse_to_replace, file) if clash else work,
            )

    @contextmanager
    def _reports(self, out: Path) -> Iterator[Callable[[Record], None]]:
        with (
            csv_rows(free_path(out / "inspections.csv"), MODULE_COLUMNS) as write_module,
            csv_rows(free_path(out / "cells.csv"), CELL_COLUMNS) as write_cell,
            _json_list(free_path(out / "inspections.json"), self.unread) as write_object,
        ):

            def write(record: Record) -> None:
                write_module(module_row(record))
                for row in cell_rows(record):
                    write_cell(row)
                write_object(record)
                self._page.add(record)

            yield write
        self.page = free_path(out / "inspections.html")
        self._page.write(self.page, self.verdicts, self.unread, self._curves)


@contextmanager
def _json_list(path: Path, unread: Sequence[InputError]) -> Iterator[Callable[[Mapping], None]]:
    """Written a module at a time, since a plant's would not fit in memory."""
    with atomic_file(path) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        file.write(f'{{"generator": "pvtriage", "format_version": {FORMAT_VERSION}, "modules": [')
        separators = iter(["\n"])

        def write(record: Mapping) -> None:
            file.write(next(separators, ",\n") + json.dumps(record))

        yield write
        errors = [{"file": printable(str(each.path)), "cause": each.cause} for each in unread]
        file.write(f'\n], "unread": {json.dumps(errors)}}}\n')
