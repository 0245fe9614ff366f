"""What a diagnosis measures: key points, slopes, the curve at STC and repeatability."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pvlib import pvsystem
from pvlib.ivtools.utils import astm_e1036

from pvtriage.datasets.iv.published import read_sandia
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.diagnosis.repeatability import repeatability
from pvtriage.settings.diagnosis import DiagnosisSettings


def one(curve, **settings):
    return next(diagnose([curve], DiagnosisSettings(**settings)))


def main_points(points):
    return [points.isc, points.voc, points.pmp]


def solved(diode):
    return [pvsystem.singlediode(*diode)[name] for name in ("i_sc", "v_oc", "p_mp")]


@pytest.mark.parametrize(("points", "tolerance"), [(25, 3e-3), (150, 1e-3), (20_000, 1e-3)])
def test_key_points_agree_with_the_exact_ones(sound_curve, pvlib_diode, points, tolerance):
    measured = one(sound_curve(800, 45, points)).measured
    exact = pvsystem.singlediode(*pvlib_diode(800, 45))
    assert_allclose(main_points(measured), solved(pvlib_diode(800, 45)), rtol=tolerance)
    assert_allclose([measured.imp, measured.vmp], [exact["i_mp"], exact["v_mp"]], 2 * tolerance)
    fill_factor = exact["p_mp"] / exact["i_sc"] / exact["v_oc"]
    assert measured.fill_factor == pytest.approx(fill_factor, rel=tolerance)
    assert measured.extrapolated == ()


def test_key_points_hold_under_noise(sound_curve, pvlib_diode):
    curve, rng = sound_curve(points=300), np.random.default_rng(0)
    noisy = [replace(curve, current=rng.normal(curve.current, 0.04)) for _ in range(30)]
    for found in diagnose(noisy):
        assert_allclose(main_points(found.measured), solved(pvlib_diode()), rtol=0.006)


def test_missing_ends_are_extrapolated_and_marked(sound_curve, pvlib_diode):
    curve = sound_curve()
    kept = (curve.voltage > 5) & (curve.current > 2)
    measured = one(
        replace(curve, voltage=curve.voltage[kept], current=curve.current[kept])
    ).measured
    assert_allclose(main_points(measured), solved(pvlib_diode()), rtol=3e-3)
    assert measured.extrapolated == ("isc", "voc", "fill_factor")


@pytest.mark.parametrize("floor", [0.0, -np.inf], ids=["reads zero", "sinks current"])
def test_a_sweep_past_both_axes_gives_the_same_points(sound_curve, pvlib_diode, floor):
    voltage = np.linspace(-3, 42, 200)
    current = np.maximum(pvsystem.i_from_v(voltage, *pvlib_diode()), floor)
    measured = one(replace(sound_curve(), voltage=voltage, current=current)).measured
    assert_allclose(main_points(measured), solved(pvlib_diode()), rtol=2e-3)


def test_slopes_at_both_ends_are_those_of_the_equation(sound_curve, pvlib_diode):
    light, _, series, shunt, thermal = pvlib_diode()
    found = one(sound_curve())
    assert found.resistance_at_isc == pytest.approx(shunt + series, rel=0.1)
    assert found.resistance_at_voc == pytest.approx(series + thermal / light, rel=0.05)


@pytest.mark.filterwarnings("ignore")
def test_key_points_agree_with_astm_e1036_on_measured_curves(shared_data):
    curves = read_sandia(shared_data / "iv", "development")[::40]
    for found in diagnose(curves):
        peer = astm_e1036(found.curve.voltage, found.curve.current)
        assert_allclose(main_points(found.measured), [peer["isc"], peer["voc"], peer["pmp"]], 0.005)


@pytest.mark.parametrize(("irradiance", "temperature"), [(400, 15), (800, 50), (1150, 68)])
def test_correction_lands_on_pvlibs_curve_at_stc(sound_curve, pvlib_diode, irradiance, temperature):
    corrected = one(sound_curve(irradiance, temperature)).corrected
    assert_allclose(main_points(corrected.points), solved(pvlib_diode()), rtol=0.012)
    plateau = corrected.voltage < 30
    expected = pvsystem.i_from_v(corrected.voltage[plateau], *pvlib_diode())
    assert_allclose(corrected.current[plateau], expected, rtol=0.02)


def test_correction_leaves_a_curve_at_stc_alone(shaded_curve):
    found = one(shaded_curve(1, 1, 0.5))
    assert_allclose(main_points(found.corrected.points), main_points(found.measured), rtol=1e-6)


def test_correction_keeps_a_lost_substring_and_an_added_resistance(sound_curve, pvlib_diode):
    field = sound_curve(700, 55)
    short = one(replace(field, voltage=field.voltage * 2 / 3)).corrected.points
    assert short.pmp == pytest.approx(solved(pvlib_diode())[2] * 2 / 3, rel=0.012)
    resistive = one(replace(field, voltage=field.voltage - 0.8 * field.current)).corrected.points
    light, dark, series, *others = pvlib_diode()
    assert resistive.pmp == pytest.approx(solved((light, dark, series + 0.8, *others))[2], rel=0.02)


def test_cable_resistance_is_taken_out_before_judging(sound_curve, pvlib_diode):
    curve = sound_curve()
    at_tracer = replace(curve, voltage=curve.voltage - 0.8 * curve.current)
    assert one(at_tracer).conditions["F4"] == "yes"
    found = one(at_tracer, cable_resistance=0.8)
    assert found.verdict == "sound"
    assert_allclose(main_points(found.measured), solved(pvlib_diode()), rtol=1e-3)


def test_repeatability_compares_isc_at_equal_light(sound_curve):
    steady = [replace(sound_curve(light, 40), serial="a") for light in (600, 800, 1000)]
    curve = replace(sound_curve(), serial="b")
    drifting = [curve, replace(curve, current=0.96 * curve.current)]
    dead = replace(curve, serial="a", current=0 * curve.current)
    a, b = repeatability(diagnose([*steady, dead, *drifting, replace(curve, serial="once")]))
    assert (a.serial, a.sweeps, a.repeatable) == ("a", 3, True)
    assert (b.serial, b.repeatable) == ("b", False)
    assert b.isc_spread_pct == pytest.approx(100 * 0.04 / 0.98, abs=0.01)
