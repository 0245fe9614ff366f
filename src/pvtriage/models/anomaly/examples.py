"""The examples that every anomaly model learns from, chosen once and kept in a cell archive."""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice, zip_longest
from pathlib import Path

import cv2
import numpy as np

from pvtriage.datasets.el.archive import Record, read_cells
from pvtriage.datasets.el.cells import IGNORE, Annotation, Cell, defect_mask
from pvtriage.datasets.el.selection import shuffled_records
from pvtriage.el.contrast import level_exposure
from pvtriage.errors import InputError
from pvtriage.provenance import Origin, Split, stable_hash
from pvtriage.settings.anomaly import Selection, Truth
from pvtriage.settings.base import CELL_WIDTH

CLASSES = ("background", "defect")
SCHEME = "anomaly"
STEPS_FILE = "reconstructions.npz"  # of the shown cells, beside a model that reconstructs
_ROLES = ("window", "training_cell", "validation_cell", "shot", "shown")  # tags, as in Examples
_WINDOW, _TRAINING_CELL, _VALIDATION_CELL, _SHOT, _SHOWN = _ROLES
_CLEARANCE = 4  # px between a drawn defect and what counts as sound
_LEAST_SOUND = 0.7  # of a window or a cell
_SHOWN_CELLS = 3
_EDGE_CHANCE = 0.55  # along each axis, in an image of one cell
_TRIES = 20  # for each window
_Window = tuple[slice, slice]


@dataclass(frozen=True)
class Examples:
    """Masks are in SCHEME, and the exposure is levelled."""

    windows: list[Cell]  # sound squares of training cells
    training_cells: list[Cell]  # whole ones; what is not sound in them is IGNORE
    validation_cells: list[Cell]  # likewise
    shots: list[Cell]  # annotated training images; a series takes the first few
    shown: list[Cell]  # validation cells for pictures, defective ones if there are any


def read_examples(path: Path) -> Examples:
    cells = list(read_cells(path))
    return Examples(*([cell for cell in cells if role in cell.tags] for role in _ROLES))


@dataclass(frozen=True)
class Selector:
    """Sound are cells of grade 0, and the parts of people's masks that hold no defect."""

    dataset: Path
    truth: Truth
    defects: Collection[str]
    settings: Selection
    seed: int

    def select(self) -> Iterator[Cell]:
        left_out = set(self.settings.leave_out)
        records = [
            record
            for record in shuffled_records(self.dataset)
            if not {record["id"], record["source"], *record["tags"]} & left_out
        ]
        training, validation = (
            [record for record in records if record["split"] == split]
            for split in (Split.TRAIN, Split.VALIDATION)
        )
        yield from self._required(self._windows(training), "training")
        yield from self._required(self._cells(training, _TRAINING_CELL), "training")
        yield from self._required(self._cells(validation, _VALIDATION_CELL), "validation")
        yield from self._shots(training)
        worst_first = sorted(validation, key=lambda record: -(record["grade"] or 0))
        for cell in self._read(worst_first[:_SHOWN_CELLS]):
            yield _example(cell, _SHOWN, _cell_windows(cell)[0])

    def _required(self, cells: Iterator[Cell], split: str) -> Iterator[Cell]:
        first = next(cells, None)
        if first is None:
            raise InputError(
                self.dataset,
                f"no sound {split} cell of {self.settings.crop} px or more. Put `sound: true` in "
                "the set.yaml of sound cells from several modules, and check el.ingest.split and "
                "anomaly.selection.",
            )
        return chain([first], cells)

    def _windows(self, records: Sequence[Record]) -> Iterator[Cell]:
        sources = self._sound_by_source(records)
        for members in sources:
            share = math.ceil(self.settings.windows / len(sources))
            count = math.ceil(share / len(members))
            for cell in self._read(members[: math.ceil(share / count)]):
                rng = np.random.default_rng([self.seed, stable_hash(cell.id)])
                windows = _sound_windows(self._mask(cell), self.settings.crop, count, rng)
                for number, window in enumerate(windows):
                    yield _example(replace(cell, id=f"{cell.id}_{number}"), _WINDOW, window)

    def _cells(self, records: Sequence[Record], role: str) -> Iterator[Cell]:
        in_turns = filter(None, chain.from_iterable(zip_longest(*self._sound_by_source(records))))
        for cell in self._read(list(islice(in_turns, self.settings.cells))):
            mask = self._mask(cell)
            mask[_near_defects(mask)] = IGNORE
            window = next(filter(partial(_is_mostly_sound, mask), _cell_windows(cell)), None)
            if window and min(mask.shape) >= self.settings.crop:
                yield _example(cell, role, window, mask)

    def _shots(self, records: Sequence[Record]) -> list[Cell]:
        origins = [self._origin(record) for record in records]
        # Synthetic masks would only repeat the pseudo defects.
        origin = Origin.PEOPLE if Origin.PEOPLE in origins else Origin.MODEL
        masked = [record for record in records if self._origin(record) == origin]
        fit = filter(self._is_shot, self._read(masked if self.settings.shots else []))
        chosen = heapq.nsmallest(self.settings.shots, fit, key=lambda cell: stable_hash(cell.id))
        return [_example(cell, _SHOT, np.s_[:, :], self._mask(cell), origin) for cell in chosen]

    def _is_shot(self, cell: Cell) -> bool:
        withheld = defect_mask(cell.annotations[self.truth.scheme], self.settings.withheld)
        return bool((self._mask(cell) == 1).any() and not (withheld == 1).any())

    def _sound_by_source(self, records: Sequence[Record]) -> list[list[Record]]:
        sources = defaultdict(list)
        for record in records:
            if record["grade"] == 0 or self._origin(record) == Origin.PEOPLE:
                sources[record["source"]].append(record)
        return list(sources.values())

    def _origin(self, record: Record) -> str | None:
        return record["annotations"].get(self.truth.scheme, {}).get("origin")

    def _mask(self, cell: Cell) -> np.ndarray:
        drawn = cell.annotations.get(self.truth.scheme)
        if drawn is None or (cell.grade == 0 and drawn.origin != Origin.PEOPLE):
            return np.zeros(cell.image.shape, np.uint8)
        return defect_mask(drawn, self.defects, self.truth.ignored)

    def _read(self, records: Sequence[Record]) -> Iterator[Cell]:
        ids = {record["id"] for record in records}
        for cell in read_cells(self.dataset, lambda record: record["id"] in ids):
            yield replace(cell, image=level_exposure(cell.image))


def _example(
    cell: Cell,
    role: str,
    window: _Window,
    mask: np.ndarray | None = None,
    origin: Origin = Origin.PEOPLE,
) -> Cell:
    known = frozenset(CLASSES[1:])
    masks = {} if mask is None else {SCHEME: Annotation(mask[window], CLASSES, known, origin)}
    return replace(
        cell,
        id=f"{role}/{cell.id}",
        image=cell.image[window],
        enhanced=None,
        annotations=masks,
        tags=frozenset([role]),
    )


def _cell_windows(cell: Cell) -> list[_Window]:
    """Windows of a cell's size.

    They lie anywhere in a larger image, since its frame and gaps are sound too.
    """
    room = np.maximum(np.array(cell.image.shape) - CELL_WIDTH, 0)
    corners = np.random.default_rng(stable_hash(cell.id)).integers(room + 1, size=(_TRIES, 2))
    return [np.s_[top : top + CELL_WIDTH, left : left + CELL_WIDTH] for top, left in corners]


def _is_mostly_sound(mask: np.ndarray, window: _Window) -> bool:
    return bool((mask[window] == 0).mean() > _LEAST_SOUND)


def _near_defects(mask: np.ndarray) -> np.ndarray:
    reach = np.ones((2 * _CLEARANCE + 1,) * 2, np.uint8)
    return cv2.dilate((mask == 1).view(np.uint8), reach) > 0


def _sound_windows(
    mask: np.ndarray, size: int, count: int, rng: np.random.Generator
) -> list[_Window]:
    """Up to `count`. Many end at an edge, since rims and cut corners look like dark zones."""
    room = np.array(mask.shape) - size
    if room.min() < 0:
        return []
    drawn = rng.integers(room, size=(_TRIES * count, 2), endpoint=True)
    at_edge = rng.random(drawn.shape) < (_EDGE_CHANCE if min(mask.shape) <= CELL_WIDTH else 0)
    corners = np.where(at_edge, room * rng.integers(2, size=drawn.shape), drawn)
    near = _near_defects(mask)
    windows = (np.s_[top : top + size, left : left + size] for top, left in corners)
    sound = (each for each in windows if not near[each].any() and _is_mostly_sound(mask, each))
    return list(islice(sound, count))
