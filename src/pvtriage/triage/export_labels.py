"""Writing a job's checked cells as a set that the pipeline reads from data/raw/el."""

import hashlib
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from pvtriage.errors import InputError
from pvtriage.files import json_bytes
from pvtriage.job.judged import JudgedPhotograph
from pvtriage.job.labels import CLASSES, labelled_cells
from pvtriage.job.pictures import png
from pvtriage.output.folder import OutputFolder
from pvtriage.report.outputs import csv_table
from pvtriage.settings.base import CELL_WIDTH

UNPLACED = "unplaced"
_COLUMNS = (
    *("image", "id", "file", "sha256", "row", "column", "label"),
    *("findings", "machine_findings", "by", "reason", "at"),
)
_DESCRIPTION = f"""\
# Cells that a person checked in a job. labels.csv says who did, and how.
shows: cell
cell_width: {CELL_WIDTH}
origin: people
"""


def export_labels(
    photographs: Iterable[JudgedPhotograph], files: Path, out: OutputFolder
) -> tuple[Counter[str], list[InputError]]:
    """How many cells were labelled in each way, and the photographs that could not be read."""
    counts, failures = Counter[str](), []
    with out.draft("labels.csv") as draft, csv_table(draft, _COLUMNS) as table:
        for seen in photographs:
            try:
                cells = list(labelled_cells(seen, files))
            except InputError as error:
                failures.append(InputError(seen.entry.id, error.cause))
                continue
            for each in cells:
                if each.mask is None:
                    counts[UNPLACED] += 1
                    continue
                row, column = each.cell.measures[:2]
                name = f"{_name_of(seen)}_r{row}_c{column}.png"
                out.write(f"images/{name}", png(each.image))
                out.write(f"masks/{name}", png(each.mask))
                counts[each.how] += 1
                table.add(
                    seen.entry.model_dump(include={"id", "file", "sha256"})
                    | each.correction.signature.model_dump(mode="json")
                    | {"image": name, "row": row, "column": column, "label": each.how}
                    | {"findings": " ".join(each.cell.findings) or "sound"}
                    | {"machine_findings": " ".join(each.correction.was) or "sound"}
                )
    out.write("classes.json", json_bytes(dict(enumerate(CLASSES))))
    out.write("set.yaml", _DESCRIPTION.encode())
    out.remove_stale(lambda name: name.startswith(("images/", "masks/")))
    return counts, failures


def _name_of(seen: JudgedPhotograph) -> str:
    """Its module's folder, which keeps a module in one split, and the photograph's own name.

    Both are digests, since a serial number may hold any character.
    """
    entry = seen.entry
    module, photograph = (
        hashlib.sha256(each.encode(errors="replace")).hexdigest()[:10]
        for each in (entry.serial or entry.name, entry.id)
    )
    return f"{module}/{photograph}"
