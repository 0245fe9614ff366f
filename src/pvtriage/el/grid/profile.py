"""What a straightened picture shows along one direction: edges, dark lines and steps."""

from functools import cached_property

import cv2
import numpy as np

_STRIPS = 64  # across the profile, within which its columns are averaged
_SHORTEST_PITCH = 8  # px from one cell to the next
_LEVELS_PER_OCTAVE = 2
_SHOWN, _WHOLLY_SHOWN = 0.3, 0.9  # of a column, and of a strip in it, that the camera saw
_BRIGHT = 0.95  # the quantile of the columns that gets a brightness of 1
_LIT_COLUMN, _LIT_AFTER_EDGE, _DARK_BAND = 0.4, 0.17, 0.55  # of the bright columns

# In pitches.
_THIN_LINE, _WIDE_LINE = 0.12, 0.4  # the widest dips of each kind
_GRAIN, _PATTERN_BLUR = 0.003, 0.013  # the σ of the blur for the depths, and for the patterns
_STRAYING = 0.02  # of cells from an even spacing
_BESIDE_LINE, _WITHIN_LINE = 0.1, 0.03  # how far its depth and its width are looked for
_STEP_WIDTH, _STEP_REACH = 0.06, 0.065  # of what is compared to each side of a column
# Of the profile's length: the width of a gap, before the cells' size is known.
_ANY_GAP = 0.008

# Depths, as shares of the brightness beside a line.
_DEEP_WIDE_DIP = 0.25  # a shallower one is the dimming between two busbars
_CLEAR_LINE, _DEEP_LINE = 0.25, 0.3  # of the deepest line, which counts as at most this deep
_FAINTEST_LINE, _OVER_NOISE, _MOST_NOISE = 0.012, 2.5, 0.02
_USUAL_DEPTH, _GREATEST_DEPTH, _USUAL_STEP = 0.3, 0.995, 0.35  # quantiles of the lit columns
_LARGEST_JUMP = 0.25  # in the log of the light: a larger one is damage, and counts no more

_MOST_EDGES = 9
_LEAST_CONTRAST = 0.07  # across an edge
_LESSER_RISE = 0.3  # of the steepest slope nearby


class Profile:
    """The columns of a straightened picture, in which NaN marks what the camera did not see.

    How wide a line or a step should be depends on the size of the cells, which is not yet known.
    So `depths` and `steps` have a row for each of `pitches`. Position x is pixel x's left edge.
    """

    def __init__(self, picture: np.ndarray) -> None:
        size = picture.shape[1], min(_STRIPS, len(picture))
        seen, light = (
            cv2.resize(each.astype(np.float32), size, interpolation=cv2.INTER_AREA)
            for each in (np.isfinite(picture), np.nan_to_num(picture))
        )
        shown = np.flatnonzero(seen.sum(0) >= _SHOWN * seen.sum(0).max())
        self.start, self.end = int(shown[0]), int(shown[-1]) + 1
        self.length = self.end - self.start
        nearest = np.arange(size[0]).clip(self.start, self.end - 1)
        brightness = (light.sum(0) / (seen.sum(0) + 1e-6))[nearest]
        scale = np.quantile(brightness, _BRIGHT) + 1e-6
        self.brightness = brightness / scale
        self._lit = self.brightness >= _LIT_COLUMN * self.brightness.max()
        self._lit[: self.start] = self._lit[self.end :] = False
        strips = np.where(seen > _WHOLLY_SHOWN, light / (seen + 1e-6), brightness)
        self._strips = strips[:, nearest] / scale
        octaves = np.log2(max(self.length / _SHORTEST_PITCH, 1))
        levels = np.arange(round(octaves * _LEVELS_PER_OCTAVE) + 1)
        self.pitches = _SHORTEST_PITCH * 2 ** (levels / _LEVELS_PER_OCTAVE)

    def level(self, pitch: np.ndarray) -> np.ndarray:
        """The rows of `depths` and `steps` that suit cells of these sizes."""
        level = np.rint(_LEVELS_PER_OCTAVE * np.log2(pitch / _SHORTEST_PITCH)).astype(int)
        return level.clip(0, len(self.pitches) - 1)

    @cached_property
    def depths(self) -> np.ndarray:
        """How much darker each column is than both its sides, as a share of them."""
        thin, wide = self._dips(_THIN_LINE), self._dips(_WIDE_LINE)
        return np.maximum(thin, np.minimum(wide, 3 * (wide - _DEEP_WIDE_DIP)))

    def _dips(self, widest: float) -> np.ndarray:
        smooth = (
            _smoothed(self.brightness, max(_GRAIN * pitch, 0.6)) + 0.03 for pitch in self.pitches
        )
        widths = np.maximum(widest * self.pitches, 5)
        return np.array(
            [1 - row / _closed(row, at) for row, at in zip(smooth, widths, strict=True)]
        )

    @cached_property
    def clear_depths(self) -> np.ndarray:
        """The depth from which a line is beyond doubt, for each pitch."""
        noise, deep = np.quantile(
            self.depths[:, self._lit], [_USUAL_DEPTH, _GREATEST_DEPTH], axis=1
        )
        return np.maximum(
            _CLEAR_LINE * np.minimum(deep, _DEEP_LINE),
            _FAINTEST_LINE + _OVER_NOISE * np.minimum(noise, _MOST_NOISE),
        )

    @cached_property
    def widths(self) -> np.ndarray:
        """The width at half depth of the deepest line near each column."""
        rows = []
        for depths, pitch in zip(self.depths, self.pitches, strict=True):
            inside = depths > _highest(depths, _BESIDE_LINE * pitch) / 2
            runs = np.cumsum(np.diff(inside, prepend=False))
            rows.append(_highest(np.bincount(runs, inside)[runs], _WITHIN_LINE * pitch))
        return np.array(rows)

    @cached_property
    def nearby_depths(self) -> np.ndarray:
        """The deepest line within the distance by which cells stray from an even spacing."""
        return np.array([*map(_highest, self.depths, _STRAYING * self.pitches)])

    @cached_property
    def patterns(self) -> np.ndarray:
        """The lines, blurred and evened out, for comparing one cell with the next."""
        sigmas = np.maximum(_PATTERN_BLUR * self.pitches, 1)
        return np.array([*map(_smoothed, np.sqrt(self.depths + 0.01), sigmas)])

    @cached_property
    def steps(self) -> np.ndarray:
        """How unrelated the two sides of each column are, against the usual column's.

        This tells a gap from a busbar: across a busbar, a wafer's brightness and grain carry on.
        """
        logs, rows = np.log(self._strips + 0.1), []
        for pitch in self.pitches:
            means = cv2.blur(logs, (_odd(_STEP_WIDTH * pitch), 1))
            reach = max(round(_STEP_REACH * pitch), 3)
            means = cv2.copyMakeBorder(means, 0, 0, reach, reach, cv2.BORDER_REPLICATE)
            jumps = means[:, 2 * reach :] - means[:, : -2 * reach]
            jumps = jumps.clip(-_LARGEST_JUMP, _LARGEST_JUMP)
            spread = np.abs(jumps - jumps.mean(0)).mean(0) + 0.003
            rows.append(spread / np.quantile(spread[self._lit], _USUAL_STEP))
        return np.array(rows)

    @cached_property
    def bands(self) -> np.ndarray:
        """(bands, 2): the start and end of each wide dark stretch between lit ones."""
        # A few dark cells in a row make no band.
        upper_quartile = np.sort(self._strips, 0)[-1 - len(self._strips) // 4]
        smooth = _closed(upper_quartile, _ANY_GAP * self.length)
        sides = np.maximum.accumulate(smooth), np.maximum.accumulate(smooth[::-1])[::-1]
        dark = smooth < _DARK_BAND * np.minimum(*sides)
        return np.flatnonzero(np.diff(dark)).reshape(-1, 2) + 1

    def edges(self) -> tuple[np.ndarray, np.ndarray]:
        """Where the light rises most, and where it falls most. The picture's ends may be both."""
        reach = max(round(_ANY_GAP * self.length), 2)
        padded = np.pad(self.brightness[self.start : self.end], 3 * reach)
        first = self.start - 3 * reach
        rising, falling = _rises(padded, reach), len(padded) - _rises(padded[::-1], reach)
        return first + rising, first + falling


def _rises(brightness: np.ndarray, reach: int) -> np.ndarray:
    level = cv2.blur(_closed(brightness, 1.3 * reach)[None], (_odd(reach), 1))[0]
    before, after = np.roll(level, reach), np.roll(level, -reach)
    contrast = (after - before) / (after + 0.3) * (after > _LIT_AFTER_EDGE)
    slope = np.diff(_smoothed(brightness, 0.7), prepend=0)
    # A glowing margin makes two rises in a row, of which the cells' may be the smaller.
    steepest = (slope == _highest(slope, 2)) & (slope > _LESSER_RISE * _highest(slope, 2 * reach))
    gain = np.roll(brightness, -3) - np.roll(brightness, 3)
    odds = steepest * _highest(contrast, reach / 2) * (np.roll(level, reach) < brightness + 0.05)
    best = np.argsort(-odds * np.sqrt(gain.clip(0)), kind="stable")[:_MOST_EDGES]
    return best[odds[best] > _LEAST_CONTRAST]


def _smoothed(values: np.ndarray, sigma: float) -> np.ndarray:
    return cv2.GaussianBlur(values[None], (_odd(6 * sigma), 1), sigma)[0]


def _closed(values: np.ndarray, width: float) -> np.ndarray:
    """The values with every dip narrower than `width` filled in."""
    return cv2.morphologyEx(values[None], cv2.MORPH_CLOSE, np.ones((1, _odd(width)), np.uint8))[0]


def _highest(values: np.ndarray, reach: float) -> np.ndarray:
    return cv2.dilate(values[None], np.ones((1, _odd(2 * max(reach, 1))), np.uint8))[0]


def _odd(length: float) -> int:
    return 2 * round(length / 2) + 1
