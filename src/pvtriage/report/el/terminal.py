"""Inspections in a terminal: a line for each module, as it is ready."""

from collections.abc import Mapping
from pathlib import Path

import click

from pvtriage.el.findings.verdict import Verdict
from pvtriage.report.el.records import Record
from pvtriage.report.text import printable

_COLOURS = {Verdict.FAULTY: "red", Verdict.MINOR_DEFECTS: "cyan", Verdict.SOUND: "green"}


def module_lines(record: Record) -> str:
    verdict = click.style(f"{record['verdict']:13}", _COLOURS.get(record["verdict"], "yellow"))
    grid = f"{record['rows']}×{record['columns']}" if record["cells"] else ""
    notes = [warning["text"] for warning in record["warnings"]]
    notes += [f"I-V: {record['curve']['summary']}"] if record["curve"] else []
    notes += [f"{each['state'].capitalize()}: {each['text']}" for each in record["agreement"]]
    first = f"{printable(record['id']):20} {grid:>5}  {verdict}  {record['summary']}"
    return "\n    ".join([first, *notes])


def tally(verdicts: Mapping[str, int], page: Path | None) -> str:
    counts = ", ".join(f"{verdicts[name]} {name}" for name in Verdict if verdicts.get(name))
    return f"{counts}." + (f" Open {printable(str(page))}." if page else "")
