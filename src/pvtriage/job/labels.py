"""The cells that a person has checked, as training examples."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pvtriage.el.judge.findings import FINDINGS, UNEVEN, JudgedCell
from pvtriage.el.measure.layers import Layer
from pvtriage.job.corrections import Correction, State
from pvtriage.job.judged import JudgedPhotograph
from pvtriage.job.pictures import pictures_of

CLASSES = (
    *("background", "crack", "inactive", "gridline", "blotch", "broken_ribbon", "corrosion_rbn"),
    # Never drawn here. Naming them says that a cleared cell has none of them either.
    *("corrosion_cell", "star", "dead_cell"),
    "__ignore__",
)
UNLABELLED = len(CLASSES) - 1
_CLASS_OF_CAUSE = {"uneven": "blotch", "corrosion": "corrosion_rbn"}
_MARGIN = 32  # px of its neighbours, which the network sees too


class Labelled(NamedTuple):
    cell: JudgedCell
    correction: Correction
    image: np.ndarray
    mask: np.ndarray | None  # indices of CLASSES; None if nothing says where a finding lies

    @property
    def how(self) -> str:
        if self.correction.change.mask:
            return "painted"
        return "confirmed" if self.correction.confirms else "restated"


def labelled_cells(seen: JudgedPhotograph, files: Path) -> Iterator[Labelled]:
    """`files` is the folder of the job's pictures."""
    standing = (each.correction for each in seen.corrections if each.state == State.IN_FORCE)
    by_cell = {each.change.cell: each for each in standing if each.change.cell}
    if not (by_cell and seen.measured.picture):
        return
    picture, layers = (each.read() for each in pictures_of(seen.measured, files, seen.masks))
    for cell in seen.judgement.cells:
        if correction := by_cell.get(cell.measures[:2]):
            left, top, right, bottom = cell.measures.box
            up, back = min(top, _MARGIN), min(left, _MARGIN)
            image = picture[top - up : bottom + _MARGIN, left - back : right + _MARGIN]
            own = _mask(layers[top:bottom, left:right], cell, bool(correction.change.mask))
            mask = None if own is None else np.full_like(image, UNLABELLED)
            if mask is not None:
                mask[up : up + bottom - top, back : back + right - left] = own
            yield Labelled(cell, correction, image, mask)


def _mask(layers: np.ndarray, cell: JudgedCell, is_painted: bool) -> np.ndarray | None:
    """A cell's findings say which of the machine's marks are right, but not where others lie."""
    stated = {FINDINGS[name].layer for name in cell.findings} - {None}
    if "dark" in cell.findings or not all((layers == each).any() for each in stated):
        return None
    cause = next((name for name in cell.findings if name in UNEVEN), "uneven")
    table = np.zeros(256, np.uint8)
    table[Layer.GRIDLINE] = UNLABELLED  # a few broken fingers make no finding
    for layer in filter(None, Layer if is_painted else stated):
        name = _CLASS_OF_CAUSE.get(cause, cause) if layer == Layer.UNEVEN else layer.name.lower()
        table[layer] = CLASSES.index(name)
    return table[layers]
