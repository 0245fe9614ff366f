"""From a tracer's raw points to the sweep that every measurement is taken on."""

from typing import NamedTuple

import numpy as np

_BINS = 256
_ZERO = 0.01  # of the highest current
_SIGMAS_PER_MEDIAN = 1.4826  # of the absolute value of a normal variable


class Sweep(NamedTuple):
    voltage: np.ndarray
    current: np.ndarray
    noise: float  # standard deviation of the current along the plateau, in A


def clean(voltage: np.ndarray, current: np.ndarray) -> Sweep:
    """The generating part of a sweep. The result may be empty, and always:

    - is finite, with strictly rising voltages, and does not depend on the order of the points;
    - has at most 257 points, each the mean of the raw ones within 1/256 of the voltage range;
    - has no reverse bias below −2 % of that range, and no switching spike at its start;
    - ends with the first point from which no more current flows, if the sweep got that far.

    Jumps and dropouts stay in, to be found as measurement errors.
    """
    finite = np.isfinite(voltage) & np.isfinite(current)
    voltage, current = voltage[finite], current[finite]
    forward = current[voltage > 0]
    if not forward.size or forward.max() <= 0:
        return Sweep(voltage[:0], current[:0], 0.0)

    flowing = voltage[current >= _ZERO * forward.max()].max()
    beyond = voltage[voltage > flowing]
    end = beyond.min() if beyond.size else flowing
    inside = (voltage >= -0.02 * end) & (voltage <= end)
    voltage, current = _without_transient(*_binned(voltage[inside], current[inside], end))
    voltage, current = _without_tail(voltage, current)
    plateau = np.searchsorted(voltage, 0.7 * voltage[-1])
    noise = scatter(voltage[:plateau], current[:plateau])
    if plateau < 20:  # among so few points, the corners of steps may be the majority
        noise = min(noise, scatter(voltage, current))
    if noise < 1e-9 * forward.max():  # a coarse converter, whose readings climb down stairs
        noise = resolution(forward) / 12**0.5
    return Sweep(voltage, current, noise)


def scatter(voltage: np.ndarray, current: np.ndarray) -> float:
    """The noise of the current, from how far each point lies off the line of its neighbours.

    The median keeps steps, jumps and the knee out of it.
    """
    if voltage.size < 5:
        return 0.0
    share = (voltage[1:-1] - voltage[:-2]) / (voltage[2:] - voltage[:-2])
    residual = current[1:-1] - current[:-2] - share * (current[2:] - current[:-2])
    return _SIGMAS_PER_MEDIAN * median(np.abs(residual)) / 1.5**0.5


def median(values: np.ndarray) -> float:
    """The median. The checks of `np.median` cost ten times as much as sorting so few values."""
    ordered = np.sort(values)
    return float(ordered[(values.size - 1) // 2] + ordered[values.size // 2]) / 2


def resolution(current: np.ndarray) -> float:
    """The unit that all readings are multiples of, or 0."""
    gaps = np.diff(np.unique(current))
    if gaps.size < 5:
        return 0.0
    units = gaps / gaps.min()
    return float(gaps.min()) if np.abs(units - units.round()).max() < 0.1 else 0.0


def _binned(voltage: np.ndarray, current: np.ndarray, end: float) -> tuple[np.ndarray, np.ndarray]:
    start = min(voltage.min(), 0.0)
    bins = ((voltage - start) / (end - start) * _BINS + 0.5).astype(np.intp)
    counts = np.bincount(bins)
    used = counts > 0
    counts = counts[used]
    return np.bincount(bins, voltage)[used] / counts, np.bincount(bins, current)[used] / counts


def _without_tail(voltage: np.ndarray, current: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Past Voc a tracer that cannot sink current reads noise, which may look like current."""
    top = current.max()
    strong = np.flatnonzero(current > 0.1 * top).max(initial=0)
    dead = np.flatnonzero(current[strong:] <= _ZERO * top)
    count = strong + dead[0] + 1 if dead.size else current.size
    return voltage[:count], current[:count]


def _without_transient(voltage: np.ndarray, current: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if voltage.size < 5:
        return voltage, current
    early = min(int(np.searchsorted(voltage, 0.02 * voltage[-1])), voltage.size - 3)
    level = median(current[early : early + 3])
    stray = np.flatnonzero((current[:early] < 0.75 * level) | (current[:early] > 1.1 * level))
    first = stray[-1] + 1 if stray.size else 0
    return voltage[first:], current[first:]
