"""Where a cell gives less light than it should. The network says what kind of damage that is."""

from dataclasses import dataclass

import cv2
import numpy as np

from pvtriage.el.measure.measures import STEEPNESS
from pvtriage.el.measure.siblings import SHORT

_SQUARE = np.ones((3, 3), np.uint8)
_WIDER_THAN_GRAIN = np.ones((6, 6), np.uint8)
_SHADED = 0.88  # of the light: where the network agrees, this little shortfall counts
_PIECE = 0.6  # of the light: a brighter piece is still well connected
_GREY = 0.75  # of the light from which a shortfall starts
_BLACK, _CUT_OFF = 0.25, 0.15  # of the way from the picture's black up to a sound cell
_OUTVOTED, _PARTLY_SEEN = 0.6, 0.3  # of an area
_SHARP = 0.55  # the share of its depth that the edge of a piece falls within three pixels
_MOST_OF_EDGE = 0.7
_LEAST_STEP = 0.4  # of the light
_LEAST_PIECE, _SPECK = 0.005, 0.012  # shares of the cell
_RIM, _EDGE = 0.065, 0.13  # how far inwards they reach, in lengths of the longer side


@dataclass(frozen=True)
class CellLight:
    """Both pictures are small, and have no ribbons or cracks in them."""

    over_siblings: np.ndarray  # as a share of what a sound cell gives at that place
    over_itself: np.ndarray  # as a share of the cell's bright parts
    short: float  # less light than this share is more than the module's grain
    black: float  # the share where no light is made: glare, and what the backsheet returns


@dataclass(frozen=True)
class Shortfall:
    inactive: np.ndarray  # masks, of the size of the cell's light
    uneven: np.ndarray
    darkest: float  # from 0 for the picture's black to 1 for sound, in any area

    @property
    def mode(self) -> str:
        """The cracks' mode: A leaves all connected, B partly cuts a piece off, C wholly."""
        if self.inactive.mean() >= _LEAST_PIECE and self.darkest < _CUT_OFF:
            return "C"
        return "B" if (self.inactive | self.uneven).mean() >= _LEAST_PIECE else "A"


def shortfall_of(light: CellLight, seen_inactive: np.ndarray, seen_uneven: np.ndarray) -> Shortfall:
    """The two masks are where the network sees such damage.

    An area counts if it plainly lacks light beside the cell's siblings, or if the network sees it
    and it lacks a little. So damage of a kind that the network never saw is still found.
    """
    relative = light.over_siblings
    darkest = float(cv2.dilate(relative, _SQUARE).min() - light.black) / (1 - light.black)
    shaded = np.minimum(relative, light.over_itself) < _SHADED
    if not shaded.any():
        return Shortfall(shaded, shaded, darkest)
    plain = _plainly_short(light)
    # The network may take an odd chamfer for a piece, but the siblings have no light there either.
    pieces = (seen_inactive & _grown(relative < _PIECE)) | _sharp_edged(relative, plain)
    # One dark area has one cause, though the network may waver within it.
    pieces &= ~backed_by(pieces | seen_uneven, seen_uneven, _OUTVOTED)
    pieces |= _past_the_rim(_areas(relative < _BLACK)) & ~seen_uneven
    inactive = pieces | backed_by(plain & ~seen_uneven, pieces, 0.4)
    # The network names such an area, and the light shows how far it reaches.
    named = (seen_uneven & shaded) | backed_by(relative < _SHADED, seen_uneven, _PARTLY_SEEN)
    return Shortfall(inactive, _larger((plain | named) & ~_grown(inactive), _LEAST_PIECE), darkest)


def added_resistance(light: CellLight, uneven: np.ndarray) -> float:
    """An area that gives the share s of its light carries s of its current, ln(1/s) thermal
    voltages below the rest. In the sun, all of its current must take that path."""
    left = np.minimum(light.over_siblings, light.over_itself)[uneven]
    share = ((left - light.black) / (1 - light.black)).clip(0.15, 1)
    return float(np.sum(-np.log(share) / share)) / uneven.size / STEEPNESS


def backed_by(marks: np.ndarray, evidence: np.ndarray, share: float) -> np.ndarray:
    """The connected marks of which more than that share has the evidence."""
    if not marks.any():
        return marks
    labels = cv2.connectedComponents(marks.view(np.uint8))[1].astype(int)
    backed = np.bincount(labels[marks], evidence[marks])
    return marks & (backed > share * np.bincount(labels.ravel()))[labels]


def _plainly_short(light: CellLight) -> np.ndarray:
    """The grainier the module's wafers, the darker or the wider such an area must be."""
    relative, grain = light.over_siblings, SHORT - light.short
    smooth = cv2.morphologyEx(relative, cv2.MORPH_CLOSE, _WIDER_THAN_GRAIN)
    short = (relative < SHORT) & ((relative < light.short) | (smooth < SHORT - grain / 3))
    short = _larger(_areas(short), _SPECK + 0.4 * grain)
    # Many sound cells dim along an edge. An area counts if it reaches further in, or is dark.
    dark = relative < max(light.black + _BLACK * (1 - light.black), _GREY * light.short)
    return backed_by(short, _inner(short.shape, _EDGE) | dark, 0.25)


def _sharp_edged(light: np.ndarray, areas: np.ndarray) -> np.ndarray:
    """A crack ends a piece at once. Resistance and shunts dim a cell gradually."""
    if not areas.any():
        return areas
    depth = 1 - np.median(light[areas])
    is_steep = cv2.morphologyEx(light, cv2.MORPH_GRADIENT, _SQUARE) > _SHARP * depth
    edge = areas & _grown(~areas)
    labels = cv2.connectedComponents(areas.view(np.uint8))[1].astype(int)
    steep, whole = (
        np.bincount(labels[x], minlength=labels.max() + 1) for x in (edge & is_steep, edge)
    )
    return areas & (steep > _MOST_OF_EDGE * whole)[labels] & (depth > _LEAST_STEP)


def _past_the_rim(mask: np.ndarray) -> np.ndarray:
    """A sliver along the rim is the gap, a little further in than was thought."""
    return backed_by(mask, _inner(mask.shape, _RIM), 0.02)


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
