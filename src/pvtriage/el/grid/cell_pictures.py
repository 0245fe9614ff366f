"""Pictures that were cropped to one cell, as data sets publish them. They show no outline."""

from itertools import product

import numpy as np

from pvtriage.el.grid.geometry import Grid
from pvtriage.el.grid.profile import Profile
from pvtriage.el.grid.view import View
from pvtriage.el.images import to_uint8

# Of the picture's side.
_SQUARE = 0.05  # by which the other side may differ
_RIM = 0.04
_WIDTHS, _SLACK = (0.5, 0.56, 0.62, 0.68, 0.74), 0.05  # of a cell among its neighbours
# Of the cell's brightness.
_LEAST_RIM, _LEAST_BORDER = 0.05, 0.04  # how much each stands out
_UNLIT = 0.5
_UNEVEN_BORDERS = 0.2  # the faintest over the deepest; else they are two ribbons and some grain
_BORDER_OVER_INSIDE = 1.5  # the depth of a border over that of any line between two
_ODDS_OF_MISSHAPE, _ODDS_OF_WIDTH = -5, -3  # a wider span may take in part of a neighbour
_LARGEST_CROP = 600  # px: a larger black square is a camera's whole frame
_BLACK_LEVEL = 45  # of 255
_FEATURELESS = 0.7  # of that level: a dimly exposed cell has darker ribbons or gaps


def is_square(image: np.ndarray) -> bool:
    return abs(image.shape[1] / len(image) - 1) < _SQUARE


def is_black_cell(image: np.ndarray) -> bool:
    """Whether the picture was cropped to a cell that gives no light."""
    if not is_square(image) or len(image) > _LARGEST_CROP:
        return False
    pixels = to_uint8(image)
    level, darkest_line = np.median(pixels), min(pixels.mean(axis).min() for axis in (0, 1))
    return bool(0 < level < _BLACK_LEVEL and darkest_line > _FEATURELESS * level)


def whole_picture(image: np.ndarray) -> Grid:
    rows, columns = (np.array([[0.0, side]]) for side in image.shape)
    return Grid(View.head_on(), rows, columns)


def count_rims(light: np.ndarray) -> int:
    """How many sides change in brightness at the very edge, too suddenly for vignetting."""
    count = 0
    for turns in range(4):
        turned = np.rot90(light, turns)
        rim = max(round(_RIM * len(turned)), 2)
        rows = turned[: 2 * rim].mean(1)
        trend = abs(rows[-1] - rows[rim])
        count += np.abs(rows[:rim] - rows[rim]).max() > _LEAST_RIM * rows[rim] + 2 * trend + 0.01
    return count


def middle_cell(light: np.ndarray) -> Grid | None:
    """A cell in the middle of a square picture, among parts of its neighbours, as in E-SCDD."""
    if not is_square(light):
        return None
    profiles = Profile(light.T), Profile(light)
    options = []
    # Along the busbars, no line crosses the cell.
    for along, width, cuts in product((0, 1), _WIDTHS, (1, 2)):
        across, across_depth, _ = _borders(profiles[1 - along], width)
        ends, depth, inside = _borders(profiles[along], width / cuts)
        faint, deep = sorted((depth, across_depth))
        is_bordered = faint > max(_LEAST_BORDER, _UNEVEN_BORDERS * deep)
        if is_bordered and depth > _BORDER_OVER_INSIDE * inside:
            off_shape = abs(np.log(cuts * np.ptp(ends) / np.ptp(across)))
            odds = np.log(depth * across_depth / (inside + 0.02))
            odds += _ODDS_OF_MISSHAPE * off_shape + _ODDS_OF_WIDTH * width
            spans = (across, ends) if along else (ends, across)
            options.append((odds, Grid(View.head_on(), *spans)))
    return max(options, key=lambda option: option[0])[1] if options else None


def _borders(profile: Profile, share: float) -> tuple[np.ndarray, float, float]:
    """A centred span of about that share, the fainter border's depth, and the deepest inside."""
    side, slack = profile.length, max(round(_SLACK * profile.length), 1)
    depths = profile.depths[profile.level(np.array(side / 2))]
    ends, strengths = [], []
    for outwards in (-1, 1):
        near = round(side * (1 + outwards * share) / 2) + outwards * np.arange(-slack, slack + 1)
        brightness = profile.brightness[near]
        # At a module's edge, the border is where the light ends.
        ending = (brightness < _UNLIT * brightness[0]) & (brightness[0] > _UNLIT)
        ends.append(near[ending.argmax() if ending.any() else depths[near].argmax()])
        strengths.append(max(depths[near].max(), _UNLIT * ending.any()))
    inside = depths[ends[0] + slack : ends[1] - slack].max(initial=0)
    return np.array([ends], float) + 0.5, min(strengths), inside
