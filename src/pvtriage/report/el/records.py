"""Inspections for programs and spreadsheets."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

from pvtriage.el.findings.inspection import Inspection
from pvtriage.el.findings.measures import DEGRADED, FINDINGS, CellMeasures
from pvtriage.el.findings.patterns import dark_substrings, patterns
from pvtriage.el.findings.power import power_lost
from pvtriage.el.findings.verdict import Verdict, breaches, count_findings, judge
from pvtriage.el.photograph import Notice
from pvtriage.errors import InputError
from pvtriage.files import jsonable
from pvtriage.output.folder import OutputFolder
from pvtriage.report.el.wording import Wording
from pvtriage.report.text import printable
from pvtriage.settings.inspection import Limits

Record = dict[str, Any]

FORMAT_VERSION = 1
# New columns go last, so that a spreadsheet's formulas keep their places.
MODULE_COLUMNS = (
    *("format_version", "id", "verdict", "rows", "columns", "defect_score"),
    *("dark_cells", "inactive_cells", "cracked_cells", "gridline_cells"),
    *("dark_substrings", "dark_half_substrings", "cell_pixels", "snr", "blur", "saturated_share"),
    *("curve_verdict", "file", "summary", "warnings", "agreement"),
    *("broken_ribbon_cells", "corrosion_cells", "dim_cells", "uneven_cells"),
    *("power_lost_pct", "power_lost_low_pct", "power_lost_high_pct", "measured_power_lost_pct"),
    *("provisional_verdict", "failed_rules", "patterns", "serial", "taken", "test_current"),
)
CELL_COLUMNS = (
    *("format_version", "id", "verdict", "row", "column", "defect_score"),
    *("crack_length", "inactive_share", "gridline_faults", "relative_brightness"),
    *("uneven_share", "crack_mode", "findings", "marks"),
)
_FACTS = ("id", "file", "serial", "taken", "camera", "test_current")
_DIGITS = 4


def record_of(
    facts: Mapping[str, Any],
    found: Inspection | None,
    notices: Iterable[Notice],
    limits: Limits,
    words: Wording,
) -> Record:
    """One module as plain data. `found` is None if the photograph shows none."""
    cells, notices = found.cells if found else [], list(notices)
    doubts, flaws = (found.grid.doubts, found.quality.flaws) if found else ((), ())
    verdict = judge(cells, limits, doubts, bool(flaws) or Notice.UNKNOWN_COLOURS in notices)
    withheld = verdict in (Verdict.DOUBTFUL_GRID, Verdict.TAKE_AGAIN)
    counts, (whole, halves) = count_findings(cells, limits), dark_substrings(cells, limits)
    rows, columns = found.grid.shape if found else (0, 0)
    lost = power_lost(cells, limits) if cells else None
    fields = {
        "format_version": FORMAT_VERSION,
        "id": facts["id"],
        "verdict": str(verdict),
        "summary": None,
        "provisional_verdict": str(judge(cells, limits)) if withheld else None,
        "failed_rules": [
            {**each._asdict(), "text": words.rule(*each)} for each in breaches(cells, limits)
        ],
        "warnings": words.warnings((*doubts, *flaws, *notices)),
        "patterns": [
            {"key": key, "text": words.words["patterns"][key]} for key in patterns(cells, limits)
        ],
        "power_lost_pct": lost and round(lost.estimate, 1),
        "power_lost_range_pct": lost and [round(lost.low, 1), round(lost.high, 1)],
        "measured_power_lost_pct": None,
        "rows": rows,
        "columns": columns,
        "defect_score": sum(cell.defect_score for cell in cells) / len(cells) if cells else None,
        **{f"{kind}_cells": counts[kind] for kind in FINDINGS},
        "degraded_cells": sum(not DEGRADED.isdisjoint(cell.findings(limits)) for cell in cells),
        "dark_substrings": whole,
        "dark_half_substrings": halves,
        "quality": found and asdict(found.quality),
        "corners": found and found.grid.corners.round(1),
        **{name: facts.get(name) for name in _FACTS},
        "version": version("pvtriage"),
        "limits": limits.model_dump(),
        "not_covered": words.sentence("not_covered"),
        "pictures": None,
        "curve": None,
        "agreement": [],
        "cells": [_cell_record(cell, limits) for cell in cells],
    }
    record = jsonable(fields, _DIGITS)
    return record | {"summary": words.summary(record)}


def _cell_record(cell: CellMeasures, limits: Limits) -> Record:
    fields, findings = asdict(cell), cell.findings(limits)
    del fields["uneven_cause"], fields["resistance"]
    return fields | {"findings": findings, "verdict": next(iter(findings), "sound")}


def urgency(record: Mapping[str, Any]) -> tuple[float, ...]:
    """Sorts the worst first: by verdict, by the power lost, then by the mean defect score."""
    lost, score = record["power_lost_pct"] or 0, record["defect_score"] or 0
    return list(Verdict).index(record["verdict"]), -lost, -score


def with_names_used(record: Record, folder: OutputFolder) -> Record:
    """A picture has a number in its name if a user's file had the plain one."""
    return record | {
        "pictures": {key: folder.name_of(at) for key, at in record["pictures"].items()}
    }


def module_row(record: Record) -> Record:
    low, high = record["power_lost_range_pct"] or (None, None)
    told = ("warnings", "agreement", "failed_rules", "patterns")
    return {
        **record,
        **(record["quality"] or {}),
        "power_lost_low_pct": low,
        "power_lost_high_pct": high,
        "curve_verdict": record["curve"] and record["curve"]["verdict"],
        **{name: " ".join(each["text"] for each in record[name]) for name in told},
    }


def cell_rows(record: Record) -> Iterator[Record]:
    for cell in record["cells"]:
        lists = {name: " ".join(cell[name]) for name in ("findings", "marks")}
        yield {"format_version": FORMAT_VERSION, "id": record["id"], **cell, **lists}


@contextmanager
def json_list(
    path: Path, key: str, unread: Sequence[InputError]
) -> Iterator[Callable[[Record], None]]:
    """Written a record at a time, since a plant's would not fit in memory."""
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write(f'{{"generator": "pvtriage", "format_version": {FORMAT_VERSION}, "{key}": [')
        separators = iter(["\n"])

        def write(record: Record) -> None:
            file.write(next(separators, ",\n") + json.dumps(record))

        yield write
        errors = [{"file": printable(str(each.path)), "cause": each.cause} for each in unread]
        file.write(f'\n], "unread": {json.dumps(errors)}}}\n')
