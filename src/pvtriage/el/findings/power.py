"""The power that a module has lost, from its cells' measures and the laws of its circuit.

Currents and voltages are shares of a sound cell's Isc and Voc.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pvtriage.el.findings.measures import CellMeasures
from pvtriage.el.grid.layouts import CUT_ELONGATION
from pvtriage.settings.inspection import Limits

_STEEPNESS = 23  # a cell's Voc over its diode's thermal voltage
_RESISTANCE = 0.05  # with which a sound cell has a fill factor of 0.79
_BYPASS = -0.7
_VOLTAGES = np.r_[-30, np.linspace(0, 0.6, 7), np.linspace(0.62, 1.1, 97)]
_CURRENTS = np.linspace(0, 1, 401)
_SCATTER = 1.5  # points of power that no photograph shows
_MOSTLY = 0.85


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


def power_lost(cells: Sequence[CellMeasures], limits: Limits) -> Loss:
    likely, mild, severe = (loss_pct(cells, limits, each) for each in (LIKELY, _MILD, _SEVERE))
    return Loss(likely, max(mild - _SCATTER, 0), min(severe + _SCATTER, 100))


def added_resistance(light: np.ndarray, uneven: np.ndarray, black: float) -> float:
    """An area that gives the share s of its light carries s of its current, ln(1/s) thermal
    voltages below the rest. In the sun, all of its current must take that path."""
    share = ((light[uneven] - black) / (1 - black)).clip(0.15, 1)
    return float(np.sum(-np.log(share) / share)) / light.size / _STEEPNESS


def loss_pct(cells: Sequence[CellMeasures], limits: Limits, assumed: Assumptions) -> float:
    curves = np.array([_cell_curve(cell, limits, assumed) for cell in cells])
    dark = np.array([cell.relative_brightness < limits.min_brightness for cell in cells])
    voltage = sum(
        _in_parallel([curves[half].sum(0) for half in halves], [dark[half] for half in halves])
        for halves in _substrings(cells)
    )
    sound = len(cells) / len(_substrings(cells)[0]) * _curve(1, 0, 0)
    return max(100 * float(1 - (_CURRENTS * voltage).max() / (_CURRENTS * sound).max()), 0)


def _cell_curve(cell: CellMeasures, limits: Limits, assumed: Assumptions) -> np.ndarray:
    findings = cell.findings(limits)
    if "dark" in findings:  # the test current passed it and made no light: a short circuit
        return np.zeros_like(_CURRENTS)
    active = max(1 - assumed.cut_off * cell.inactive_share, 0.01)
    missing = 1 - cell.relative_brightness / (1 - cell.inactive_share) if "dim" in findings else 0
    return _curve(active, assumed.resistance * cell.resistance, assumed.test_current * missing)


def _curve(active: float, resistance: float, shunt: float) -> np.ndarray:
    """A cell's voltage at each of the currents."""
    currents = active * (1 - np.exp(_STEEPNESS * (_VOLTAGES - 1))) - (shunt + 1e-6) * _VOLTAGES
    junction = np.interp(_CURRENTS, currents[::-1], _VOLTAGES[::-1])
    return junction - (_RESISTANCE / active + resistance) * _CURRENTS


def _in_parallel(voltages: list[np.ndarray], dark: list[np.ndarray]) -> np.ndarray:
    """The halves of a substring under their bypass diode. If only one is dark, it is open."""
    lit = [each for each, cells in zip(voltages, dark, strict=True) if cells.mean() < _MOSTLY]
    if len(voltages) == 1 or not lit:
        return voltages[0].clip(_BYPASS)
    levels = np.sort(np.concatenate(lit))
    currents = np.sum([np.interp(levels, each[::-1], _CURRENTS[::-1]) for each in lit], axis=0)
    joint = np.interp(_CURRENTS, currents[::-1] / len(voltages), levels[::-1], right=_BYPASS)
    return joint.clip(_BYPASS)


def _substrings(cells: Sequence[CellMeasures]) -> list[list[np.ndarray]]:
    """The cells' indices. A diode spans two strings, and a module of cut cells has two halves."""
    indices = np.arange(len(cells)).reshape(cells[-1].row, -1)
    left, top, right, bottom = cells[0].box
    width, height = right - left, bottom - top
    cut = max(width / height, height / width) > CUT_ELONGATION
    strings = indices.T if (width > height if cut else len(indices) > len(indices.T)) else indices
    halves = 2 if cut and strings.shape[1] >= 16 and strings.shape[1] % 2 == 0 else 1
    pairs = np.array_split(strings, max(len(strings) // 2, 1))
    return [[half.ravel() for half in np.split(pair, halves, axis=1)] for pair in pairs]
