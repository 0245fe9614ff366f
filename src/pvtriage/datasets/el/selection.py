"""Choosing some of an archive's cells, in a way that more data hardly disturbs."""

from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

from pvtriage.datasets.el.archive import Record, read_cells, read_manifest
from pvtriage.datasets.el.cells import Cell
from pvtriage.progress import track
from pvtriage.provenance import Split, stable_hash

# Training gets the most, and even a small selection reaches every split.
_TURNS = (Split.TRAIN, Split.VALIDATION, Split.TEST, Split.TRAIN, Split.TRAIN, Split.TRAIN)


def shuffled_records(archive: Path) -> list[Record]:
    """The archive's records, in the order of a hash of their names."""
    return sorted(read_manifest(archive), key=lambda record: stable_hash(record["id"]))


def first_cells(archive: Path, fits: Callable[[Record], bool], count: int) -> Iterator[Cell]:
    """Up to `count` of the cells that fit, whatever their split."""
    chosen = {record["id"] for record in islice(filter(fits, shuffled_records(archive)), count)}
    return read_cells(archive, lambda record: record["id"] in chosen)


def choose_cells(
    archive: Path, fits: Callable[[Record], bool], count: int, description: str
) -> Iterator[Cell]:
    """Up to `count` of the cells that fit, with some of every split."""
    records = list(filter(fits, shuffled_records(archive)))
    queues = {split: iter([r["id"] for r in records if r["split"] == split]) for split in Split}
    drawn = (next(queues[split], None) for split in _TURNS * len(records))
    chosen = set(islice(filter(None, drawn), count))
    return track(read_cells(archive, lambda r: r["id"] in chosen), description, len(chosen))
