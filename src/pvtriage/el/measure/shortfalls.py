"""Where a cell gives less light than it should, and what the shape of that suggests.

Light is always a share of what a sound cell gives at that place, and the ribbons are vertical.
"""

from dataclasses import dataclass

import cv2
import numpy as np
from scipy.signal import find_peaks

from pvtriage.el.measure.measures import STEEPNESS
from pvtriage.el.measure.siblings import SHORT

_SQUARE = np.ones((3, 3), np.uint8)
_WIDER_THAN_GRAIN = np.ones((6, 6), np.uint8)
_SHADED = 0.88  # where a second witness agrees, this little shortfall counts
_DIP = 0.82  # and this little where it has the shape of corrosion
_GREY = 0.75  # of the light from which a shortfall starts
_BLACK, _CUT_OFF = 0.25, 0.15  # of the way from the picture's black up to a sound cell
_SHARP = 0.55  # the share of its depth that an edge falls within three pixels
_LEAST_PIECE, _SPECK = 0.005, 0.012  # shares of the cell
_RIM, _EDGE, _RING = 0.065, 0.13, 0.25  # how far inwards they reach, in lengths of the longer side


@dataclass(frozen=True)
class Shortfall:
    inactive: np.ndarray  # masks, of the size of the comparison
    uneven: np.ndarray
    cause: str  # of the uneven part: broken_ribbon, corrosion or uneven
    darkest: float  # from 0 for the picture's black to 1 for sound, in any area

    @property
    def mode(self) -> str:
        """Of the cell's cracks: A leaves all connected, B partly cuts a piece off, C wholly."""
        if self.inactive.mean() >= _LEAST_PIECE and self.darkest < _CUT_OFF:
            return "C"
        return "B" if (self.inactive | self.uneven).mean() >= _LEAST_PIECE else "A"


@dataclass(frozen=True)
class Yardstick:
    """What holds for all cells of a module."""

    short: float  # less light than this is more than grain
    black: float  # the light where none is made: in the gaps, by glare and by the backsheet
    ribbons: np.ndarray  # their columns


def explain(
    light: np.ndarray, inactive: np.ndarray, corroded: np.ndarray, yardstick: Yardstick
) -> Shortfall:
    """The two masks are where the network sees such things."""
    darkest = float(cv2.dilate(light, _SQUARE).min() - yardstick.black) / (1 - yardstick.black)
    nowhere, shaded = np.zeros(light.shape, bool), light < _SHADED
    if not shaded.any():
        return Shortfall(nowhere, nowhere, "uneven", darkest)
    black = _past_the_rim(_areas(light < _BLACK))
    if _follows_ribbons(light, yardstick.ribbons) or _is_ring(light):
        pieces = _sharp_edged(light, _CUT_OFF)
        return Shortfall(pieces, (light < _DIP) & ~pieces, "corrosion", darkest)

    dark = max(yardstick.black + _BLACK * (1 - yardstick.black), _GREY * yardstick.short)
    grain = SHORT - yardstick.short
    pieces = _past_the_rim(_larger(_sharp_edged(light, dark), grain / 4))
    # The network takes chamfers for pieces too, but a sound cell has no light there either.
    others = black | (inactive & _grown(shaded))
    short = _areas((light < SHORT) & ~_grown(pieces))
    if _is_band(short, yardstick.ribbons):
        pieces |= _larger(_sharp_edged(light, SHORT), 0.05)
        if _is_band(short := _areas(short & ~_grown(pieces)), yardstick.ribbons):
            apart = others & ~_grown(_grown(short))
            return Shortfall(pieces | apart, short, "broken_ribbon", darkest)
    if grain:
        smooth = cv2.morphologyEx(light, cv2.MORPH_CLOSE, _WIDER_THAN_GRAIN)
        short &= (light < yardstick.short) | (smooth < SHORT - grain / 3)
    short = _beyond_the_edge(_larger(_areas(short & ~others), _SPECK + 0.4 * grain), light < dark)
    # The network takes a multicrystalline cell's grain for corrosion, so it only names the cause.
    cause = "corrosion" if (corroded & short).sum() > 0.5 * short.sum() else "uneven"
    return Shortfall(pieces | others, short, cause, darkest)


def added_resistance(light: np.ndarray, uneven: np.ndarray, black: float) -> float:
    """An area that gives the share s of its light carries s of its current, ln(1/s) thermal
    voltages below the rest. In the sun, all of its current must take that path."""
    share = ((light[uneven] - black) / (1 - black)).clip(0.15, 1)
    return float(np.sum(-np.log(share) / share)) / light.size / STEEPNESS


def backed_by(marks: np.ndarray, evidence: np.ndarray, share: float) -> np.ndarray:
    """The connected marks of which more than that share has the evidence."""
    if not marks.any():
        return marks
    labels = cv2.connectedComponents(marks.view(np.uint8))[1].astype(int)
    backed = np.bincount(labels[marks], evidence[marks])
    return marks & (backed > share * np.bincount(labels.ravel()))[labels]


def _sharp_edged(light: np.ndarray, darker_than: float) -> np.ndarray:
    """A crack ends a piece at once. Resistance and shunts dim a cell gradually."""
    count, labels = cv2.connectedComponents(_areas(light < darker_than).view(np.uint8))
    steps = cv2.morphologyEx(light, cv2.MORPH_GRADIENT, _SQUARE)
    pieces = np.zeros(light.shape, bool)
    for label in range(1, count):
        core = labels == label
        near = _grown(_grown(core))
        floor = float(np.median(light[core]))
        around = light[_grown(near) & ~near]
        top = min(float(np.median(around)), 1) if around.size else 1
        # An edge lies halfway down, however blurred it is.
        piece = near & (light < (floor + top) / 2)
        edge = steps[piece & _grown(~piece)]
        if edge.size and top - floor > 0.25 and np.median(edge) > _SHARP * (top - floor):
            pieces |= piece
    return pieces


def _follows_ribbons(light: np.ndarray, ribbons: np.ndarray) -> bool:
    """Moisture creeps along every ribbon, which leaves evenly spaced stripes."""
    profile = np.median(light, axis=0)
    dips = find_peaks(-np.pad(profile, 1, constant_values=1), -_DIP, prominence=0.15)[0]
    if len(dips) < max(0.75 * len(ribbons), 2):
        return False
    spacings = np.diff(dips)
    if len(dips) < 4:  # so few can be chance, unless they are where the ribbons are
        off = np.abs(dips[:, None] - 1 - ribbons).min(1, initial=len(profile))
        return bool(off.max() <= 2)
    return bool(spacings.sum() > 0.4 * len(profile) and spacings.min() > 0.45 * spacings.max())


def _is_ring(light: np.ndarray) -> bool:
    """Or it creeps inwards from every side."""
    reach = min(round(_RING * max(light.shape)), round(0.4 * min(light.shape)))
    middle = np.quantile(light[reach:-reach, reach:-reach], 0.3)
    sides = (np.rot90(light, turns)[:reach].min(0) for turns in range(4))
    return all(np.quantile(side, 0.65) < _DIP * middle for side in sides)


def _is_band(short: np.ndarray, ribbons: np.ndarray) -> bool:
    """Without a ribbon of its own, a stretch of the cell is fed through the fingers from afar."""
    cover = short.mean(0)
    band = cover > 0.9
    return bool(band[ribbons].any() and cover[band].sum() > 0.5 * cover.sum())


def _past_the_rim(mask: np.ndarray) -> np.ndarray:
    """A sliver along the rim is the gap, a little further in than was thought."""
    return backed_by(mask, _inner(mask.shape, _RIM), 0.02)


def _beyond_the_edge(short: np.ndarray, dark: np.ndarray) -> np.ndarray:
    """Many sound cells dim along an edge. An area counts if it reaches further in, or is dark."""
    return backed_by(short, _inner(short.shape, _EDGE) | dark, 0.25)


def _inner(shape: tuple[int, ...], share: float) -> np.ndarray:
    reach, mask = min(round(share * max(shape)), min(shape) // 3), np.zeros(shape, bool)
    mask[reach:-reach, reach:-reach] = True
    return mask


def _larger(mask: np.ndarray, share: float) -> np.ndarray:
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask.view(np.uint8), connectivity=4)
    return mask & (stats[:, cv2.CC_STAT_AREA] >= share * mask.size)[labels.astype(int)]


def _areas(mask: np.ndarray) -> np.ndarray:
    return cv2.morphologyEx(mask.view(np.uint8), cv2.MORPH_OPEN, _SQUARE).view(bool)


def _grown(mask: np.ndarray) -> np.ndarray:
    return cv2.dilate(mask.view(np.uint8), _SQUARE).view(bool)
