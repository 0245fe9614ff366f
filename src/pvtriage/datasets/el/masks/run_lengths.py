"""COCO's masks: the lengths of the runs down each column, outside and inside in turn."""

from typing import Any

import numpy as np


def decode(runs: dict[str, Any], size: tuple[int, ...]) -> np.ndarray:
    """Not by pycocotools, which fills in whatever a damaged mask lacks."""
    counts = runs["counts"]
    if not isinstance(counts, list):
        counts = _unpack(counts.encode() if isinstance(counts, str) else counts)
    if tuple(runs["size"]) != size or sum(counts) != size[0] * size[1]:
        raise ValueError("the run lengths of a mask do not add up to its image's size")
    return np.repeat(np.arange(len(counts)) % 2 == 1, counts).reshape(size, order="F")


def _unpack(text: bytes) -> list[int]:
    """Signed numbers in groups of five bits; from the fourth on, the change from two before."""
    counts: list[int] = []
    number = shift = 0
    for group in (character - ord("0") for character in text):
        number |= (group & 0b11111) << shift
        shift += 5
        if not group & 0b100000:
            number -= bool(group & 0b10000) << shift
            counts.append(number + (counts[-2] if len(counts) > 2 else 0))
            number = shift = 0
    return counts
