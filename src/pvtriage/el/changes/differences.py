"""What has changed in each cell between two inspections of one module."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np

from pvtriage.el.changes.matching import Match, cell_pictures, common_shift, registered
from pvtriage.el.judge.findings import JudgedCell
from pvtriage.el.measure.inspection import Inspection
from pvtriage.el.measure.layers import Layer, line_lengths
from pvtriage.el.measure.measures import CellMeasures
from pvtriage.el.measure.shortfalls import backed_by
from pvtriage.el.measure.siblings import SHORT
from pvtriage.settings.inspection import Limits

_LINE, _SLACK, _NEAR, _AREA = (
    cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (side, side)) for side in (9, 5, 9, 11)
)
_RIM = 0.03  # of the longer side
# How many times the noise of the difference a new line must be: one that the network takes for a
# crack, and one that it does not.
_CONFIRMING, _ALONE = 2.5, 6
_FEWEST_HEALED = 3  # cells
_CHANGE_OF_FINDING = {
    "cracked": "new_crack",
    "inactive": "lost_area",
    "dim": "dimmed",
    "dark": "dimmed",
}
_DEEPER = 1.35  # than the line that was there


@dataclass(frozen=True)
class CellChange:
    row: int  # as in the earlier photograph
    column: int
    box: tuple[int, int, int, int]
    new_crack_length: float
    lost_share: float  # of the cell, which gave light and now falls short
    brightness_ratio: float
    changes: tuple[str, ...]  # of new_crack, grown_crack, lost_area and dimmed


@dataclass(frozen=True)
class Changes:
    cells: list[CellChange]
    picture: np.ndarray  # the later one, turned and with each cell where it is in the earlier one
    layers: np.ndarray  # its new cracks and lost areas
    match: Match
    doubts: tuple[str, ...]  # of not_matched and reversed


def find_changes(before: Inspection, after: Inspection, match: Match, limits: Limits) -> Changes:
    earlier, later = cell_pictures(before, before.picture), match.turned(after, after.picture)
    marks_before, marks_after = (
        cell_pictures(before, before.layers),
        match.turned(after, after.layers),
    )
    picture = cv2.resize(np.rot90(after.picture, match.turns), before.picture.shape[::-1])
    shift = common_shift(earlier, later)
    aligned = [registered(*each, shift) for each in zip(earlier, later, marks_after, strict=True)]
    old, new = _alike([each.astype(np.float32) for each in earlier], [each for each, _ in aligned])
    noise, level = _noise(old, new), np.median(later[:: len(later) // 12 + 1])
    ribbons = _depths(np.median(old[:: len(old) // 12 + 1], axis=0)) > _ALONE * noise
    ribbons = cv2.dilate(ribbons.view(np.uint8), _AREA).view(bool)
    layers, cells = np.zeros_like(before.layers), []
    for index, cell in enumerate(before.measures.cells):
        left, top, right, bottom = cell.box
        shown, marks = aligned[index]
        later_cell = after.measures.cells[match.order[index]]
        drawn = np.zeros_like(marks)
        if min(cell.relative_brightness, later_cell.relative_brightness) >= limits.min_brightness:
            drawn[_lost_area(old[index], new[index])] = Layer.INACTIVE
            # The less light, the more of it is noise.
            dimness = (level / _blurred(shown, 3).clip(1)).clip(1)
            known = marks_before[index] == Layer.CRACK
            gained = _gained_depth(old[index], new[index]) / (noise * dimness)
            drawn[_new_lines(gained, known, marks == Layer.CRACK, ribbons)] = Layer.CRACK
        cells.append(_change(cell, later_cell, drawn, limits))
        picture[top:bottom, left:right] = shown.clip(0, 255)
        layers[top:bottom, left:right] = drawn * bool(cells[-1].changes)
    doubts = {"not_matched": not match.is_sure, "reversed": _has_healed(before, after, limits)}
    return Changes(cells, picture, layers, match, tuple(key for key in doubts if doubts[key]))


def as_corrected(
    found: Changes, before: Sequence[JudgedCell], after: Sequence[JudgedCell]
) -> Changes:
    """Where a person has judged a cell, what has changed is what its findings have gained."""
    cells, layers = list(found.cells), found.layers.copy()
    for index, (cell, then) in enumerate(zip(found.cells, before, strict=True)):
        now = after[found.match.order[index]]
        if then.machine_findings is None and now.machine_findings is None:
            continue
        gained = (name for name in now.findings if name not in then.findings)
        names = [_CHANGE_OF_FINDING[name] for name in gained if name in _CHANGE_OF_FINDING]
        if "cracked" in set(now.findings) & set(then.findings) and cell.new_crack_length:
            names += ["grown_crack"] if {"new_crack", "grown_crack"} & set(cell.changes) else []
        cells[index] = replace(cell, changes=tuple(names))
        left, top, right, bottom = cell.box
        layers[top:bottom, left:right] *= bool(names)
    return replace(found, cells=cells, layers=layers)


def _has_healed(before: Inspection, after: Inspection, limits: Limits) -> bool:
    """Cracks may close, but a module that has lost most of them was rather photographed first."""
    then, now = (
        np.array(
            [
                sum(cell.crack_length >= limits.min_crack_length for cell in cells),
                sum(cell.inactive_share >= limits.min_inactive_share for cell in cells),
            ]
        )
        for cells in (before.measures.cells, after.measures.cells)
    )
    fewest = min(_FEWEST_HEALED, len(before.measures.cells) / 4)
    cracks, pieces = (now < then / 2) & (then - now >= fewest)
    # Pieces find contact again when a load is taken off, but their cracks stay.
    return bool(cracks or (pieces and now[0] < then[0]))


def _change(
    cell: CellMeasures, later: CellMeasures, drawn: np.ndarray, limits: Limits
) -> CellChange:
    length = sum(line_lengths(drawn == Layer.CRACK))
    lost = float(np.mean(drawn == Layer.INACTIVE))
    ratio = later.relative_brightness / max(cell.relative_brightness, limits.min_brightness, 0.01)
    was_cracked = cell.crack_length >= limits.min_crack_length
    found = {
        "grown_crack" if was_cracked else "new_crack": length >= limits.min_crack_length / 2,
        "lost_area": lost >= limits.min_inactive_share,
        "dimmed": ratio < SHORT * (1 - lost) and cell.relative_brightness >= limits.min_brightness,
    }
    names = tuple(name for name, holds in found.items() if holds)
    return CellChange(cell.row, cell.column, cell.box, float(length), lost, ratio, names)


def _alike(old: list[np.ndarray], new: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """The logs of both pictures' light, made equal in sharpness and contrast by their ribbons."""
    stacks = [np.log(np.array(cells).clip(0) + 4) for cells in (old, new)]
    usual = [np.median(stack[:: len(stack) // 12 + 1], axis=0) for stack in stacks]
    fits = []
    for sharper, other in ((0, 1), (1, 0)):
        for sigma in (0, 0.7, 1, 1.4, 2, 2.8, 4):
            first, second = _detail(_blurred(usual[sharper], sigma)), _detail(usual[other])
            likeness = first @ second / (np.linalg.norm(first) * np.linalg.norm(second) + 1e-9)
            gain = np.clip(first @ second / (first @ first + 1e-9), 0.4, 2.5)
            fits.append((likeness, sharper, sigma, gain))
    _, sharper, sigma, gain = max(fits)
    stacks[sharper] = np.array([_blurred(cell, sigma) for cell in stacks[sharper]])
    stacks[1] *= gain if sharper else 1 / gain
    return stacks[0], stacks[1]


def _blurred(cell: np.ndarray, sigma: float) -> np.ndarray:
    return cv2.GaussianBlur(cell, (0, 0), sigma) if sigma else cell


def _detail(cell: np.ndarray) -> np.ndarray:
    return (cell - _blurred(cell, 8))[_inside(cell.shape)]


def _depths(cell: np.ndarray) -> np.ndarray:
    return cv2.morphologyEx(_blurred(cell, 1), cv2.MORPH_BLACKHAT, _LINE)


def _noise(old: np.ndarray, new: np.ndarray) -> float:
    """How much a line's depth differs between two pictures of a cell that has not changed."""
    step, inside = len(old) // 12 + 1, _inside(old.shape[1:])
    pairs = zip(old[::step], new[::step], strict=True)
    spreads = [np.quantile(np.abs(_depths(b) - _depths(a))[inside], 0.68) for a, b in pairs]
    return max(float(np.quantile(spreads, 0.3)), 0.004)


def _gained_depth(old: np.ndarray, new: np.ndarray) -> np.ndarray:
    return _depths(new) - _DEEPER * cv2.dilate(_depths(old), _SLACK)


def _new_lines(
    gained: np.ndarray, known: np.ndarray, cracks: np.ndarray, ribbons: np.ndarray
) -> np.ndarray:
    """The network wavers over faint cracks, so the pictures themselves must differ there.

    A ribbon gains depth too when a dark area beside it has gone, so there the network must agree.
    """
    unknown = ~cv2.dilate(known.view(np.uint8), _NEAR).view(bool) & _inside(gained.shape)
    nearby = cv2.dilate(gained, np.ones((3, 3), np.uint8))
    lines = backed_by(cracks & unknown, nearby > _CONFIRMING, 0.3)
    return lines | backed_by((gained > _ALONE / 2) & unknown & ~ribbons, gained > _ALONE, 0.2)


def _lost_area(old: np.ndarray, new: np.ndarray) -> np.ndarray:
    inside, change = _inside(old.shape), _blurred(new - old, 1.5)
    lost = (change - np.quantile(change[inside], 0.7) < np.log(SHORT)) & inside
    return cv2.morphologyEx(lost.view(np.uint8), cv2.MORPH_OPEN, _AREA).view(bool)


def _inside(shape: tuple[int, ...]) -> np.ndarray:
    rim, mask = round(_RIM * max(shape)), np.zeros(shape, bool)
    mask[rim:-rim, rim:-rim] = True
    return mask
