"""Peaks of a short series, as scipy.signal defines them. That module takes too long to import."""

from typing import NamedTuple

import numpy as np


class Peak(NamedTuple):
    at: int
    prominence: float  # over the higher of the valleys that part it from higher ground


def find_peaks(values: np.ndarray, least_prominence: float) -> list[Peak]:
    """The peaks, from left to right. A level top counts once, in its middle."""
    changes = np.flatnonzero(values[1:] != values[:-1])
    rises = values[changes + 1] > values[changes]
    tops = np.flatnonzero(rises[:-1] & ~rises[1:])
    places = (changes[tops] + 1 + changes[tops + 1]) // 2
    # No valley lies deeper than the lowest value on its side, which rules out most ripples at once.
    floors = np.maximum(np.minimum.accumulate(values), np.minimum.accumulate(values[::-1])[::-1])
    places = places[values[places] - floors[places] >= least_prominence]
    peaks = (Peak(at, _prominence(values, at)) for at in places.tolist())
    return [peak for peak in peaks if peak.prominence >= least_prominence]


def flanks(values: np.ndarray, peak: Peak, depth: float) -> tuple[int, int]:
    """The nearest places on either side that lie that share of its prominence below the peak."""
    is_low = values <= values[peak.at] - depth * peak.prominence
    return peak.at - int(is_low[peak.at :: -1].argmax()), peak.at + int(is_low[peak.at :].argmax())


def _prominence(values: np.ndarray, at: int) -> float:
    valleys = (
        side[: (side > side[0]).argmax() or None].min() for side in (values[at::-1], values[at:])
    )
    return float(values[at] - max(valleys))
