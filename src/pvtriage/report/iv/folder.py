"""Every output on a batch of curves."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from pvtriage.discovery import UniqueNames
from pvtriage.errors import InputError
from pvtriage.files import json_bytes, jsonable
from pvtriage.iv.diagnosis.repeatability import repeatability
from pvtriage.output.folder import OutputFolder
from pvtriage.output.journal import Done, Journal
from pvtriage.report.iv.page import batch_page
from pvtriage.report.iv.pdf import MOST_SWEEPS, module_pdf
from pvtriage.report.iv.plant import plant_of
from pvtriage.report.iv.plant_pdf import plant_pdf
from pvtriage.report.iv.records import COLUMNS, curve_row, record
from pvtriage.report.iv.results import Result, by_module, worst_first
from pvtriage.report.iv.thesis_export import thesis_dictionary, thesis_lists
from pvtriage.report.iv.wording import CurveWording
from pvtriage.report.outputs import csv_table, json_list
from pvtriage.settings.iv_reports import ReportSettings

PAGE = "report.html"
NAMES = rf"diagnoses\.(csv|json)|{PAGE}|plant\.pdf|thesis/(dictionary|lists)\.json|pdf/.*\.pdf"


class ModulePdf(NamedTuple):
    name: str
    shows: Sequence[Result]
    says: object  # all else that it depends on
    draw: Callable[[], Done]


def write_reports(results: Sequence[Result], path: Path, settings: ReportSettings) -> None:
    """Into a new folder, such as a stage's, which gets the reports and nothing else."""
    words = CurveWording(settings.language)
    with OutputFolder(path, remembers=False) as folder:
        write_tables(results, [record(each, words) for each in results], (), folder)
        pdfs = module_pdfs(results, words, gadf=False)[: settings.max_pdfs]
        for done in (overviews(results, (), words), *(each.draw() for each in pdfs)):
            Journal(folder).keep("", "", done)


def write_tables(
    results: Sequence[Result],
    records: Sequence[dict[str, Any]],
    unread: Sequence[InputError],
    folder: OutputFolder,
) -> list[str]:
    """Returns the records as JSON."""
    lines = [json.dumps(each, allow_nan=False) for each in records]
    repeats = jsonable([asdict(each) for each in repeatability(r.diagnosis for r in results)], 6)
    with (
        folder.draft("diagnoses.json") as listing,
        folder.draft("diagnoses.csv") as table,
        json_list(listing, "curves", unread, repeatability=repeats) as write_object,
        csv_table(table, COLUMNS) as rows,
    ):
        for each, line in zip(records, lines, strict=True):
            write_object(line)
            rows.add(curve_row(each))
    return lines


def overviews(results: Sequence[Result], unread: Sequence[InputError], words: CurveWording) -> Done:
    """The thesis's export, the page, and the plant's PDF."""
    diagnoses, ranked = [each.diagnosis for each in results], worst_first(results)
    plant, folders = plant_of(ranked)
    files = {
        "thesis/dictionary.json": json_bytes(thesis_dictionary(diagnoses)),
        "thesis/lists.json": json_bytes(thesis_lists(diagnoses)),
        PAGE: batch_page(plant, folders, repeatability(diagnoses), unread, words).encode(),
    }
    if len(by_module(ranked)) > 1:
        files["plant.pdf"] = plant_pdf(plant, folders, len(unread), words)
    return Done(files=files)


def module_pdfs(results: Sequence[Result], words: CurveWording, gadf: bool) -> list[ModulePdf]:
    """One for each module, the worst first. Names are given in the curves' order, so they stay."""
    return sorted(
        _module_pdfs(results, words, gadf), key=lambda each: each.shows[0].diagnosis.urgency
    )


def _module_pdfs(results: Sequence[Result], words: CurveWording, gadf: bool) -> Iterator[ModulePdf]:
    names = UniqueNames()
    for sweeps in map(worst_first, by_module(results)):
        curve = sweeps[0].diagnosis.curve
        stem = "pdf/" + names.claim(curve.serial if curve.serial and len(sweeps) > 1 else curve.id)
        repeats = next(iter(repeatability(each.diagnosis for each in sweeps)), None)
        shown = sweeps[:MOST_SWEEPS]
        draw = partial(module_pdf, shown, len(sweeps), repeats, words, gadf)
        yield ModulePdf(
            f"{stem}.pdf", shown, (len(sweeps), repeats, gadf), partial(_as_file, stem, draw)
        )


def _as_file(stem: str, draw: Callable[[], bytes]) -> Done:
    # Beside an edited roof.pdf, a roof-2.pdf would pass for another module's.
    return Done(files={f"{stem}.pdf": draw()}, numbered_as={f"{stem}.pdf": f"{stem}.report.pdf"})
