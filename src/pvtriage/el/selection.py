"""Choosing some of an archive's cells, in a way that more data hardly disturbs."""

from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

from pvtriage.el.archive import Record, read_cells, read_manifest
from pvtriage.el.cells import Cell
from pvtriage.progress import track
from pvtriage.provenance import Split, stable_hash

# Training gets the most, and even a small selection reaches every split.
_TURNS = (Split.TRAIN, Split.VALIDATION, Split.TEST, Split.TRAIN, Split.TRAIN, Split.TRAIN)


def choose_cells(
    archive: Path, fits: Callable[[Record], bool], count: int, description: str
) -> Iterator[Cell]:
    """Up to `count` of the cells that fit, by a hash of their names."""
    records = sorted(filter(fits, read_manifest(archive)), key=lambda r: stable_hash(r["id"]))
    queues = {split: iter([r["id"] for r in records if r["split"] == split]) for split in Split}
    drawn = (next(queues[split], None) for split in _TURNS * len(records))
    chosen = set(islice(filter(None, drawn), count))
    return track(read_cells(archive, lambda r: r["id"] in chosen), description, len(chosen))
