"""What the commands do with a job once they have added to it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pvtriage.cli.writing import writing_to

if TYPE_CHECKING:
    from pvtriage.settings.job import Said
    from pvtriage.triage.open_job import OpenJob
    from pvtriage.triage.report import Reports


@contextmanager
def working_on(
    out: Path | None, inputs: Iterable[Path], said: "Said", ray: str | None
) -> Iterator["OpenJob"]:
    """Exits with 1 at the end if anything has failed."""
    from pvtriage.triage.open_job import open_job

    with writing_to(out, inputs) as folder, open_job(folder, said, ray) as job:
        yield job
    if job.failures:
        raise SystemExit(1)


def tell(note: object) -> None:
    from pvtriage.report.text import printable

    click.echo(printable(str(note)), err=True)


def telling(outcomes: Iterable[Any], job: "OpenJob") -> Iterator[Any]:
    """All but the errors and notes among `outcomes`, which go to stderr."""
    from pvtriage.errors import InputError

    for outcome in outcomes:
        if isinstance(outcome, InputError):
            job.failures.append(outcome)
        if isinstance(outcome, InputError | str):
            tell(outcome)
        else:
            yield outcome


@contextmanager
def reported(job: "OpenJob", reports: "Reports") -> Iterator[None]:
    """Writes the reports before the block, and says what they come to after it."""
    from pvtriage.report.job.terminal import closing_lines

    summary = reports.write()
    yield
    list(telling(reports.notes, job))
    if summary and job.out:
        for line in closing_lines(summary, job.out.path_of("job.pdf")):
            click.echo(line, err=True)
