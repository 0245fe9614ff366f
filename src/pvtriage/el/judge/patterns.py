"""What the places of the findings in a module suggest."""

from collections.abc import Sequence

import numpy as np

from pvtriage.el.judge.findings import UNEVEN, JudgedCell

_SHORTEST_STRING = 6  # cells
_DARK_SHARE = 0.85  # of a string's cells: light from the next string can brighten a few
_FEWEST = 3  # cells that make a pattern
_MOST = 0.75


def dark_substrings(cells: Sequence[JudgedCell]) -> tuple[int, int]:
    """How many pairs of strings are dark from end to end, and how many in one half only."""
    if not any("dark" in cell.findings for cell in cells):
        return 0, 0
    dark = _having(cells, "dark")
    strings = dark if dark.shape[1] >= dark.shape[0] else dark.T
    length = strings.shape[1]
    if length < _SHORTEST_STRING:
        return 0, 0
    first, second = (half.mean(1) >= _DARK_SHARE for half in np.array_split(strings, 2, 1))
    halved = length > 2 * len(strings) + 2  # only half-cut modules are that long
    return int((first & second).sum()) // 2, halved * (int((first ^ second).sum()) // 2)


def patterns(cells: Sequence[JudgedCell]) -> list[str]:
    if sum(bool(cell.findings) for cell in cells) < _FEWEST:
        return []
    found = []
    dim = _having(cells, "dim", *() if any(dark_substrings(cells)) else ["dark"])
    if dim.sum() >= _FEWEST and min(dim.shape) >= 4:
        left, top, right, bottom = cells[0].measures.box
        # Two half cells lie as near the frame as one whole cell.
        down, across = (
            round(max(right - left, bottom - top) / n) for n in (bottom - top, right - left)
        )
        if dim[down:-down, across:-across].sum() <= (1 - _MOST) * dim.sum():
            found.append("dim_along_frame")
        elif dim.sum() >= 2 * _FEWEST:
            found.append("dim_block" if _is_one_block(dim) else "chequerboard")
    if _having(cells, *UNEVEN).mean() >= _MOST:
        found.append("shared_fault")
    return found


def _is_one_block(flags: np.ndarray) -> bool:
    """Whether they fill most of the rectangle around them."""
    rows, columns = np.nonzero(flags)
    return bool(len(rows) > _MOST * (np.ptp(rows) + 1) * (np.ptp(columns) + 1))


def _having(cells: Sequence[JudgedCell], *findings: str) -> np.ndarray:
    having = [any(each in findings for each in cell.findings) for cell in cells]
    return np.reshape(having, (cells[-1].measures.row, -1))
