"""The power that a module has lost, from its cells' measures and the laws of its circuit.

Currents and voltages are shares of a sound cell's Isc and Voc.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from pvtriage.el.grid.layouts import CUT_ELONGATION
from pvtriage.el.judge.findings import JudgedCell
from pvtriage.el.measure.measures import STEEPNESS

_RESISTANCE = 0.05  # with which a sound cell has a fill factor of 0.79
_BYPASS = -0.7
_VOLTAGES = np.r_[-30, np.linspace(0, 0.6, 7), np.linspace(0.62, 1.1, 97)]
_LIT = 1 - np.exp(STEEPNESS * (_VOLTAGES - 1))  # the current of a sound junction
_CURRENTS = np.linspace(0, 1, 401)
_SCATTER = 1.5  # points of power that no photograph shows
_MOSTLY = 0.85
_USUAL_ISC = 6.0  # A: at the low end, for modules of crystalline cells
_LOW_CURRENT = 0.4  # of Isc


class Assumptions(NamedTuple):
    cut_off: float  # the share of an inactive area's current that is lost
    resistance: float  # times what the picture suggests
    test_current: float  # a dim cell's shunt took its missing light from this current


# The first constant is the only fitted one: `python -m benchmarks.el_ucf` gives it.
LIKELY = Assumptions(0.93, 1, 0.5)
_MILD, _SEVERE = Assumptions(0.7, 0.3, 0.1), Assumptions(1.1, 3, 1)


class Loss(NamedTuple):
    estimate: float  # per cent of the power with sound cells
    low: float
    high: float


class _Kind(NamedTuple):
    """All of a cell that bears on its curve. Most cells of a module are of one kind."""

    inactive: float = 0.0
    resistance: float = 0.0
    missing_light: float = 0.0
    dark: bool = False


def is_low_current(test_current: float | None, isc: float | None) -> bool:
    """Shunts that cost no power in the sun then take much of the light, so no loss can be told."""
    return test_current is not None and test_current < _LOW_CURRENT * (isc or _USUAL_ISC)


def power_lost(cells: Sequence[JudgedCell]) -> Loss:
    likely, mild, severe = losses_pct(cells, (LIKELY, _MILD, _SEVERE))
    return Loss(likely, max(mild - _SCATTER, 0), min(severe + _SCATTER, 100))


def losses_pct(cells: Sequence[JudgedCell], assumptions: Sequence[Assumptions]) -> list[float]:
    kinds = list(map(_kind, cells))
    substrings = [
        [Counter(kinds[at] for at in half) for half in each] for each in _substrings(cells)
    ]
    sound = len(cells) / len(substrings[0]) * (_CURRENTS * _curve(_Kind(), LIKELY)).max()
    voltages = (sum(_in_parallel(each, assumed) for each in substrings) for assumed in assumptions)
    return [max(100 * float(1 - (_CURRENTS * each).max() / sound), 0) for each in voltages]


def _kind(cell: JudgedCell) -> _Kind:
    if "dark" in cell.findings:
        return _Kind(dark=True)
    measures = cell.measures
    missing = 1 - measures.active_brightness if "dim" in cell.findings else 0.0
    return _Kind(measures.inactive_share, measures.resistance, missing)


@lru_cache(maxsize=256)
def _curve(kind: _Kind, assumed: Assumptions) -> np.ndarray:
    """A cell's voltage at each of the currents."""
    if kind.dark:  # the test current passed it and made no light: a short circuit
        return np.zeros_like(_CURRENTS)
    active = max(1 - assumed.cut_off * kind.inactive, 0.01)
    currents = active * _LIT - (assumed.test_current * kind.missing_light + 1e-6) * _VOLTAGES
    junction = np.interp(_CURRENTS, currents[::-1], _VOLTAGES[::-1])
    return junction - (_RESISTANCE / active + assumed.resistance * kind.resistance) * _CURRENTS


def _in_parallel(halves: list[Counter[_Kind]], assumed: Assumptions) -> np.ndarray:
    """The halves of a substring under their bypass diode. If only one is dark, it is open."""
    voltages = [
        np.dot(list(half.values()), [_curve(kind, assumed) for kind in half]) for half in halves
    ]
    is_lit = (half[_Kind(dark=True)] < _MOSTLY * half.total() for half in halves)
    lit = list(compress(voltages, is_lit))
    if len(voltages) == 1 or not lit:
        return voltages[0].clip(_BYPASS)
    levels = np.sort(np.concatenate(lit))
    currents = np.sum([np.interp(levels, each[::-1], _CURRENTS[::-1]) for each in lit], axis=0)
    joint = np.interp(_CURRENTS, currents[::-1] / len(voltages), levels[::-1], right=_BYPASS)
    return joint.clip(_BYPASS)


def _substrings(cells: Sequence[JudgedCell]) -> list[list[list[int]]]:
    left, top, right, bottom = cells[0].measures.box
    return _wiring(*cells[-1].measures[:2], right - left, bottom - top)


@lru_cache(maxsize=256)
def _wiring(rows: int, columns: int, width: int, height: int) -> list[list[list[int]]]:
    """The cells' indices. A diode spans two strings, and a module of cut cells has two halves."""
    indices = np.arange(rows * columns).reshape(rows, columns)
    cut = max(width / height, height / width) > CUT_ELONGATION
    strings = indices.T if (width > height if cut else len(indices) > len(indices.T)) else indices
    halves = 2 if cut and strings.shape[1] >= 16 and strings.shape[1] % 2 == 0 else 1
    pairs = np.array_split(strings, max(len(strings) // 2, 1))
    return [[half.ravel().tolist() for half in np.split(pair, halves, axis=1)] for pair in pairs]
