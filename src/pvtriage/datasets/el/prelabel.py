"""Letting a model label the cells that nobody has, for training and for people to correct."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from pvtriage.datasets.el.archive import Record, read_cells, write_cells
from pvtriage.datasets.el.cells import IGNORE, Annotation, Cell
from pvtriage.datasets.el.doubt import candidate, most_worth_labelling
from pvtriage.datasets.el.masks.round_trip import PRELABEL, TAG_TYPES, mask_digest
from pvtriage.datasets.el.masks.supervisely import write_project
from pvtriage.datasets.el.selection import choose_cells
from pvtriage.provenance import Origin, Split
from pvtriage.settings.el_data import Prelabel

Labeller = Callable[[np.ndarray], np.ndarray]
_MOST_CANDIDATES = 3000


def prelabel(
    preprocessed: Path,
    label: Labeller,
    classes: tuple[str, ...],
    settings: Prelabel,
    archive: Path,
    project: Path,
    probabilities: Labeller | None = None,
) -> None:
    """Write the labelled cells to `archive`, and as a Supervisely project to `project`.

    `label` gives an image's mask, as indices into `classes`. Cells without a grade go first:
    they are the user's own, and have no other label. With `probabilities`, the most doubtful of
    those are taken, and no others.
    """
    masks: dict[str, np.ndarray] = {}

    def chosen() -> Iterator[Cell]:
        if probabilities:
            yield from _most_doubtful(preprocessed, probabilities, settings.cells)
            return
        for fits in (_has_no_label, _has_only_a_grade):
            room = settings.cells - len(masks)
            yield from choose_cells(preprocessed, fits, room, "Pre-labelling")

    def labelled() -> Iterator[Cell]:
        for cell in chosen():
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


def _most_doubtful(preprocessed: Path, probabilities: Labeller, count: int) -> Iterator[Cell]:
    cells = choose_cells(preprocessed, lambda r: not r["annotations"], _MOST_CANDIDATES, "Weighing")
    ids = most_worth_labelling(
        [candidate(cell, probabilities(cell.image)) for cell in cells], count
    )
    return read_cells(preprocessed, lambda record: record["id"] in ids)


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
