"""Gathering the cells of all sources into one archive."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from pvtriage.datasets.el.archive import write_cells
from pvtriage.datasets.el.cells import Cell
from pvtriage.datasets.el.check import DataCheck
from pvtriage.datasets.el.preprocessing.capture import Capture
from pvtriage.datasets.el.sources.registry import SOURCES
from pvtriage.datasets.el.sources.source import Context
from pvtriage.errors import PvtriageError
from pvtriage.progress import track


def ingest(
    sources: Sequence[str], context: Context, check: DataCheck, archive: Path
) -> dict[str, Capture]:
    """Write `archive` and return each cell's capture, or name every problem and write nothing."""
    if strangers := [name for name in sources if name not in SOURCES]:
        raise PvtriageError(
            f"el.ingest.sources names {', '.join(strangers)}. Choose among {', '.join(SOURCES)}."
        )
    captures: dict[str, Capture] = {}

    def cells() -> Iterator[Cell]:
        for name in dict.fromkeys(sources):
            with context.noting_problems():
                for cell, capture in track(SOURCES[name](context), f"Reading {name}"):
                    captures[cell.id] = capture
                    with context.noting_problems():
                        check.add(cell, capture)
                    yield cell
        if problems := [*dict.fromkeys(map(str, context.problems)), *check.errors()]:
            problems += [f"warning: {text}" for text in check.warnings()]
            raise PvtriageError("\n  ".join(["the EL data cannot be used as it is:", *problems]))

    write_cells(cells(), archive)
    return captures
