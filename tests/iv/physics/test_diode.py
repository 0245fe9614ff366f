import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pvlib import pvsystem
from scipy import constants

from pvtriage.iv.physics.diode import Diode, current_at, rated_points, voltage_at

MODULE = Diode(9.0, 1e-10, 0.3, 400.0, 1.6)


@pytest.fixture(scope="module")
def diodes(cec_modules):
    names = ["I_L_ref", "I_o_ref", "R_s", "R_sh_ref", "a_ref"]
    return Diode(*cec_modules.sample(300, random_state=0)[names].to_numpy(float).T)


def residual(voltage, current, diode):
    light, dark, series, shunt, thermal = diode
    junction = voltage + current * series
    return light - dark * np.expm1(junction / thermal) - junction / shunt - current


def test_currents_agree_with_pvlib_from_reverse_bias_to_beyond_voc(diodes):
    voltage = np.linspace(-0.2, 1.1, 40)[:, None] * pvsystem.v_from_i(0, *diodes)
    error = current_at(voltage, diodes) - pvsystem.i_from_v(voltage, *diodes)
    assert np.abs(error / diodes.photocurrent).max() < 1e-9


def test_voltage_undoes_current(diodes):
    current = np.linspace(-0.5, 1.2, 40)[:, None] * diodes.photocurrent
    assert_allclose(current_at(voltage_at(current, diodes), diodes), current, atol=1e-9)


def test_rated_points_agree_with_pvlib(diodes):
    expected = pvsystem.singlediode(*diodes, method="newton")
    assert_allclose(rated_points(diodes), expected[["i_sc", "v_oc", "i_mp", "v_mp"]].T, rtol=1e-7)


@pytest.mark.parametrize("case", ["case1", "case2"])
def test_agrees_with_the_ivcurves_oracle(shared_data, case):
    folder = shared_data / "iv" / "ivcurves"
    curves = json.loads((folder / f"{case}.json").read_text())["IV Curves"]
    parameters = pd.read_csv(folder / f"{case}.csv", index_col="Index")
    assert len(curves) == 32
    for curve in curves:
        *four, ideality, cells = parameters.loc[curve["Index"]]
        thermal = ideality * cells * constants.k * float(curve["Temperature"]) / constants.e
        diode = Diode(*four, thermal)
        voltage, current = (np.array(curve[name], float) for name in ("Voltages", "Currents"))
        assert np.abs(current_at(voltage, diode) - current).max() < 1e-9 * float(curve["i_sc"])
        expected = [float(curve[name]) for name in ("i_sc", "v_oc", "i_mp", "v_mp")]
        assert_allclose(rated_points(diode), expected, rtol=1e-9)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("series", [0.0, 1e-12, 0.3, 50.0])
@pytest.mark.parametrize("shunt", [0.5, 400.0, 1e12, np.inf])
def test_solves_the_equation_at_the_limits_of_both_resistances(series, shunt):
    diode = MODULE._replace(series_resistance=series, shunt_resistance=shunt)
    voltage, current = np.linspace(-5, 42, 50), np.linspace(-2, 8.9, 50)
    assert np.abs(residual(voltage, current_at(voltage, diode), diode)).max() < 1e-9
    assert np.abs(residual(voltage_at(current, diode), current, diode)).max() < 1e-9


@pytest.mark.filterwarnings("error")
def test_does_not_overflow_where_the_textbook_form_does():
    voltage = np.array([2e3, 1e4, 1e5])  # exp(V / a) is beyond any float
    assert_allclose(voltage_at(current_at(voltage, MODULE), MODULE), voltage, rtol=1e-9)


def test_no_voltage_drives_more_than_the_photocurrent_without_a_shunt():
    assert voltage_at(9.5, MODULE._replace(shunt_resistance=np.inf)) == -np.inf


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(3))
def test_any_diode_has_a_falling_concave_curve_that_solves_the_equation(seed):
    """From one small cell to a long string, over many decades of each parameter."""
    rng, count = np.random.default_rng(seed), 2000
    light, thermal = 10 ** rng.uniform([[-3], [-1.7]], [[1.5], [2]], (2, count))
    sharpness = rng.uniform(5, 200, count)
    ohms = sharpness * thermal / light
    series = ohms * 10 ** rng.uniform(-8, 0.5, count) * (rng.random(count) > 0.1)
    shunt = np.where(rng.random(count) < 0.1, np.inf, ohms * 10 ** rng.uniform(-0.5, 10, count))
    diode = Diode(light, light * np.exp(-sharpness), series, shunt, thermal)
    voltage = np.linspace(-0.2, 1, 30)[:, None] * voltage_at(0.0, diode)
    current = current_at(voltage, diode)
    assert np.abs(residual(voltage, current, diode) / light).max() < 1e-9
    assert np.abs(current[-1] / light).max() < 1e-9
    for order in (1, 2):
        assert (np.diff(current / light, order, axis=0) < 1e-12).all()
