"""Letting a model label the cells that nobody has, for training and for people to correct."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from pvtriage.datasets.el.archive import Record, read_cells, write_cells
from pvtriage.datasets.el.cells import IGNORE, Annotation, Cell
from pvtriage.datasets.el.masks.round_trip import PRELABEL, TAG_TYPES, mask_digest
from pvtriage.datasets.el.masks.supervisely import write_project
from pvtriage.datasets.el.selection import choose_cells
from pvtriage.provenance import Origin, Split
from pvtriage.settings.el_data import Prelabel

Labeller = Callable[[np.ndarray], np.ndarray]


def prelabel(
    preprocessed: Path,
    label: Labeller,
    classes: tuple[str, ...],
    settings: Prelabel,
    archive: Path,
    project: Path,
) -> None:
    """Write the labelled cells to `archive`, and as a Supervisely project to `project`.

    `label` gives an image's mask, as indices into `classes`. Cells without a grade go first:
    they are the user's own, and have no other label.
    """
    masks: dict[str, np.ndarray] = {}

    def labelled() -> Iterator[Cell]:
        for fits in (_has_no_label, _has_only_a_grade):
            room = settings.cells - len(masks)
            for cell in choose_cells(preprocessed, fits, room, "Pre-labelling"):
                masks[cell.id] = mask = label(cell.image)
                guess = Annotation(mask, classes, frozenset(classes[1:]), Origin.MODEL)
                checked = _checked_against_grade(guess, cell, settings.graded_defects)
                yield replace(cell, enhanced=None, annotations={"prelabel": checked})

    write_cells(labelled(), archive)
    items = (
        (cell.id, cell.image, masks[cell.id], {PRELABEL: mask_digest(masks[cell.id], classes)})
        for cell in read_cells(archive)
    )
    write_project(items, classes, TAG_TYPES, project)


def _has_no_label(record: Record) -> bool:
    return not record["annotations"] and record["grade"] is None


def _has_only_a_grade(record: Record) -> bool:
    return not record["annotations"] and record["grade"] is not None


def _checked_against_grade(guess: Annotation, cell: Cell, defects: list[str]) -> Annotation:
    """Withhold from training what the expert contradicts. Held-out grades are left to judge."""
    if cell.split != Split.TRAIN:
        return guess
    found = np.isin(guess.mask, [i for i, name in enumerate(guess.classes) if name in defects])
    if cell.grade == 0:
        return replace(guess, mask=np.where(found, np.uint8(IGNORE), guess.mask))
    if cell.grade == 1 and not found.any():
        return replace(guess, known=guess.known - set(defects))
    return guess
