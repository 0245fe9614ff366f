"""Inspections in a terminal: a line for each module, as it is ready."""

from collections.abc import Mapping
from pathlib import Path

import click

from pvtriage.el.judge.verdict import Verdict
from pvtriage.report.el.comparison import cell_names, remarks
from pvtriage.report.el.records import Record
from pvtriage.report.el.wording import PhotographWording
from pvtriage.report.text import printable

_COLOURS = {Verdict.FAULTY: "red", Verdict.MINOR_DEFECTS: "cyan", Verdict.SOUND: "green"}


def module_lines(record: Record, words: PhotographWording) -> str:
    width, colour = (
        max(map(len, words.verdicts.values())),
        _COLOURS.get(record["verdict"], "yellow"),
    )
    verdict = click.style(words.verdicts[record["verdict"]].ljust(width), colour)
    grid = f"{record['rows']}×{record['columns']}" if record["rows"] else ""
    notes = _warnings(record, words) if record["rows"] else [words.advice("no_module")]
    if record["verdict"] != Verdict.SOUND or record["curve"]:
        notes += words.remarks(record)
    notes += [f"I-V: {record['curve']['summary']}"] if record["curve"] else []
    states = words.words["agreement"]["states"]
    notes += [f"{states[each['state']]}: {each['text']}" for each in record["agreement"]]
    first = f"{printable(record['id']):20} {grid:>5}  {verdict}  {record['summary']}"
    return "\n    ".join([first, *notes])


def comparison_lines(record: Record, words: PhotographWording) -> str:
    first = f"{printable(record['id']):20} {record['summary']}"
    notes = [
        cell_names(record["changed_cells"]),
        *_warnings(record, words),
        *remarks(record, words),
    ]
    return "\n    ".join([first, *filter(None, notes)])


def _warnings(record: Record, words: PhotographWording) -> list[str]:
    return [f"{each['text']} {words.advice(each['key'])}".strip() for each in record["warnings"]]


def tally(verdicts: Mapping[str, int], page: Path | None, words: PhotographWording) -> str:
    counts = (
        words.sentence("tally", n=verdicts[name], verdict=words.verdicts[name])
        for name in Verdict
        if verdicts.get(name)
    )
    lines = [f"{', '.join(counts)}."]
    lines += [words.sentence("not_covered")] if verdicts.get(Verdict.SOUND) else []
    lines += [words.sentence("open", page=printable(str(page)))] if page else []
    return "\n".join(lines)
