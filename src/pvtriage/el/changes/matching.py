"""Which cell of a later photograph is which of an earlier one, and exactly where."""

from contextlib import suppress
from dataclasses import dataclass

import cv2
import numpy as np

from pvtriage.el.measure.inspection import Inspection
from pvtriage.el.measure.survey import shrunk

_SIDE = 48  # px, for a cell's own texture
_SURE = 0.25  # the correlation of that, from which it is the same module
_ECC = cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 12, 1e-3
_DEEP = 0.08  # in the log of the light: new damage must not outweigh what has stayed
_RIM, _FURTHEST = 0.05, 0.045  # of a cell: left out, and how far its corners may move


@dataclass(frozen=True)
class Match:
    turns: int  # quarter turns anticlockwise, of the later picture
    order: list[int]  # the later cell's index for each earlier one
    size: tuple[int, int]  # width and height of an earlier cell
    likeness: float

    @property
    def is_sure(self) -> bool:
        return self.likeness > _SURE

    def turned(self, later: Inspection, picture: np.ndarray) -> list[np.ndarray]:
        """The cells of one of its pictures, each like the earlier one in place and size."""
        cells = cell_pictures(later, picture)
        how = cv2.INTER_NEAREST_EXACT if picture is later.layers else cv2.INTER_LINEAR
        return [
            cv2.resize(np.rot90(cells[index], self.turns), self.size, interpolation=how)
            for index in self.order
        ]


def match(before: Inspection, after: Inspection) -> Match | None:
    """Every wafer has its own grain and blemishes, which tell a half turn. None if no turn fits."""
    earlier = cell_pictures(before, before.picture)
    own, indices = _own_textures(earlier), np.arange(len(after.measures.cells))
    matches = []
    for turns in range(4):
        order = np.rot90(indices.reshape(after.measures.shape), turns)
        if order.shape == before.measures.shape:
            trial = Match(turns, order.ravel().tolist(), earlier[0].shape[::-1], 0)
            likeness = (own * _own_textures(trial.turned(after, after.picture))).sum(1)
            matches.append(Match(turns, trial.order, trial.size, float(likeness.mean())))
    return max(matches, key=lambda each: each.likeness, default=None)


def cell_pictures(found: Inspection, picture: np.ndarray) -> list[np.ndarray]:
    boxes = (cell.box for cell in found.measures.cells)
    return [picture[top:bottom, left:right] for left, top, right, bottom in boxes]


def common_shift(earlier: list[np.ndarray], later: list[np.ndarray]) -> np.ndarray:
    """x and y by which all later cells lie off. No damage misleads the median cell."""
    step, rim = len(earlier) // 12 + 1, round(2 * _RIM * max(earlier[0].shape))
    old, new = (_band_passed(np.median(cells[::step], axis=0), 8) for cells in (earlier, later))
    rim = min(rim, min(old.shape) // 4)
    likeness = cv2.matchTemplate(new, old[rim:-rim, rim:-rim].copy(), cv2.TM_CCOEFF_NORMED)
    # Along its ribbons a cell is the same everywhere, so the least shift wins a tie.
    likeness -= 0.05 * np.hypot(*(np.indices(likeness.shape) / rim - 1))
    return np.subtract(cv2.minMaxLoc(likeness)[3], rim)


def registered(
    earlier: np.ndarray, later: np.ndarray, marks: np.ndarray, shift: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The later cell, as float32, and its marks, moved onto the earlier cell."""
    warp, size = np.column_stack([np.eye(2), shift]).astype(np.float32), earlier.shape[::-1]
    old, new = (_band_passed(shrunk(each, max(size) // 2), 4) for each in (earlier, later))
    rim = round(_RIM * max(old.shape))
    with suppress(cv2.error):  # a dark cell has nothing to go by
        # Without the rim, where a black margin would outweigh all else.
        inner, start = old[rim:-rim, rim:-rim].copy(), warp.copy()
        start[:, 2] = rim + shift / 2
        found = cv2.findTransformECC(inner, new, start, cv2.MOTION_AFFINE, _ECC, None, 1)[1]  # type: ignore[call-overload]
        found[:, 2] -= found[:, :2].sum(1) * rim
        found[:, 2] *= 2
        corners = np.array([(0, 0, 1), (size[0], 0, 1), (0, size[1], 1), (*size, 1)])
        if np.abs(corners @ (found - warp).T).max() < _FURTHEST * max(size):
            warp = found
    cell, moved = (
        cv2.warpAffine(
            each, warp, size, flags=how | cv2.WARP_INVERSE_MAP, borderMode=cv2.BORDER_REPLICATE
        )
        for each, how in ((later.astype(np.float32), cv2.INTER_CUBIC), (marks, cv2.INTER_NEAREST))
    )
    return cell, moved


def _own_textures(cells: list[np.ndarray]) -> np.ndarray:
    """What each cell has that the others lack, as a unit vector."""
    small = np.array([_band_passed(shrunk(cell, _SIDE), 5) for cell in cells])
    if len(small) > 2:
        small -= np.median(small, axis=0)
    small = small[:, 3:-3, 3:-3] if min(small.shape[1:]) > 8 else small
    # Ribbons and gaps that lie a little off leave straight lines.
    small = small - np.median(small, axis=1, keepdims=True)
    small = (small - np.median(small, axis=2, keepdims=True)).reshape(len(small), -1)
    small = np.tanh(small / (3 * np.median(np.abs(small), axis=1, keepdims=True) + 1e-6))
    return small / (np.linalg.norm(small, axis=1, keepdims=True) + 1e-9)


def _band_passed(cell: np.ndarray, sigma: float) -> np.ndarray:
    logs = np.log(cell.astype(np.float32) + 4)
    detail = cv2.GaussianBlur(logs, (0, 0), 0.8) - cv2.GaussianBlur(logs, (0, 0), sigma)
    return detail.clip(-_DEEP, _DEEP)
