"""`pvtriage labels`: a job's corrections become training data."""

from pathlib import Path

import click

from pvtriage.cli.job import job_argument
from pvtriage.cli.judging import tell
from pvtriage.cli.writing import writing_to
from pvtriage.errors import InputError

_RAW = Path("data/raw/el")


@click.command()
@job_argument
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder of the set.  [default: data/raw/el/ and the job's name]",
)
def labels(folder: Path, out: Path | None) -> None:
    """Turn the cells that were checked in a job into training data.

    Run it in a project, such as one from `pvtriage init DIR --profile adapt`. Run again, it brings
    the set up to date.
    """
    from pvtriage.triage.export_labels import UNPLACED, export_labels
    from pvtriage.triage.live_job import LiveJob
    from pvtriage.triage.open_job import check_is_job

    check_is_job(folder)
    if out is None and not _RAW.is_dir():
        raise click.UsageError(f"There is no {_RAW} here. Run this in a project, or give --out.")
    out = out or _RAW / folder.resolve().name
    if out.resolve() == folder.resolve():
        raise click.BadParameter("it must be another folder than the job.", param_hint="--out")
    job = LiveJob(folder)
    if not out.exists() and not any(each.correction.change.cell for each in job.judged.corrections):
        raise InputError(folder, "no cell has been checked. Do that with `pvtriage open`.")
    with job.store, writing_to(out, ()) as written:
        assert written is not None
        counts, failures = export_labels(job.judged.photographs, job.store.files, written)
    unplaced = counts.pop(UNPLACED, 0)
    ways = ", ".join(f"{count} {how}" for how, count in sorted(counts.items()))
    tell(f"Cells in {out}: {ways or 'none'}.")
    if unplaced:
        tell(f"Left out: {unplaced}, which are dark or have a finding without marks. Paint those.")
    for error in failures:
        tell(str(error))
    if failures:
        raise SystemExit(1)
