"""Two inspections of one module, and what lies between them, as data and as a picture."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import numpy as np

from pvtriage.files import jsonable
from pvtriage.job.history import PmpChange
from pvtriage.report.el.drawing import MODULES_FOLDER
from pvtriage.report.el.overlays import CELL_COLOURS, outlined
from pvtriage.report.el.records import Record
from pvtriage.report.el.wording import PhotographWording
from pvtriage.report.outputs import FORMAT_VERSION

if TYPE_CHECKING:
    from pvtriage.el.changes.differences import Changes

NAMES = rf"comparisons\.(csv|json)|{MODULES_FOLDER}/.*\.(changes\.jpg|comparison\.pdf)"
COLUMNS = (
    *("format_version", "id", "verdict_before", "verdict_after", "changed", "changed_cells"),
    *("power_lost_before_pct", "power_lost_after_pct", "summary", "warnings"),
    *("file_before", "file_after", "pmp_before", "pmp_after", "pmp_change_pct"),
    "pmp_change_uncertainty_pct",
)


def comparison_files(stem: str) -> tuple[str, str]:
    return f"{MODULES_FOLDER}/{stem}.changes.jpg", f"{MODULES_FOLDER}/{stem}.comparison.pdf"


def _changes_record(found: "Changes") -> Record:
    changed = [cell for cell in found.cells if cell.changes]
    fields = {
        "changed_cells": [[cell.row, cell.column] for cell in changed],
        "turned": 90 * found.match.turns,
        "likeness": found.match.likeness,
        "cells": [asdict(cell) for cell in changed],
    }
    return jsonable(fields, 4)


def changes_summary(
    changes: Mapping[str, Any] | None, pmp: PmpChange | None, words: PhotographWording
) -> str:
    """The new damage, and the change in power."""
    said = []
    if changes and (cells := changes["cells"]):
        counts = Counter(change for cell in cells for change in cell["changes"])
        things = (words.counted(key, counts[key]) for key in words.words["changes"] if counts[key])
        changed = words.counted("changed", len(cells))
        said.append(words.sentence("changes", changed=changed, things=", ".join(things)))
    elif changes:
        said.append(words.sentence("unchanged"))
    if pmp:
        said.append(
            words.sentence(
                "pmp_change",
                before=words.number(pmp.before, 1),
                after=words.number(pmp.after, 1),
                pct=words.number(pmp.pct, 1, sign="+"),
                uncertainty=words.number(pmp.uncertainty_pct, 1),
            )
        )
    return " ".join(said)


def pmp_record(pmp: PmpChange | None) -> Record:
    names = ("pmp_before", "pmp_after", "pmp_change_pct", "pmp_change_uncertainty_pct")
    return jsonable(dict(zip(names, pmp or [None] * 4, strict=True)), 2)


def comparison_record(
    name: str,
    sides: Sequence[Record],
    found: "Changes",
    pmp: PmpChange | None,
    runs_backwards: bool,
    words: PhotographWording,
) -> Record:
    """The JSON object of a comparison, still without the objects of its two `sides`."""
    changes = _changes_record(found)
    doubts = dict.fromkeys([*found.doubts, *["reversed"] * runs_backwards])
    warnings = {each["key"]: each for record in sides for each in record["warnings"]}
    return {
        "format_version": FORMAT_VERSION,
        "id": name,
        "summary": changes_summary(changes, pmp, words),
        "warnings": [*words.warnings(doubts), *warnings.values()],
        **changes,
        **pmp_record(pmp),
        "pictures": None,
    }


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


def remarks(record: Mapping[str, Any], words: PhotographWording) -> list[str]:
    sides = {when: record[when] for when in ("before", "after")}
    verdicts = (
        f"{words.labels[when]}: {words.verdicts[each['verdict']]}." for when, each in sides.items()
    )
    lost = {when: words.number(each["power_lost_pct"], 1) for when, each in sides.items()}
    turned = [words.sentence("turned", degrees=record["turned"])] if record["turned"] else []
    has_curves = all(each["curve"] for each in sides.values())
    lacking = [words.sentence("no_pmp_change")] if has_curves and not record["pmp_after"] else []
    is_estimated = all(each["power_lost_pct"] is not None for each in sides.values())
    power = [words.sentence("power_change", **lost)] * is_estimated
    return [" ".join([*verdicts, *power]), *turned, *lacking]


def changes_overlay(found: "Changes") -> np.ndarray:
    colours = [CELL_COLOURS["cracked"] if cell.changes else None for cell in found.cells]
    return outlined(found.picture, found.layers, map(asdict, found.cells), colours)
