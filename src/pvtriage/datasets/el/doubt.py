"""The cells most worth labelling: those that the model doubts, and that differ from each other."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from pvtriage.datasets.el.cells import Cell
from pvtriage.provenance import Split

_SAME_MODULE = 0.6  # what each further cell of a module is worth
_FOR_TEST = 1 / 3
_LOOK_SIDE = 8


class Candidate(NamedTuple):
    id: str
    module: str
    split: Split
    doubt: float
    look: np.ndarray  # what the model sees in it, and roughly where the light is


def candidate(cell: Cell, probabilities: np.ndarray) -> Candidate:
    """The edges of every line are doubtful, so what counts is how far the doubt spreads beyond."""
    doubt = cv2.blur(1 - probabilities.max(0), (5, 5))
    light = cv2.resize(cell.image, (_LOOK_SIDE, _LOOK_SIDE), interpolation=cv2.INTER_AREA).ravel()
    look = np.r_[np.sqrt(probabilities[1:].mean((1, 2))), light / (255 * _LOOK_SIDE)]
    return Candidate(cell.id, cell.module, cell.split, float(np.square(doubt).mean()), look)


def most_worth_labelling(candidates: Sequence[Candidate], count: int) -> set[str]:
    """Some are held out, so that the result can be judged."""
    held_out = [each for each in candidates if each.split == Split.TEST]
    for_test = min(round(_FOR_TEST * count), len(held_out))
    training = [each for each in candidates if each.split == Split.TRAIN]
    return _spread(held_out, for_test) | _spread(training, count - for_test)


def _spread(candidates: Sequence[Candidate], count: int) -> set[str]:
    """One at a time: the most doubtful, weighed by its distance from those taken."""
    looks, doubts = (
        np.array([each.look for each in candidates]),
        [each.doubt for each in candidates],
    )
    distances, taken = np.ones(len(candidates)), Counter[str]()
    chosen: set[str] = set()
    for _ in range(min(count, len(candidates))):
        worth = (distances + 1e-6) * doubts * [_SAME_MODULE ** taken[c.module] for c in candidates]
        best = int(np.where([each.id in chosen for each in candidates], -1, worth).argmax())
        chosen.add(candidates[best].id)
        taken[candidates[best].module] += 1
        distances = np.minimum(distances, np.linalg.norm(looks - looks[best], axis=1))
    return chosen
