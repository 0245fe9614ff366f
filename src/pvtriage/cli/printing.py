"""Results on stdout: as JSON, an object a line, or else for people."""

import json
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import click


def print_photographs(
    records: Iterable[dict[str, Any]], as_json: bool, language: str, page: Path | None
) -> None:
    from pvtriage.report.el.terminal import module_lines, tally
    from pvtriage.report.el.wording import PhotographWording

    words, verdicts = PhotographWording(language), Counter[str]()
    for record in records:
        verdicts[record["verdict"]] += 1
        click.echo(json.dumps(record) if as_json else module_lines(record, words))
    if verdicts:
        click.echo(tally(verdicts, page, words), err=True)


def print_comparisons(records: Iterable[dict[str, Any]], as_json: bool, language: str) -> None:
    from pvtriage.report.el.terminal import comparison_lines
    from pvtriage.report.el.wording import PhotographWording

    for record in records:
        click.echo(
            json.dumps(record) if as_json else comparison_lines(record, PhotographWording(language))
        )


def print_curves(results: Iterable[Any], as_json: bool, language: str) -> None:
    from pvtriage.report.iv.records import record
    from pvtriage.report.iv.wording import CurveWording

    words = CurveWording(language)
    if as_json:
        for result in results:
            print(json.dumps(record(result, words), allow_nan=False))
        return
    from rich.console import Console

    from pvtriage.iv.diagnosis.repeatability import repeatability
    from pvtriage.report.iv.terminal import TerminalReport

    # A log or a pipe has no edge to fold long names at.
    report = TerminalReport(
        Console(highlight=False, width=None if sys.stdout.isatty() else 400), words
    )

    def shown() -> Iterator[Any]:
        for result in results:
            report.add(result.diagnosis)
            yield result.diagnosis

    report.close(repeatability(shown()))
