"""The last lines of a command that has worked on a job."""

from collections.abc import Iterator
from pathlib import Path

from pvtriage.job.corrections import SET_ASIDE, Applied
from pvtriage.report.job.corrections import correction_record
from pvtriage.report.job.summary import Summary
from pvtriage.report.job.wording import JobWording
from pvtriage.report.text import printable


def correction_line(applied: Applied, language: str) -> str:
    return f"{printable(applied.correction.id)}: {correction_record(applied, language)['text']}"


def closing_lines(summary: Summary, report: Path) -> Iterator[str]:
    words = JobWording(summary.terms.presentation.language)
    for applied in summary.judged.corrections:
        if applied.state in SET_ASIDE:
            yield correction_line(applied, words.language)
    tallies = (
        words.tally(n, kind)
        for kind in (False, True)
        if any((n := summary.outcomes(kind)).values())
    )
    yield words.sentence("whole_job", tally=" ".join(tallies) or words.sentence("empty"))
    if summary.lot:
        yield f"{words.decisions[summary.lot.decision]}. {words.decision(summary.lot)}"
    yield words.sentence("to_sign", report=printable(str(report)))
