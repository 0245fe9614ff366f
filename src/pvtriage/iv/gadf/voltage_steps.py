"""The sampling of the thesis's images: even steps in voltage, which wait where current is missing.

Smith Romero draws the ideal curve in even voltage steps, and a measured one as the flasher sampled
it. Even steps for both would leave nothing of a curve's shape in the image of its voltage. So the
steps are even in the voltage plus a wait for each loss of current, both as shares. The wait shrinks
toward Voc: an even leak would otherwise slow all steps alike, which no image shows.
"""

import numpy as np

from pvtriage.iv.gadf.normalize import Normalized
from pvtriage.iv.gadf.resampling import extent

_VOLTAGES = np.linspace(0, 1, 100)
_TYPICAL = np.array([_VOLTAGES, -np.expm1(14 * (_VOLTAGES - 1))])  # a fill factor of 0.75
_SCATTER = 0.02  # of Isc; so little may be missing from a sound curve
_WAIT_AT_ISC = 2  # for a loss of all current, in sweeps; it falls to 0 at Voc


def in_voltage_steps(series: Normalized) -> Normalized:
    """The same series, with each curve and its ideal as the thesis's images show them."""
    shape, ideal = series.shape.copy(), series.ideal.copy()
    for row, has_ideal in enumerate(series.has_ideal):
        sound = series.ideal[row] if has_ideal else None
        shape[row] = stepped(series.shape[row], sound)
        if has_ideal:
            ideal[row] = stepped(series.ideal[row], sound)
    return series._replace(shape=shape, ideal=ideal)


def stepped(shape: np.ndarray, ideal: np.ndarray | None = None) -> np.ndarray:
    """Both are (2, count): voltage and current along the curve, as shares of the ideal's.

    Without an ideal, a typical module's shape stands in. As in the thesis, where pyts does so, the
    result is stretched to reach 1. A low Voc still shows, as current that is missing early.
    """
    voltage, current = shape
    sound = _TYPICAL if ideal is None else ideal
    missing = np.interp(voltage, sound[0], sound[1]) - current / extent(current)
    missing = np.maximum.accumulate(missing.clip(_SCATTER))
    waits = _WAIT_AT_ISC * (1 - voltage.clip(0, 1)) * np.diff(missing, prepend=missing[0])
    way = np.maximum.accumulate(voltage + waits.cumsum())
    way = way + np.linspace(0, 1e-6, len(way))  # so that it rises strictly
    places = np.linspace(way[0], way[-1], len(way))
    return np.array([np.interp(places, way, values) / extent(values) for values in shape])
