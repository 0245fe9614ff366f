"""Merging a cell's annotations into one mask for each class scheme (Gómez-López et al.)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from pvtriage.datasets.el.cells import IGNORE, Annotation, Cell
from pvtriage.provenance import Origin, Split
from pvtriage.settings.el_classes import ClassMaps

BOXES = "#boxes"  # in the name of an annotation that holds boxes, as IGNORE, and no shapes


class Agreement(NamedTuple):
    id: str
    first: str
    second: str
    origins: str
    scheme: str
    name: str
    dice: float


def merge_cell(cell: Cell, maps: ClassMaps, prefer: list[str]) -> Cell:
    """The cell with its annotations keyed by scheme.

    Only annotations of the most trusted origin count, so a mask never mixes origins. Among them,
    each class comes from the first that drew it, in the order of `prefer` and then of the names.
    """
    ranked = sorted(_usable(cell).items(), key=lambda item: _rank(item[0], item[1], prefer))
    merged = {}
    for scheme in maps.schemes:
        mapped = [to_scheme(annotation, maps, scheme) for _, annotation in ranked]
        if drawn := [annotation for annotation in mapped if annotation.known]:
            merged[scheme] = _overlay([a for a in drawn if a.origin == drawn[0].origin], maps)
    return replace(cell, annotations=merged)


def agreements(cell: Cell, maps: ClassMaps) -> Iterator[Agreement]:
    """Dice between every two masks of the cell, for each class that both know and either holds."""
    masks = sorted(item for item in cell.annotations.items() if BOXES not in item[0])
    for (first, one), (second, other) in combinations(masks, 2):
        origins = " and ".join(sorted([one.origin, other.origin]))
        for scheme in maps.schemes:
            a, b = to_scheme(one, maps, scheme), to_scheme(other, maps, scheme)
            for index, name in enumerate(a.classes):
                if name in a.known & b.known and (dice := _dice(a, b, index)) is not None:
                    yield Agreement(cell.id, first, second, origins, scheme, name, dice)


def to_scheme(annotation: Annotation, maps: ClassMaps, scheme: str) -> Annotation:
    return renumbered(annotation, maps.classes(scheme), maps.targets(scheme))


def renumbered(
    annotation: Annotation, classes: tuple[str, ...], targets: Mapping[str, str]
) -> Annotation:
    """`targets` gives each name's class. Those that it lacks become the background."""
    table = np.zeros(256, np.uint8)
    table[IGNORE] = IGNORE
    for index, name in enumerate(annotation.classes):
        if name in targets:
            table[index] = classes.index(targets[name])
    known = frozenset(targets[name] for name in annotation.known if name in targets)
    return Annotation(table[annotation.mask], classes, known, annotation.origin)


def _usable(cell: Cell) -> dict[str, Annotation]:
    """Boxes teach where a class is absent, on training cells that have nothing better."""
    masks = {name: each for name, each in cell.annotations.items() if BOXES not in name}
    return cell.annotations if cell.split == Split.TRAIN and not masks else masks


def _rank(name: str, annotation: Annotation, prefer: list[str]) -> tuple[int, int, str]:
    places = (place for place, start in enumerate(prefer) if f"{name}/".startswith(f"{start}/"))
    return list(Origin).index(annotation.origin), next(places, len(prefer)), name


def _overlay(annotations: list[Annotation], maps: ClassMaps) -> Annotation:
    first = annotations[0]
    if len(annotations) == 1:
        return first
    supplier = {name: each for each in reversed(annotations) for name in each.known}
    mask = np.zeros_like(first.mask)
    for each in supplier.values():
        mask[each.mask == IGNORE] = IGNORE
    for name in sorted(supplier, key=lambda name: (maps.depth(name), name), reverse=True):
        index = first.classes.index(name)
        mask[supplier[name].mask == index] = index
    return replace(first, mask=mask, known=frozenset(supplier))


def _dice(a: Annotation, b: Annotation, index: int) -> float | None:
    # A class that only one of the two drew hides what lies beneath it there.
    hidden = [IGNORE, *(a.classes.index(name) for name in a.known ^ b.known)]
    compared = ~np.isin(a.mask, hidden) & ~np.isin(b.mask, hidden)
    in_a, in_b = (a.mask == index) & compared, (b.mask == index) & compared
    total = int(in_a.sum() + in_b.sum())
    return 2 * int((in_a & in_b).sum()) / total if total else None
