"""Building the archive that training reads, and counting what it holds."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from statistics import mean
from typing import Any

from pvtriage.datasets.el.archive import read_cells, read_manifest, write_cells
from pvtriage.datasets.el.cells import SHARES_MODULE, Cell
from pvtriage.datasets.el.merge import Agreement, agreements, merge_cell
from pvtriage.el.contrast import enhance
from pvtriage.progress import track
from pvtriage.settings.clahe import Clahe
from pvtriage.settings.el_classes import ClassMaps
from pvtriage.settings.el_data import Merge


def build_dataset(
    archives: Sequence[Path], maps: ClassMaps, settings: Merge, clahe: Clahe, out: Path
) -> list[Agreement]:
    """Write `out`, and return the agreement between annotations of the same cell.

    A cell that occurs in several archives is taken from the last, which has added to it.
    """
    last = {record["id"]: archive for archive in archives for record in read_manifest(archive)}
    found: list[Agreement] = []

    def latest(archive: Path) -> Iterator[Cell]:
        return read_cells(archive, lambda record: last[record["id"]] == archive)

    def cells() -> Iterator[Cell]:
        for cell in track(chain.from_iterable(map(latest, archives)), "Merging masks", len(last)):
            found.extend(agreements(cell, maps))
            merged = merge_cell(cell, maps, settings.prefer)
            yield replace(merged, enhanced=enhance(cell.image, clahe))

    write_cells(cells(), out)
    return found


def describe(dataset: Path, found: Sequence[Agreement], review_below: float) -> dict[str, Any]:
    """Counts by source, split and origin of the masks, and mean Dice by origins and class."""
    counts: dict[str, Any] = defaultdict(lambda: defaultdict(Counter))
    modules = defaultdict(set)
    for record in read_manifest(dataset):
        place = record["source"], record["split"]
        origins = {annotation["origin"] for annotation in record["annotations"].values()}
        tally = counts[place[0]][place[1]]
        tally.update(["cells", *sorted(origins), *({SHARES_MODULE} & set(record["tags"]))])
        modules[place].add(record["module"])
        tally["modules"] = len(modules[place])
    dices: dict[str, Any] = defaultdict(lambda: defaultdict(list))
    for each in found:
        dices[each.origins][f"{each.scheme}_{each.name}"].append(each.dice)
    return {
        "sources": counts,
        "agreement": {
            origins: {name: {"dice": mean(each), "pairs": len(each)} for name, each in by.items()}
            for origins, by in dices.items()
        },
        "cells_to_review": len({each.id for each in found if each.dice < review_below}),
    }
