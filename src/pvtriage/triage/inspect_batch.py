"""One run of `el inspect`: photographs are measured, and added to a job."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from pvtriage.errors import InputError
from pvtriage.job.entries import PhotographEntry
from pvtriage.progress import track
from pvtriage.triage.batch.tasks import Task
from pvtriage.triage.correct import measure_corrections_again
from pvtriage.triage.image_files import find_images, without_raw_twins
from pvtriage.triage.intake import Intake
from pvtriage.triage.keywords import Request
from pvtriage.triage.model_cache import model_hash
from pvtriage.triage.open_job import OpenJob


def add_photographs(
    job: OpenJob, paths: Sequence[Path], request: Request
) -> Iterator[PhotographEntry | InputError | str]:
    """Each entry is saved before it is yielded. A text is a note."""
    model_hash(request.setup.model)  # a bad model is one error, not one for each photograph
    files, errors = find_images(paths)
    files, notes = without_raw_twins(files)
    request.check_serial(len(files))
    yield from errors
    yield from notes
    intake = Intake(job)

    def task(file: Path) -> Task:
        try:
            measuring = request.measuring(file, keeps_pictures=job.out is not None)
        except InputError as error:
            return Task(file, error)
        return Task(file, intake.known(measuring) or measuring)

    for outcome in track(job.runner.outcomes(map(task, files)), "inspecting", len(files)):
        try:
            if isinstance(outcome, InputError):
                raise outcome
            request.check_modules_in(outcome.record[0].file, len(outcome.record))
        except InputError as error:
            errors.append(error)
            yield error
            continue
        with job.store.saving():
            entries = intake.keep(outcome)
        yield from entries
    job.note_run("photograph", paths, errors)
    yield from measure_corrections_again(job.store)
