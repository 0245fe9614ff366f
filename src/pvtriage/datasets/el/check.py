"""What no single file shows: gaps in the splits, masks and classes, and leaks between splits."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from pvtriage.datasets.el.cells import Cell
from pvtriage.datasets.el.preprocessing.capture import Capture
from pvtriage.datasets.el.preprocessing.duplicates import find_duplicates, fingerprint
from pvtriage.datasets.el.preprocessing.standard_view import to_standard_view
from pvtriage.provenance import Split
from pvtriage.settings.base import SplitShares

_OWN_SOURCE = "raw"
_NAMES_SHOWN = 50


class DataCheck:
    """Sees every cell once. Errors stop the pipeline; it can work round what it warns of."""

    def __init__(
        self,
        shares: SplitShares,
        cell_width: int,
        duplicate_correlation: float,
        fill_splits: bool = False,
    ) -> None:
        self._wanted = {
            Split.TRAIN: not fill_splits,
            Split.VALIDATION: shares.validation > 0,
            Split.TEST: shares.test > 0 and not fill_splits,
        }
        self._cell_width, self._correlation = cell_width, duplicate_correlation
        self._cells: Counter[Split] = Counter()
        self._masked: Counter[Split] = Counter()
        self._unmasked: list[str] = []
        self._declared: set[str] = set()
        self._trained: set[str] = set()
        self._own: list[tuple[str, Split]] = []
        self._fingerprints: list[np.ndarray] = []

    def add(self, cell: Cell, capture: Capture) -> None:
        self._cells[cell.split] += 1
        if cell.split == Split.TRAIN:
            for each in cell.annotations.values():
                pixels = np.bincount(each.mask.ravel())
                self._trained.update(compress(each.classes, pixels))
        if cell.source != _OWN_SOURCE:
            return
        self._declared.update(*(each.known for each in cell.annotations.values()))
        if capture.prepared:  # a corrected pre-label, which will join its original
            return
        if cell.annotations:
            self._masked[cell.split] += 1
        else:
            self._unmasked.append(cell.id)
        image = to_standard_view(cell, capture, self._cell_width).image
        self._own.append((cell.id, cell.split))
        self._fingerprints.append(fingerprint(image, self._cell_width))

    def errors(self) -> list[str]:
        if not self._cells:
            return ["no EL image in any source. Add images, or add to el.ingest.sources."]
        return [
            f"the {split} split is empty. Add modules, change el.ingest.split, or use keep_split."
            for split, wanted in self._wanted.items()
            if wanted and not self._cells[split]
        ]

    def warnings(self) -> list[str]:
        return [*self._gaps(), *self._leaks()]

    def _gaps(self) -> Iterator[str]:
        if self._masked:
            if self._unmasked:
                yield f"no mask for {_listed(self._unmasked)}. Only pre-labels can stand in."
            for split, wanted in self._wanted.items():
                if wanted and not self._masked[split]:
                    yield f"none of your masks is in the {split} split. Add more modules."
        if absent := sorted(self._declared - self._trained):
            yield f"no training mask has an example of {_listed(absent)}."

    def _leaks(self) -> Iterator[str]:
        if not self._own:
            return
        for first, second in find_duplicates(self._fingerprints, self._correlation):
            (one, split), (other, others_split) = self._own[first], self._own[second]
            if split != others_split:
                yield (
                    f"{one} ({split}) and {other} ({others_split}) are duplicates across splits. "
                    "el_preprocess keeps them from leaking into training."
                )


def _listed(names: Sequence[str]) -> str:
    more = len(names) - _NAMES_SHOWN
    return ", ".join(names[:_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")
