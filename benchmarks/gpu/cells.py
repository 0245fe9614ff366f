"""A small data set of drawn cells, in the form that the pipeline's merge gives."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.module_photographs import drawn_cell
from pvtriage.datasets.el.cells import MONO, Annotation, Cell
from pvtriage.datasets.el.merge import merge_cell
from pvtriage.datasets.el.synthetic.defects import CLASSES, lay_defects
from pvtriage.el.contrast import enhance
from pvtriage.provenance import Origin, Split
from pvtriage.settings.base import CELL_WIDTH
from pvtriage.settings.pipeline import ElParams

_PAIRS = {Split.TRAIN: 8, Split.VALIDATION: 2, Split.TEST: 2}  # of a sound and a damaged image
_LEVEL = 180


def drawn_cells(settings: ElParams) -> Iterator[Cell]:
    rng = np.random.default_rng(0)
    for split, pairs in _PAIRS.items():
        for number in range(pairs):
            tags = frozenset([MONO])
            sound = Cell(
                f"{split}_{number}", "drawn", split, split, _sound(rng), grade=0, tags=tags
            )
            # Training images hold four cells, to fill the papers' largest crop.
            image, mask = _damaged(2 if split == Split.TRAIN else 1, rng)
            # Few-shot training takes no synthetic masks. Those that are scored keep their origin.
            origin = Origin.MODEL if split == Split.TRAIN else Origin.SYNTHETIC
            masks = {"drawn": Annotation(mask, CLASSES, frozenset(CLASSES[1:]), origin)}
            damaged = replace(sound, id=f"{sound.id}_bad", image=image, annotations=masks, grade=1)
            for cell in (sound, merge_cell(damaged, settings.classes, [])):
                yield replace(cell, enhanced=enhance(cell.image, settings.preprocess.clahe))


def _sound(rng: np.random.Generator) -> np.ndarray:
    return (
        rng.normal(_LEVEL * drawn_cell(CELL_WIDTH, 3, True, rng), 2).clip(0, 255).astype(np.uint8)
    )


def _damaged(side: int, rng: np.random.Generator) -> list[np.ndarray]:
    """An image of `side` × `side` cells, and its mask."""
    cells = [
        [lay_defects(_sound(rng), cracks=True, dark_zone=True, mono=True, rng=rng) for _ in row]
        for row in [range(side)] * side
    ]
    return [np.block([[cell[layer] for cell in row] for row in cells]) for layer in (0, 1)]
