"""What a straightened picture shows along one direction: edges, dark lines and steps."""

from functools import cached_property

import cv2
import numpy as np

_STRIPS = 64
_SHORTEST_PITCH = 8  # px
_LEVELS_PER_OCTAVE = 2
_LIT = 0.17  # of the brightest stretch
_MOST_EDGES = 9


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
        shown = np.flatnonzero(seen.sum(0) >= 0.3 * seen.sum(0).max())
        self.start, self.end = int(shown[0]), int(shown[-1]) + 1
        self.length = self.end - self.start
        nearest = np.arange(size[0]).clip(self.start, self.end - 1)
        brightness = (light.sum(0) / (seen.sum(0) + 1e-6))[nearest]
        scale = np.quantile(brightness, 0.95) + 1e-6
        self.brightness = brightness / scale
        self._lit = self.brightness >= 0.4 * self.brightness.max()
        self._lit[: self.start] = self._lit[self.end :] = False
        self._strips = np.where(seen > 0.9, light / (seen + 1e-6), brightness)[:, nearest] / scale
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
        thin, wide = self._dips(0.12), self._dips(0.4)
        # A cell dims gently between its busbars, so a wide dip is a gap only if it is deep.
        return np.maximum(thin, np.minimum(wide, 3 * (wide - 0.25)))

    def _dips(self, widest: float) -> np.ndarray:
        smooth = (
            _smoothed(self.brightness, max(0.003 * pitch, 0.6)) + 0.03 for pitch in self.pitches
        )
        widths = np.maximum(widest * self.pitches, 5)
        return np.array(
            [1 - row / _closed(row, at) for row, at in zip(smooth, widths, strict=True)]
        )

    @cached_property
    def clear_depths(self) -> np.ndarray:
        """For each pitch, the depth from which a line is beyond doubt."""
        floor, deep = np.quantile(self.depths[:, self._lit], [0.3, 0.995], axis=1)
        return np.maximum(0.25 * np.minimum(deep, 0.3), 0.012 + 2.5 * np.minimum(floor, 0.02))

    @cached_property
    def widths(self) -> np.ndarray:
        """The width at half depth of the deepest line near each column."""
        rows = []
        for depths, pitch in zip(self.depths, self.pitches, strict=True):
            inside = depths > _highest(depths, 0.1 * pitch) / 2
            runs = np.cumsum(np.diff(inside, prepend=False))
            rows.append(_highest(np.bincount(runs, inside)[runs], 0.03 * pitch))
        return np.array(rows)

    @cached_property
    def nearby_depths(self) -> np.ndarray:
        """The deepest line within the distance by which cells stray from an even spacing."""
        return np.array([*map(_highest, self.depths, 0.02 * self.pitches)])

    @cached_property
    def patterns(self) -> np.ndarray:
        """The lines, blurred and evened out, for comparing one cell with the next."""
        sigmas = np.maximum(0.013 * self.pitches, 1)
        return np.array([*map(_smoothed, np.sqrt(self.depths + 0.01), sigmas)])

    @cached_property
    def steps(self) -> np.ndarray:
        """How unrelated the two sides of each column are, against the usual column's.

        This tells a gap from a busbar: across a busbar, a wafer's brightness and grain carry on.
        """
        logs, rows = np.log(self._strips + 0.1), []
        for pitch in self.pitches:
            means = cv2.blur(logs, (_odd(0.06 * pitch), 1))
            reach = max(round(0.065 * pitch), 3)
            means = cv2.copyMakeBorder(means, 0, 0, reach, reach, cv2.BORDER_REPLICATE)
            jumps = (means[:, 2 * reach :] - means[:, : -2 * reach]).clip(-0.25, 0.25)
            spread = np.abs(jumps - jumps.mean(0)).mean(0) + 0.003
            rows.append(spread / np.quantile(spread[self._lit], 0.35))
        return np.array(rows)

    @cached_property
    def bands(self) -> np.ndarray:
        """(bands, 2): the start and end of each wide dark stretch between lit ones."""
        # A few dark cells in a row make no band.
        smooth = _closed(np.sort(self._strips, 0)[-1 - len(self._strips) // 4], 0.008 * self.length)
        sides = np.maximum.accumulate(smooth), np.maximum.accumulate(smooth[::-1])[::-1]
        dark = smooth < 0.55 * np.minimum(*sides)
        return np.flatnonzero(np.diff(dark)).reshape(-1, 2) + 1

    def edges(self) -> tuple[np.ndarray, np.ndarray]:
        """Where the light rises most, and where it falls most. The picture's ends may be both."""
        reach = max(round(0.008 * self.length), 2)
        padded = np.pad(self.brightness[self.start : self.end], 3 * reach)
        first = self.start - 3 * reach
        rising, falling = _rises(padded, reach), len(padded) - _rises(padded[::-1], reach)
        return first + rising, first + falling


def _rises(brightness: np.ndarray, reach: int) -> np.ndarray:
    level = cv2.blur(_closed(brightness, 1.3 * reach)[None], (_odd(reach), 1))[0]
    before, after = np.roll(level, reach), np.roll(level, -reach)
    contrast = (after - before) / (after + 0.3) * (after > _LIT)
    slope = np.diff(_smoothed(brightness, 0.7), prepend=0)
    # A glowing margin makes two rises in a row, of which the cells' may be the smaller.
    steepest = (slope == _highest(slope, 2)) & (slope > 0.3 * _highest(slope, 2 * reach))
    gain = np.roll(brightness, -3) - np.roll(brightness, 3)
    odds = steepest * _highest(contrast, reach / 2) * (np.roll(level, reach) < brightness + 0.05)
    best = np.argsort(-odds * np.sqrt(gain.clip(0)), kind="stable")[:_MOST_EDGES]
    return best[odds[best] > 0.07]


def _smoothed(values: np.ndarray, sigma: float) -> np.ndarray:
    return cv2.GaussianBlur(values[None], (_odd(6 * sigma), 1), sigma)[0]


def _closed(values: np.ndarray, width: float) -> np.ndarray:
    """With every dip narrower than `width` filled in."""
    return cv2.morphologyEx(values[None], cv2.MORPH_CLOSE, np.ones((1, _odd(width)), np.uint8))[0]


def _highest(values: np.ndarray, reach: float) -> np.ndarray:
    return cv2.dilate(values[None], np.ones((1, _odd(2 * max(reach, 1))), np.uint8))[0]


def _odd(length: float) -> int:
    return 2 * round(length / 2) + 1
