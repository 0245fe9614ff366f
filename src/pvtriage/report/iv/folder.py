"""Every output of a batch, written into one folder."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from pvtriage.discovery import UniqueNames
from pvtriage.errors import InputError
from pvtriage.files import write_json
from pvtriage.iv.diagnosis.repeatability import repeatability
from pvtriage.output.folder import OutputFolder
from pvtriage.progress import track
from pvtriage.report.iv.page import batch_page
from pvtriage.report.iv.pdf import module_pdf
from pvtriage.report.iv.plant import plant_of
from pvtriage.report.iv.plant_pdf import plant_pdf
from pvtriage.report.iv.records import record, write_batch_json, write_csv
from pvtriage.report.iv.results import Result, by_module, worst_first
from pvtriage.report.iv.thesis_export import thesis_dictionary, thesis_lists
from pvtriage.report.iv.wording import Wording
from pvtriage.settings.iv_reports import ReportSettings


class Written(NamedTuple):
    page: Path
    pdfs: int
    modules: int


def write_reports(
    results: Sequence[Result],
    folder: OutputFolder | Path,
    settings: ReportSettings,
    unread: Sequence[InputError] = (),
) -> Written:
    """CSV, JSON, the thesis's export, the HTML page, and PDFs of the plant and its worst.

    A plain path is a new folder, such as a stage's, which gets the reports and nothing else.
    """
    if isinstance(folder, Path):
        with OutputFolder(folder, remembers=False) as new:
            return write_reports(results, new, settings, unread)
    words = Wording(settings.language)
    diagnoses = [result.diagnosis for result in results]
    repeats, ranked = repeatability(diagnoses), worst_first(results)

    records = [record(result, words) for result in results]
    with folder.draft("diagnoses.csv") as draft:
        write_csv(records, draft)
    with folder.draft("diagnoses.json") as draft:
        write_batch_json(records, repeats, unread, draft)
    with folder.draft("thesis/dictionary.json") as draft:
        write_json(thesis_dictionary(diagnoses), draft)
    with folder.draft("thesis/lists.json") as draft:
        write_json(thesis_lists(diagnoses), draft)
    plant, folders = plant_of(ranked)
    folder.write("report.html", batch_page(plant, folders, repeats, unread, words).encode())

    modules, names = by_module(ranked), UniqueNames()
    if len(modules) > 1:
        folder.write("plant.pdf", plant_pdf(plant, folders, len(unread), words))
    by_serial = {result.serial: result for result in repeats}
    for sweeps in track(modules[: settings.max_pdfs], words.labels["writing_pdfs"]):
        curve = sweeps[0].diagnosis.curve
        name = names.claim(curve.serial if curve.serial and len(sweeps) > 1 else curve.id)
        pdf = module_pdf(sweeps, by_serial.get(curve.serial or ""), words)
        # Beside an edited roof.pdf, a roof-2.pdf would pass for another module's.
        folder.write(f"pdf/{name}.pdf", pdf, numbered_as=f"pdf/{name}.report.pdf")
    return Written(
        folder.path_of("report.html"), min(len(modules), settings.max_pdfs), len(modules)
    )
