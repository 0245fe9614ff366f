"""Inspections for programs and spreadsheets."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from operator import itemgetter
from pathlib import Path
from typing import Any

from pvtriage.el.judge.findings import DEGRADED, FINDINGS, JudgedCell
from pvtriage.el.judge.rules import Breach
from pvtriage.el.measure.measures import DIGITS
from pvtriage.job.agreement import agreement
from pvtriage.job.judged import JudgedCurve, JudgedPhotograph
from pvtriage.report.el.wording import PhotographWording
from pvtriage.report.iv.records import record as curve_record
from pvtriage.report.iv.results import Result
from pvtriage.report.iv.wording import CurveWording
from pvtriage.report.job.corrections import correction_records
from pvtriage.report.outputs import FORMAT_VERSION, spreadsheet_text
from pvtriage.settings.inspection import Limits

Record = dict[str, Any]

# New columns go last, so that a spreadsheet's formulas keep their places.
_RELEASED = (
    *("format_version", "id", "verdict", "rows", "columns", "defect_score"),
    *("dark_cells", "inactive_cells", "cracked_cells", "gridline_cells"),
    *("dark_substrings", "dark_half_substrings", "cell_pixels", "snr", "blur", "saturated_share"),
    *("curve_verdict", "file", "summary", "warnings", "agreement"),
    *("broken_ribbon_cells", "corrosion_cells", "dim_cells", "uneven_cells"),
    *("power_lost_pct", "power_lost_low_pct", "power_lost_high_pct", "measured_power_lost_pct"),
    *("provisional_verdict", "failed_rules", "patterns", "serial", "taken", "test_current"),
    *("machine_verdict", "corrections"),
)
MODULE_COLUMNS = tuple(dict.fromkeys((*_RELEASED, *(f"{name}_cells" for name in FINDINGS))))
CELL_COLUMNS = (
    *("format_version", "id", "verdict", "row", "column", "defect_score"),
    *("crack_length", "inactive_share", "gridline_faults", "relative_brightness"),
    *("uneven_share", "crack_mode", "findings", "marks", "machine_findings"),
)


def record_of(
    seen: JudgedPhotograph,
    limits: Mapping[str, Any],
    words: PhotographWording,
    with_cells: bool = True,
) -> Record:
    """One module as plain data. `limits` are those of `limits_record`."""
    entry, found = seen.entry, seen.judgement
    measures, loss, cells = found.measures, found.loss, found.cells
    score = sum(cell.measures.defect_score for cell in cells) / len(cells) if cells else None
    return {
        "format_version": FORMAT_VERSION,
        "id": entry.id,
        "verdict": str(seen.verdict),
        "summary": words.summary(seen),
        "provisional_verdict": str(found.provisional) if _is_withheld(seen) else None,
        "failed_rules": [_breach_record(each, words) for each in found.breaches],
        "warnings": [*words.warnings(found.warnings), *map(words.twin, seen.twins[:3])],
        "patterns": [{"key": key, "text": words.words["patterns"][key]} for key in found.patterns],
        "power_lost_pct": loss and round(loss.estimate, 1),
        "power_lost_range_pct": loss and [round(loss.low, 1), round(loss.high, 1)],
        "rows": measures.shape[0],
        "columns": measures.shape[1],
        "defect_score": score and round(score, DIGITS),
        **{f"{name}_cells": found.counts[name] for name in FINDINGS},
        "degraded_cells": sum(not DEGRADED.isdisjoint(cell.findings) for cell in cells),
        "dark_substrings": found.dark_substrings[0],
        "dark_half_substrings": found.dark_substrings[1],
        "quality": measures.quality and asdict(measures.quality),
        "corners": measures.corners and list(map(list, measures.corners)),
        "file": entry.file,
        "serial": entry.serial or (seen.curve and seen.curve.entry.serial),
        "taken": entry.moment and entry.moment.isoformat(),
        "camera": entry.camera,
        "test_current": entry.test_current,
        "version": entry.version,
        "limits": limits,
        "not_covered": words.sentence("not_covered"),
        "pictures": None,
        **_beside_its_curve(seen, words),
        "machine_verdict": str(seen.machine_verdict),
        "corrections": correction_records(seen.corrections, words.language),
        "cells": list(map(cell_record, cells)) if with_cells else [],
    }


def limits_record(limits: Limits) -> Record:
    """A contract's `rules` and `classes` are there only if it has any."""
    fields = limits.model_dump(
        mode="json", by_alias=True, include=set(Limits.model_fields), exclude_none=True
    )
    return {name: value for name, value in fields.items() if value not in ([], {})}


def result_of(curve: JudgedCurve, language: str) -> Result:
    corrections = correction_records(curve.corrections, language)
    return Result(
        curve.diagnosis, Path(curve.entry.file) if curve.entry.file else None, corrections
    )


def _is_withheld(seen: JudgedPhotograph) -> bool:
    return seen.judgement.provisional is not None and seen.verdict == seen.judgement.verdict


def _breach_record(breach: Breach, words: PhotographWording) -> Record:
    rule = breach.rule
    return {
        "rule": rule if isinstance(rule, str) else " ".join((*rule.finding, *rule.mode)),
        "value": round(breach.value, DIGITS),
        "limit": breach.limit,
        "class": breach.defect_class,
        "text": words.breach(breach),
    }


def _beside_its_curve(seen: JudgedPhotograph, words: PhotographWording) -> Record:
    curve, lost = seen.entry.earlier_curve, None
    if seen.curve:
        result = result_of(seen.curve, words.language)
        curve = curve_record(result, CurveWording(words.language))
    # Under unknown conditions the curve gives only the least that is lost.
    if curve and not (seen.curve and seen.curve.diagnosis.loss_is_least):
        lost = curve["power_lost_pct"]
    statements = agreement(seen.judgement, curve["conditions"]) if curve else []
    return {
        "measured_power_lost_pct": lost,
        "curve": curve,
        "agreement": list(map(words.statement, statements)),
    }


def cell_record(cell: JudgedCell) -> Record:
    measures, findings, before = cell
    return {
        "row": measures.row,
        "column": measures.column,
        "box": list(measures.box),
        "defect_score": measures.defect_score,
        "crack_length": measures.crack_length,
        "inactive_share": measures.inactive_share,
        "gridline_faults": measures.gridline_faults,
        "relative_brightness": round(measures.relative_brightness, DIGITS),
        "uneven_share": measures.uneven_share,
        "crack_mode": measures.crack_mode if "cracked" in findings else None,
        "marks": list(measures.marks),
        "findings": list(findings),
        "verdict": findings[0] if findings else "sound",
        "machine_findings": list(findings if before is None else before),
    }


def module_row(record: Record) -> Record:
    low, high = record["power_lost_range_pct"] or (None, None)
    told = ("warnings", "agreement", "failed_rules", "patterns", "corrections")
    return {
        **record,
        **(record["quality"] or {}),
        "power_lost_low_pct": low,
        "power_lost_high_pct": high,
        "curve_verdict": record["curve"] and record["curve"]["verdict"],
        **{name: " ".join(each["text"] for each in record[name]) for name in told},
    }


def cell_rows(record: Record) -> Iterator[tuple[Any, ...]]:
    """A module's rows of cells.csv, in the order of CELL_COLUMNS. Only the id is a user's text."""
    name, figures = spreadsheet_text(record["id"]), itemgetter(*CELL_COLUMNS[2:-3])
    for cell in record["cells"]:
        yield (
            FORMAT_VERSION,
            name,
            *figures(cell),
            *[" ".join(cell[key]) for key in CELL_COLUMNS[-3:]],
        )
