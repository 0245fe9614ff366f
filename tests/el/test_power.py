import numpy as np
import pytest
from pvlib.pvsystem import v_from_i

from pvtriage.el.judge.findings import cell_judge
from pvtriage.el.judge.power import Assumptions, losses_pct, power_lost
from pvtriage.el.measure.measures import CellMeasures
from pvtriage.settings.inspection import Limits

WHOLLY = Assumptions(1, 1, 1)


def module(inactive, dark=np.s_[:0], box=(0, 0, 2, 2)):
    brightness = np.ones(inactive.shape)
    brightness[dark] = 0
    return [
        cell_judge(Limits())(
            CellMeasures(row + 1, column + 1, box, 0, 0, share, 0, brightness[row, column])
        )
        for (row, column), share in np.ndenumerate(inactive)
    ]


def loss_pct(cells):
    return losses_pct(cells, [WHOLLY])[0]


def pvlib_power(inactive):
    """Of six strings under three diodes, in cells of Isc 1 and Voc 1."""
    currents, active = np.linspace(0, 1, 2000)[:, None], 1 - inactive.ravel()
    carried = np.minimum(currents, active * (1 - 1e-9))
    volts = v_from_i(carried, active, active * np.exp(-23), 0.05 / active, np.inf, 1 / 23)
    volts = np.where(currents < active, volts, -30).reshape(2000, 3, -1).sum(2).clip(-0.7)
    return (currents[:, 0] * volts.sum(1)).max()


@pytest.mark.parametrize("seed", range(8))
def test_the_circuit_is_pvlibs(seed):
    rng = np.random.default_rng(seed)
    inactive = rng.uniform(0, rng.uniform(0.1, 0.7), (6, 10)) * (rng.random((6, 10)) < 0.1)
    expected = 100 * (1 - pvlib_power(inactive) / pvlib_power(0 * inactive))
    assert loss_pct(module(inactive)) == pytest.approx(expected, abs=0.5)
    assert loss_pct(module(inactive.T)) == pytest.approx(expected, abs=0.5)
    loss = power_lost(module(inactive))
    assert 0 <= loss.low <= loss.estimate < loss.high


@pytest.mark.parametrize(
    ("shape", "box", "dark", "lost"),
    [
        ((6, 10), (0, 0, 2, 2), np.s_[:0], 0),
        ((6, 20), (0, 0, 1, 2), np.s_[:0], 0),
        ((6, 10), (0, 0, 2, 2), np.s_[2, 2], 100 / 60),
        ((6, 10), (0, 0, 2, 2), np.s_[:2], 100 / 3),
        ((6, 20), (0, 0, 1, 2), np.s_[:2], 100 / 3),
        ((6, 20), (0, 0, 1, 2), np.s_[:, :10], 50),
    ],
)
def test_a_short_costs_its_voltage_and_an_open_half_its_current(shape, box, dark, lost):
    cells = module(np.zeros(shape), dark, box)
    assert loss_pct(cells) == pytest.approx(lost, abs=0.2)


def test_a_broken_half_cell_costs_less_than_a_broken_whole_one():
    whole, halves = module(np.zeros((6, 10))), module(np.zeros((6, 20)), box=(0, 0, 1, 2))
    for cells in (whole, halves):
        cells[0] = cell_judge(Limits())(cells[0].measures._replace(inactive_share=0.25))
    assert 0 < loss_pct(halves) < 0.6 * loss_pct(whole)
