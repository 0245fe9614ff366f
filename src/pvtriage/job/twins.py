"""Photographs that show the same wafers, such as one handed in under two serial numbers."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from pvtriage.el.wafer_print import HEADER, print_bits
from pvtriage.job.groups import Groups

SAME_WAFERS = 0.18  # the likeness from which two prints are twins: see benchmarks/el_twins.py
_SKETCH = 512  # numbers, by which a print is shortlisted
_SHORTLIST = 8  # earlier prints, with which each is compared in full
_BLOCK = 128  # prints at a time, to bound the memory


def twins(prints: Sequence[bytes]) -> list[tuple[int, int]]:
    """Sorted pairs of indices: the first print of some wafers, and each later one of them.

    An empty print has no twin.
    """
    kinds = defaultdict(list)
    for index, each in enumerate(prints):
        if each:
            kinds[each[: HEADER.size]].append(index)
    links = [
        (kind[earlier], kind[later])
        for kind in kinds.values()
        for earlier, later in _alike([prints[index] for index in kind])
    ]
    groups, first_of = Groups(links), dict[int, int]()
    firsts = (first_of.setdefault(groups[index], index) for index in range(len(prints)))
    return sorted((first, index) for index, first in enumerate(firsts) if first != index)


def likeness(one: bytes, others: Sequence[bytes]) -> np.ndarray:
    """How alike one print is to others of the same grid: 1 if equal, and near 0 by chance.

    They may be turned or mirrored.
    """
    bits = print_bits(one)
    turned = np.array([np.packbits(each) for each in _turns(bits)])
    packed = np.frombuffer(b"".join(others), np.uint8).reshape(len(others), 1, -1)
    differing = np.bitwise_count(packed[..., HEADER.size :] ^ turned).sum(2, dtype=np.uint16)
    return 1 - differing.min(1) / (bits.size / 2)


def _alike(prints: list[bytes]) -> Iterator[tuple[int, int]]:
    sketches = np.fromiter(map(_sketch, prints), (np.float32, _SKETCH), len(prints))
    for start in range(1, len(prints), _BLOCK):
        stop = start + _BLOCK
        for later, nearness in enumerate(sketches[start:stop] @ sketches[:stop].T, start):
            count = min(later, _SHORTLIST)
            nearest = np.argpartition(nearness[:later], -count)[-count:]
            alike = likeness(prints[later], [prints[each] for each in nearest]) > SAME_WAFERS
            yield from ((earlier, later) for earlier in nearest[alike].tolist())


def _turns(bits: np.ndarray) -> list[np.ndarray]:
    lying = [bits, bits.T] if bits.shape[0] == bits.shape[1] else [bits]
    return [each[::down, ::across] for each in lying for down in (1, -1) for across in (1, -1)]


def _sketch(stored: bytes) -> np.ndarray:
    """A short unit vector that no turn changes. Two correlate about as their prints do."""
    bits = print_bits(stored)
    quarter = np.s_[: bits.shape[0] // 2, : bits.shape[1] // 2]
    turns = [each[quarter] for each in _turns(bits)]
    folded = np.zeros(math.ceil(turns[0].size / _SKETCH) * _SKETCH, np.float32)
    folded[: turns[0].size] = np.ravel(sum(turns)) - len(turns) / 2
    sketch = folded.reshape(-1, _SKETCH).sum(0)
    return sketch / (np.linalg.norm(sketch) + 1e-9)
