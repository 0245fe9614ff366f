"""Two inspections of one module, and what lies between them, as data and as a picture."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from pvtriage.el.findings.changes import Changes
from pvtriage.el.findings.matching import Match
from pvtriage.files import jsonable
from pvtriage.report.el.overlays import CELL_COLOURS, outlined
from pvtriage.report.el.records import FORMAT_VERSION, Record
from pvtriage.report.el.wording import Wording

COLUMNS = (
    *("format_version", "id", "verdict_before", "verdict_after", "changed", "changed_cells"),
    *("power_lost_before_pct", "power_lost_after_pct", "summary", "warnings"),
    *("file_before", "file_after"),
)


def comparison_record(
    before: Record, after: Record, match: Match, found: Changes, words: Wording
) -> Record:
    changed = [cell for cell in found.cells if cell.changes]
    counts = Counter(change for cell in changed for change in cell.changes)
    things = (words.counted(key, counts[key]) for key in words.words["changes"] if counts[key])
    summary = words.sentence(
        "changes", changed=words.counted("changed", len(changed)), things=", ".join(things)
    )
    warnings = {each["key"]: each for record in (before, after) for each in record["warnings"]}
    fields = {
        "format_version": FORMAT_VERSION,
        "id": before["id"],
        "summary": summary if changed else words.sentence("unchanged"),
        "changed_cells": [[cell.row, cell.column] for cell in changed],
        "warnings": [*words.warnings([] if match.is_sure else ["not_matched"]), *warnings.values()],
        "turned": 90 * match.turns,
        "likeness": match.likeness,
        "cells": [asdict(cell) for cell in changed],
        "pictures": None,
    }
    return jsonable(fields, 4) | {"before": before, "after": after}


def comparison_row(record: Record) -> Record:
    row = {
        **record,
        "changed": len(record["changed_cells"]),
        "changed_cells": cell_names(record["changed_cells"]),
        "warnings": " ".join(each["text"] for each in record["warnings"]),
    }
    for when in ("before", "after"):
        row[f"verdict_{when}"], row[f"file_{when}"] = record[when]["verdict"], record[when]["file"]
        row[f"power_lost_{when}_pct"] = record[when]["power_lost_pct"]
    return row


def cell_names(cells: Iterable[list[int]]) -> str:
    return " ".join(f"({row},{column})" for row, column in cells)


def remarks(record: Mapping[str, Any], words: Wording) -> list[str]:
    sides = {when: record[when] for when in ("before", "after")}
    verdicts = (
        f"{words.labels[when]}: {words.verdicts[each['verdict']]}." for when, each in sides.items()
    )
    lost = {when: words.number(each["power_lost_pct"], 1) for when, each in sides.items()}
    turned = [words.sentence("turned", degrees=record["turned"])] if record["turned"] else []
    return [" ".join([*verdicts, words.sentence("power_change", **lost)]), *turned]


def changes_overlay(found: Changes) -> np.ndarray:
    colours = [CELL_COLOURS["cracked"] if cell.changes else None for cell in found.cells]
    return outlined(found.picture, found.layers, map(asdict, found.cells), colours)
