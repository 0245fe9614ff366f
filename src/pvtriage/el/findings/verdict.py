"""From the cells' measures to one word for the module."""

from collections import Counter
from collections.abc import Sequence
from enum import StrEnum

import numpy as np

from pvtriage.el.findings.measures import CellMeasures
from pvtriage.settings.inspection import Limits

_SHORTEST_STRING = 6  # cells
_DARK_SHARE = 0.85  # of a string's cells: light from the next string can brighten a few


class Verdict(StrEnum):
    """The most urgent first."""

    FAULTY = "faulty"
    DOUBTFUL_GRID = "doubtful grid"
    NO_MODULE = "no module"
    TAKE_AGAIN = "take again"
    MINOR_DEFECTS = "minor defects"
    SOUND = "sound"


def count_findings(cells: Sequence[CellMeasures], limits: Limits) -> Counter[str]:
    return Counter(finding for cell in cells for finding in cell.findings(limits))


def judge(cells: Sequence[CellMeasures], limits: Limits, doubtful: bool, flawed: bool) -> Verdict:
    """A flawed picture can still show that a cell is dark, but nothing finer."""
    if not cells:
        return Verdict.NO_MODULE
    if doubtful:
        return Verdict.DOUBTFUL_GRID
    found = count_findings(cells, limits)
    if found["dark"]:
        return Verdict.FAULTY
    if flawed:
        return Verdict.TAKE_AGAIN
    cracked = found["cracked"] / len(cells) > limits.max_cracked_share
    if cracked or max(cell.inactive_share for cell in cells) > limits.max_inactive_share:
        return Verdict.FAULTY
    return Verdict.MINOR_DEFECTS if found else Verdict.SOUND


def dark_substrings(cells: Sequence[CellMeasures], limits: Limits) -> tuple[int, int]:
    """How many pairs of strings are dark from end to end, and how many in one half only."""
    if not cells:
        return 0, 0
    dark = np.reshape([cell.findings(limits) == ["dark"] for cell in cells], (cells[-1].row, -1))
    strings = dark if dark.shape[1] >= dark.shape[0] else dark.T
    length = strings.shape[1]
    if length < _SHORTEST_STRING:
        return 0, 0
    first, second = (half.mean(1) >= _DARK_SHARE for half in np.array_split(strings, 2, 1))
    halved = length > 2 * len(strings) + 2  # only half-cut modules are that long
    return int((first & second).sum()) // 2, halved * (int((first ^ second).sum()) // 2)
