"""The verdict accounts for the power, whatever the eight conditions say."""

from dataclasses import replace

import numpy as np
import pytest
from pvlib import pvsystem

from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.diagnosis.findings import Key, Message
from pvtriage.iv.diagnosis.store import from_line, to_line
from pvtriage.report.iv.records import describe
from pvtriage.settings.diagnosis import DiagnosisSettings


def one(curve, **options):
    return next(diagnose([curve], DiagnosisSettings(**options)))


def scaled(curve, voltage=1.0, current=1.0, **facts):
    return replace(curve, voltage=voltage * curve.voltage, current=current * curve.current, **facts)


def rated(curve, **fields):
    return replace(curve, datasheet=curve.datasheet.model_copy(update=fields))


def notes(found):
    return {note.key for note in found.notes}


def pmp(curve):
    return (curve.voltage * curve.current).max()


def test_many_small_losses_are_faulty_and_split_up(sound_curve):
    sound = sound_curve(900, 50)
    worn = scaled(sound, 0.92, 0.92)
    worn = replace(worn, current=worn.current - worn.voltage / 120)
    found = one(worn)
    assert (found.verdict, set(found.conditions.values())) == ("faulty", {"no"})
    told = describe(found)
    assert told["performance_factor"] == pytest.approx(pmp(worn) / pmp(sound), abs=0.01)
    parts = [told[f"{name}_lost_pct"] for name in ("current", "voltage", "fill_factor")]
    assert sum(parts) == pytest.approx(100 * (1 - told["performance_factor"]), abs=0.01)
    assert parts == pytest.approx([7.6, 7.7, 2.5], abs=0.8)
    assert "of the expected power is missing" in told["summary"]
    assert describe(from_line(to_line(found))) == told


@pytest.mark.parametrize(
    ("options", "verdict"),
    [
        ({}, "faulty"),
        ({"max_loss": 15}, "no fault found"),
        ({"max_loss": 20}, "sound"),
        ({"irradiance_accuracy": 8}, "no fault found"),
        ({"temperature_accuracy": 20}, "no fault found"),
        ({"age": 20}, "sound"),
        ({"age": 10, "degradation": 1}, "sound"),
        ({"age": 10, "tolerance": 5}, "sound"),
    ],
)
def test_what_is_allowed_for_a_loss_of_15_percent(sound_curve, options, verdict):
    found = one(scaled(sound_curve(), 0.92, 0.92), **options)
    assert found.verdict == verdict
    assert describe(found)["summary"]


def test_age_and_the_nameplates_tolerance_also_allow_for_current(sound_curve):
    old = scaled(sound_curve(), current=0.86)
    assert one(old).conditions["F2"] == "yes"
    found = one(rated(old, tolerance_pct=3), age=20)
    assert found.verdict == "sound"
    assert found.performance.expected == pytest.approx(pmp(sound_curve()) * 0.97 * 0.9, rel=0.001)


def test_the_range_holds_the_truth_while_the_sensors_keep_their_accuracy(sound_curve):
    rng, inside = np.random.default_rng(0), []
    for _ in range(150):
        light, heat, kept = rng.uniform(300, 1100), rng.uniform(15, 60), rng.uniform(0.8, 1)
        read = {"irradiance": light * rng.normal(1, 0.01), "temperature": rng.normal(heat, 1)}
        found = one(scaled(sound_curve(light, heat, 60), kept**0.5, kept**0.5, **read))
        inside.append(found.performance.low <= kept <= found.performance.high)
        assert kept > 0.89 or found.verdict != "sound"
        assert kept < 0.91 or found.verdict != "faulty"
    assert np.mean(inside) >= 0.9


def test_weak_light_excuses_current_but_not_the_fill_factor(sound_curve):
    curve = sound_curve(450, 30)
    assert one(curve).verdict == "sound"
    found = one(scaled(curve, current=0.82))
    assert (found.verdict, found.reasons["F2"].key) == ("no fault found", Key.LIGHT_MAY_EXPLAIN)
    assert "too low for acceptance" in str(describe(found)["notes"])
    assert one(replace(curve, current=curve.current - curve.voltage / 35)).shortfalls


def test_unknown_heat_excuses_only_the_voltage_that_is_lacking(sound_curve):
    assert not one(replace(sound_curve(900, 65), temperature=None)).shortfalls
    assert one(scaled(sound_curve(900, 25), current=0.8, temperature=None)).shortfalls


def test_light_on_the_rear_raises_the_expectation(sound_curve):
    both_sides = replace(sound_curve(960, 40), irradiance=800, rear_irradiance=200)
    found = one(rated(both_sides, bifaciality=0.8))
    assert found.performance.factor == pytest.approx(1, abs=0.01)
    assert Key.POWER_ABOVE_EXPECTED in notes(one(rated(both_sides, bifaciality=0)))
    assert Key.NO_REAR_LIGHT in notes(one(rated(sound_curve(800), bifaciality=0.8)))


def test_parallel_strings_and_an_open_one(sound_curve):
    two = scaled(sound_curve(900, 50), 20, 2, modules_in_string=20)
    assert one(two, strings_in_parallel=2).verdict == "sound"
    (finding,) = one(replace(two, strings_in_parallel=3), strings_in_parallel=2).findings
    assert finding.cause == Message(Key.STRINGS_OPEN, {"lost": 1, "total": 3})
    one_of_twelve = one(scaled(two, current=5.5, strings_in_parallel=12))
    assert one_of_twelve.reasons["F2"].key == Key.STRINGS_MAY_BE_OPEN


@pytest.mark.parametrize(
    ("modules", "reason"),
    [(25, Key.MODULES_MAY_BE_MISSING), (27, Key.MODULES_EXTRA), (40, Key.MODULES_EXTRA)],
)
def test_a_long_string_with_a_module_more_or_less_is_not_sound(sound_curve, modules, reason):
    found = one(scaled(sound_curve(900, 50), modules, modules_in_string=26))
    assert (found.verdict, found.reasons["F1"].key) == ("no fault found", reason)
    assert found.reasons["F1"].values.get("found", modules) == modules


def test_the_cables_own_resistance_goes_before_the_settings(sound_curve):
    curve = sound_curve()
    far = replace(curve, voltage=curve.voltage - 0.8 * curve.current, cable_resistance=0.8)
    found = one(far, cable_resistance=0.1)
    assert (found.verdict, found.measured.pmp) == ("sound", pytest.approx(pmp(curve), rel=0.001))


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        ({"half_cut": True}, Key.HALF_DISCONNECTED),
        ({"cells": 120}, Key.HALF_DISCONNECTED),
        ({"cells": 120, "thin_film": True}, Key.CURRENT_LOST),
        ({}, Key.CURRENT_LOST),
    ],
)
def test_only_a_half_cut_module_has_an_open_half(sound_curve, build, cause):
    (finding,) = one(rated(scaled(sound_curve(), current=0.5), **build)).findings
    assert finding.cause.key == cause


def test_thin_film_is_told_of_no_bypass_diode(sound_curve, shaded_curve):
    for curve in (scaled(sound_curve(), 2 / 3), shaded_curve(1, 1, 0.5)):
        assert "diode" in str(describe(one(curve))["findings"])
        told = describe(one(rated(curve, thin_film=True)))
        assert told["findings"]
        assert "diode" not in str(told)


@pytest.mark.parametrize("down_first", [False, True])
def test_a_sweep_too_fast_for_the_capacitance_is_a_note(sound_curve, pvlib_diode, down_first):
    sound, (light, dark, series, shunt, thermal) = sound_curve(), pvlib_diode()
    # The diffusion capacitance grows with the diode's current, so charging it is like more of that.
    up, down = (
        pvsystem.i_from_v(sound.voltage * 1.02, light, dark * more, series, shunt, thermal)
        for more in (1.4, 0.6)
    )
    order = slice(None, None, -1) if down_first else slice(None)
    voltage = 1.02 * np.r_[sound.voltage[order], sound.voltage[order][::-1]]
    current = np.r_[down[::-1], up] if down_first else np.r_[up, down[::-1]]
    found = one(replace(sound, voltage=voltage, current=current))
    assert (found.verdict, notes(found)) == ("sound", {Key.SWEEP_TOO_FAST})
    assert found.measured.pmp == pytest.approx(pmp(sound), rel=0.01)


def test_a_voltage_that_overshoots_the_settled_voc_is_scaled_back(sound_curve):
    sound = sound_curve(points=60)
    found = one(replace(sound, voltage=np.r_[1.04 * sound.voltage[:-1], sound.voltage[-1]]))
    assert (found.verdict, notes(found)) == ("sound", {Key.VOLTAGE_OVERSHOOTS})
    expected = sound.voltage[-1], pmp(sound)
    assert (found.measured.voc, found.measured.pmp) == pytest.approx(expected, rel=0.003)


def test_sound_says_the_figure_and_the_allowance(sound_curve):
    summary = describe(one(scaled(sound_curve(), 0.96, 0.96), max_loss=12.5))["summary"]
    assert "gives 92 % of the expected power, where a loss of 12.5 % is allowed" in summary


def test_far_more_power_than_expected_is_not_sound(sound_curve):
    told = describe(one(replace(sound_curve(732, 45), irradiance=600)))
    assert told["verdict"] == "no fault found"
    assert "the irradiance sensor or the datasheet is wrong" in told["summary"]
    assert one(replace(sound_curve(840, 45), irradiance=800)).verdict == "sound"
