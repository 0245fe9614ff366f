"""Every output of a batch, written into one folder."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from pvtriage.discovery import UniqueNames
from pvtriage.errors import InputError
from pvtriage.files import write_bytes, write_json, write_text
from pvtriage.iv.diagnosis.repeatability import repeatability
from pvtriage.progress import track
from pvtriage.report.iv.page import batch_page
from pvtriage.report.iv.pdf import module_pdf
from pvtriage.report.iv.plant import plant_of
from pvtriage.report.iv.plant_pdf import plant_pdf
from pvtriage.report.iv.records import record, write_batch_json, write_csv
from pvtriage.report.iv.results import Result, by_module, worst_first
from pvtriage.report.iv.thesis_export import thesis_dictionary, thesis_lists
from pvtriage.report.iv.wording import Wording
from pvtriage.report.outputs import free_path
from pvtriage.settings.iv_reports import ReportSettings


class Written(NamedTuple):
    page: Path
    pdfs: int
    modules: int


def write_reports(
    results: Sequence[Result],
    folder: Path,
    settings: ReportSettings,
    unread: Sequence[InputError] = (),
) -> Written:
    """CSV, JSON, the thesis's export, the HTML page, and PDFs of the plant and its worst.

    Outputs of an earlier run are replaced. Any other file stays, and the output gets a number.
    """
    words = Wording(settings.language)
    diagnoses = [result.diagnosis for result in results]
    repeats, ranked = repeatability(diagnoses), worst_first(results)

    records = [record(result, words) for result in results]
    write_csv(records, free_path(folder / "diagnoses.csv"))
    write_batch_json(records, repeats, unread, free_path(folder / "diagnoses.json"))
    write_json(thesis_dictionary(diagnoses), free_path(folder / "thesis" / "dictionary.json"))
    write_json(thesis_lists(diagnoses), free_path(folder / "thesis" / "lists.json"))
    page = free_path(folder / "report.html")
    plant, folders = plant_of(ranked)
    write_text(batch_page(plant, folders, repeats, unread, words), page)

    modules, names = by_module(ranked), UniqueNames()
    if len(modules) > 1:
        write_bytes(plant_pdf(plant, folders, len(unread), words), free_path(folder / "plant.pdf"))
    by_serial = {result.serial: result for result in repeats}
    for sweeps in track(modules[: settings.max_pdfs], words.labels["writing_pdfs"]):
        curve = sweeps[0].diagnosis.curve
        name = names.claim(curve.serial if curve.serial and len(sweeps) > 1 else curve.id)
        pdf = module_pdf(sweeps, by_serial.get(curve.serial or ""), words)
        write_bytes(pdf, free_path(folder / "pdf" / f"{name}.pdf"))
    return Written(page, min(len(modules), settings.max_pdfs), len(modules))
