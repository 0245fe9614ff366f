"""Results on stdout: as JSON, an object a line, or else for people."""

import json
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from operator import attrgetter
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
    print_prepared(map(preparing(as_json, language), results), as_json, language)


def preparing(as_json: bool, language: str) -> Callable[[Any], Any]:
    """The part of printing a curve's result that another process can do."""
    return partial(_curve_line, language) if as_json else attrgetter("diagnosis")


def _curve_line(language: str, result: Any) -> str:
    from pvtriage.report.iv.records import record
    from pvtriage.report.iv.wording import CurveWording

    return json.dumps(record(result, CurveWording(language)), allow_nan=False)


def print_prepared(results: Iterable[Any], as_json: bool, language: str) -> None:
    if as_json:
        for line in results:
            print(line)
        return
    from rich.console import Console

    from pvtriage.iv.diagnosis.repeatability import repeatability
    from pvtriage.report.iv.terminal import TerminalReport
    from pvtriage.report.iv.wording import CurveWording

    words = CurveWording(language)
    # A log or a pipe has no edge to fold long names at.
    report = TerminalReport(
        Console(highlight=False, width=None if sys.stdout.isatty() else 400), words
    )

    def shown() -> Iterator[Any]:
        for diagnosis in results:
            report.add(diagnosis)
            yield diagnosis

    report.close(repeatability(shown()))
