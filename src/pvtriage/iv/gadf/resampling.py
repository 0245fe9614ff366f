"""Turning a sweep of any length into a series of a fixed one."""

import numpy as np

_PATH_POINTS = 50


def along_curve(voltage: np.ndarray, current: np.ndarray, count: int) -> np.ndarray:
    """Voltage and current, shape (2, count), in even steps from short to open circuit.

    Steps are even in V/Vmax − I/Imax, which grows all along a curve, on plateaus and cliffs
    alike. So the tracer's order and spacing drop out, and noise adds no length.
    """
    way = voltage / extent(voltage) - current / extent(current)
    points = np.array([way, voltage, current])[:, np.argsort(way, kind="stable")]
    if (group := len(way) // (2 * count)) > 1:  # average what would be skipped
        points = _group_means(points, group)
    way, voltage, current = points
    places = np.linspace(_entry(way, voltage), _entry(way[::-1], current[::-1]), count)
    return np.array([np.interp(places, way, voltage), np.interp(places, way, current)])


def _entry(way: np.ndarray, values: np.ndarray) -> float:
    """Where `values` first turn positive, which leaves out what lies beyond an axis."""
    first = int(np.argmax(values > 0))
    if first == 0:
        return way[0]
    return float(np.interp(0, values[first - 1 : first + 1], way[first - 1 : first + 1]))


def in_sweep_order(voltage: np.ndarray, current: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The points in the tracer's order, reversed if it swept from open to short circuit."""
    way = voltage / extent(voltage) - current / extent(current)
    half = len(way) // 2
    if half and way[:half].sum() > way[-half:].sum():
        return voltage[::-1], current[::-1]
    return voltage, current


def along_sweep(voltage: np.ndarray, current: np.ndarray, count: int) -> np.ndarray:
    """The voltage in even steps along the path that the tracer took, detours and all."""
    points = np.array([voltage, current])
    if (group := len(voltage) // _PATH_POINTS) > 1:  # or noise would make up most of the path
        points = _group_means(points, group)
    steps = np.abs(points[:, 1:] - points[:, :-1])
    lengths = steps[0] / extent(voltage) + steps[1] / extent(current)
    path = np.concatenate([[0], lengths.cumsum()])
    return np.interp(np.linspace(0, path[-1], count), path, points[0])


def _group_means(points: np.ndarray, group: int) -> np.ndarray:
    """The mean of each `group` of columns, between the first column and the last."""
    whole = points[:, : points.shape[1] // group * group]
    means = whole.reshape(len(points), -1, group).sum(axis=2) / group
    return np.hstack([points[:, :1], means, points[:, -1:]])


def extent(values: np.ndarray) -> float:
    """The largest value, as a scale: positive even for a sweep of nothing."""
    return max(values.max(), -values.min() / 2, 1e-12)
