"""One run of `el inspect`: photographs in, and a record out for each as it is ready."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from pvtriage.discovery import UniqueIds, UniqueNames
from pvtriage.errors import InputError
from pvtriage.iv.diagnosis.store import to_line
from pvtriage.iv.readers.module_table import ModuleTable
from pvtriage.output.folder import OutputFolder
from pvtriage.progress import track
from pvtriage.report.el.page import BatchPage
from pvtriage.report.el.records import (
    CELL_COLUMNS,
    MODULE_COLUMNS,
    Record,
    cell_rows,
    json_list,
    module_row,
    with_names_used,
)
from pvtriage.report.el.wording import Wording
from pvtriage.report.iv.results import Result
from pvtriage.report.outputs import csv_rows
from pvtriage.triage.batch.jobs import Job, fingerprint
from pvtriage.triage.batch.running import run_jobs
from pvtriage.triage.image_files import find_images, without_raw_twins
from pvtriage.triage.inspect import Inspecting, Setup
from pvtriage.triage.model_cache import load_segmenter, model_fingerprint
from pvtriage.triage.pairing import Pairs, pair


@dataclass(frozen=True)
class Curves:
    """Those to report beside the photographs."""

    paths: Sequence[Path] = ()  # as the user named them
    results: Sequence[Result] = ()
    unread: Sequence[InputError] = ()


class Run:
    def __init__(
        self,
        setup: Setup,
        curves: Curves,
        out: OutputFolder | None,
        most_pictures: int,
        table: ModuleTable | None = None,
    ) -> None:
        load_segmenter(setup.model)  # a bad model is one error, not one for each photograph
        self._setup, self._curves, self._out, self._table = setup, curves, out, table
        self._page = BatchPage(most_pictures)
        self.verdicts: Counter[str] = Counter()
        self.unread = list(curves.unread)
        self.page: Path | None = None

    def outcomes(
        self, paths: Sequence[Path], ray: str | None
    ) -> Iterator[Record | InputError | str]:
        """A text is a note. The batch's own files are in place once all has been taken."""
        files, errors = find_images(paths)
        files, notes = without_raw_twins(files)
        self._setup.check_serial(len(files))
        serials, pairs = self._serials(files, errors), Pairs()
        if self._curves.paths:
            pairs = pair(serials, self._curves.results, (paths, self._curves.paths))
        self.unread += errors + pairs.refused
        yield from errors + pairs.refused
        yield from notes + pairs.notes
        outcomes = run_jobs(self._jobs(serials, pairs), self._out, ray)
        with ExitStack() as stack:
            write = None
            for outcome, file in zip(
                track(outcomes, "inspecting", len(serials)), serials, strict=True
            ):
                if isinstance(outcome, InputError):
                    self.unread.append(outcome)
                    yield outcome
                    continue
                if len(outcome) > 1 and file in pairs.curves:
                    yield f"{pairs.curves[file].file}: not used, as {file} shows several modules."
                for record in outcome:
                    self.verdicts[record["verdict"]] += 1
                    if self._out:
                        write = write or stack.enter_context(self._reports(self._out))
                        record = with_names_used(record, self._out)
                        write(record)
                    yield record

    def _serials(self, files: Sequence[Path], errors: list[InputError]) -> dict[Path, str | None]:
        """Of each photograph. One whose row in the table is wrong goes to `errors` instead."""
        serials = {}
        for file in files:
            try:
                row = (self._table and self._table.facts_for(file, file.stem)) or {}
                serials[file] = self._setup.particulars.serial or row.get("serial")
            except InputError as error:
                errors.append(InputError(file, str(error)))
        return serials

    def _jobs(self, serials: Mapping[Path, str | None], pairs: Pairs) -> Iterator[Job]:
        names, ids = UniqueNames(), UniqueIds()
        setup = fingerprint(self._setup, model_fingerprint(self._setup.model))
        for file, serial in serials.items():
            module, name, curve = (
                ids.claim(file.stem),
                names.claim(file.stem),
                pairs.curves.get(file),
            )
            output_name = name if self._out else None
            work = Inspecting(
                file.absolute(), file, module, output_name, self._setup, curve, serial
            )
            beside = curve and (to_line(curve.diagnosis), str(curve.file))
            inputs = fingerprint(file, str(file), module, serial, setup, beside)
            yield Job(f"inspect {name}", file, inputs, work)

    @contextmanager
    def _reports(self, out: OutputFolder) -> Iterator[Callable[[Record], None]]:
        with (
            out.draft("inspections.csv") as modules,
            out.draft("cells.csv") as cells,
            out.draft("inspections.json") as listing,
            csv_rows(modules, MODULE_COLUMNS) as write_module,
            csv_rows(cells, CELL_COLUMNS) as write_cell,
            json_list(listing, "modules", self.unread) as write_object,
        ):

            def write(record: Record) -> None:
                write_module(module_row(record))
                for row in cell_rows(record):
                    write_cell(row)
                write_object(record)
                self._page.add(record)

            yield write
        words = Wording(self._setup.language)
        curves = {result.diagnosis.curve.id: result for result in self._curves.results}
        with out.draft("inspections.html") as draft:
            self._page.write(draft, self.verdicts, self.unread, curves, words)
        self.page = out.path_of("inspections.html")
