"""Synthetic masks for sets that have none: copies of sound cells, with defects laid in."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from pvtriage.datasets.el.cells import MONO, Annotation, Cell
from pvtriage.datasets.el.selection import choose_cells
from pvtriage.datasets.el.synthetic.defects import CLASSES, lay_defects
from pvtriage.provenance import Origin, Split, stable_hash
from pvtriage.settings.el_data import Synthesis

SOURCE = "synthetic"


def synthesize(preprocessed: Path, settings: Synthesis, seed: int) -> Iterator[Cell]:
    """Copies of cells that an expert graded sound. Each keeps its module and its split."""
    sound = choose_cells(preprocessed, lambda r: r["grade"] == 0, settings.cells, "Laying defects")
    for cell in sound:
        # Runs with other seeds are scored on the same defects, or they could not be compared.
        rng = np.random.default_rng([seed * (cell.split == Split.TRAIN), stable_hash(cell.id)])
        image, mask = lay_defects(
            cell.image,
            cracks=rng.random() < settings.crack_share,
            dark_zone=rng.random() < settings.dark_zone_share,
            mono=MONO in cell.tags,
            rng=rng,
        )
        yield Cell(
            id=f"{SOURCE}_{cell.id}",
            source=SOURCE,
            module=cell.module,
            split=cell.split,
            image=image,
            annotations={
                SOURCE: Annotation(mask, CLASSES, frozenset(CLASSES[1:]), Origin.SYNTHETIC)
            },
            tags=cell.tags,
        )
