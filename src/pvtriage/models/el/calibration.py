"""Choosing each class's threshold on validation images.

Crops drawn at defects and class weights both make a network find defects too readily on whole
images. An offset on a class's logit undoes that.
"""

from collections.abc import Sequence

import numpy as np

_OFFSETS = np.array(sorted(np.arange(-4, 4.1, 0.25), key=abs))  # a tie goes to the smallest


def best_offsets(logits: np.ndarray, truth: np.ndarray, classes: Sequence[int]) -> np.ndarray:
    """The offset that gives each of `classes`, in turn, its highest F1; 0 for the others.

    `logits` is (pixels, classes) and `truth` is (pixels,).
    """
    offsets = np.zeros(logits.shape[1], np.float32)
    for index in classes:
        actual = truth == index
        if not actual.any():
            continue
        rivals = logits + offsets
        rivals[:, index] = -np.inf
        deficit = rivals.max(1) - logits[:, index]
        predicted = np.searchsorted(np.sort(deficit), _OFFSETS)
        hits = np.searchsorted(np.sort(deficit[actual]), _OFFSETS)
        offsets[index] = _OFFSETS[np.argmax(hits / (predicted + actual.sum()))]
    return offsets
