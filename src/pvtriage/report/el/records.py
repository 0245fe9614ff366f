"""Inspections for programs and spreadsheets."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any

from pvtriage.el.findings.inspection import Inspection
from pvtriage.el.findings.verdict import Verdict, count_findings, dark_substrings, judge
from pvtriage.files import jsonable
from pvtriage.report.el.wording import WARNINGS, summary
from pvtriage.settings.inspection import Limits

Record = dict[str, Any]

FORMAT_VERSION = 1
MODULE_COLUMNS = (
    *("format_version", "id", "verdict", "rows", "columns", "defect_score"),
    *("dark_cells", "inactive_cells", "cracked_cells", "gridline_cells"),
    *("dark_substrings", "dark_half_substrings", "cell_pixels", "snr", "blur", "saturated_share"),
    *("curve_verdict", "file", "summary", "warnings", "agreement"),
)
CELL_COLUMNS = (
    *("format_version", "id", "verdict", "row", "column", "defect_score"),
    *("crack_length", "inactive_share", "gridline_faults", "relative_brightness"),
)
_DIGITS = 4


def record_of(name: str, file: str | None, found: Inspection | None, limits: Limits) -> Record:
    """One photograph as plain data. `found` is None if it shows no module."""
    cells = found.cells if found else []
    doubts, flaws = (found.grid.doubts, found.quality.flaws) if found else ((), ())
    verdict = judge(cells, limits, doubtful=bool(doubts), flawed=bool(flaws))
    counts, (whole, halves) = count_findings(cells, limits), dark_substrings(cells, limits)
    rows, columns = found.grid.shape if found else (0, 0)
    fields = {
        "format_version": FORMAT_VERSION,
        "id": name,
        "verdict": str(verdict),
        "summary": summary(verdict, cells, limits),
        "warnings": [{"key": str(key), "text": WARNINGS[key]} for key in (*doubts, *flaws)],
        "rows": rows,
        "columns": columns,
        "defect_score": sum(cell.defect_score for cell in cells) / len(cells) if cells else None,
        **{f"{kind}_cells": counts[kind] for kind in ("dark", "inactive", "cracked", "gridline")},
        "dark_substrings": whole,
        "dark_half_substrings": halves,
        "quality": found and asdict(found.quality),
        "corners": found and found.grid.corners.round(1),
        "file": file,
        "pictures": None,
        "curve": None,
        "agreement": [],
        "cells": [
            {**asdict(cell), "verdict": next(iter(cell.findings(limits)), "sound")}
            for cell in cells
        ],
    }
    return jsonable(fields, _DIGITS)


def urgency(record: Mapping[str, Any]) -> tuple[int, float]:
    """Sorts the worst first: by verdict, then by the cells' mean defect score."""
    return list(Verdict).index(record["verdict"]), -(record["defect_score"] or 0)


def module_row(record: Record) -> Record:
    return {
        **record,
        **(record["quality"] or {}),
        "curve_verdict": record["curve"] and record["curve"]["verdict"],
        "warnings": " ".join(warning["text"] for warning in record["warnings"]),
        "agreement": " ".join(statement["text"] for statement in record["agreement"]),
    }


def cell_rows(record: Record) -> Iterator[Record]:
    return (
        {"format_version": FORMAT_VERSION, "id": record["id"], **cell} for cell in record["cells"]
    )
