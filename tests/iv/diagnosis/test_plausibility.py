"""A bad measurement is not a bad module."""

from dataclasses import replace

import numpy as np
import pytest

from pvtriage import DiagnosisSettings, describe, diagnose
from pvtriage.datasets.iv.injection import MISHAPS, mismeasure
from pvtriage.iv.diagnosis.findings import Key
from pvtriage.iv.diagnosis.store import from_line, to_line

CAUSES = {
    "clipped_voltage": Key.CHANNEL_CLIPPED,
    "clipped_current": Key.CHANNEL_CLIPPED,
    "power_limit": Key.LOAD_LIMITED,
    "two_passes": Key.PASSES_MERGED,
    "fading_light": Key.UNSTEADY_LIGHT,
}


def one(curve, **settings):
    return next(diagnose(curve, DiagnosisSettings(**settings)))


def lit_by(curve, share):
    """With that share of its light at each point, and a sensor that says so."""
    return replace(curve, current=curve.current * share, point_irradiance=curve.irradiance * share)


@pytest.mark.parametrize("kind", MISHAPS)
@pytest.mark.parametrize("backwards", [False, True])
def test_a_mishap_is_named_and_blames_no_module(sound_curve, kind, backwards):
    rng, causes = np.random.default_rng(0), []
    for _ in range(20):
        curve = sound_curve(rng.uniform(400, 1100), rng.uniform(10, 65), rng.integers(80, 300))
        curve = mismeasure(curve, kind, rng)
        if backwards:
            series = ("voltage", "current", "point_irradiance")
            turned = {n: each[::-1] for n in series if (each := getattr(curve, n)) is not None}
            curve = replace(curve, **turned)
        found = one(curve)
        assert found.verdict != "faulty"
        causes += [finding.cause.key for finding in found.findings]
    assert causes.count(CAUSES[kind]) >= 15


@pytest.mark.parametrize("classifier", ["network", "thesis"])
def test_no_classifier_overrules_what_cannot_be(sound_curve, classifier):
    curve = sound_curve()
    found = one(replace(curve, voltage=curve.voltage.clip(max=32)), classifier=classifier)
    assert (found.verdict, found.findings[0].evidence.values["voltage"]) == ("measure again", 32)
    assert "range is too small" in describe(found)["summary"]


def test_passes_are_told_after_their_points_were_sorted(sound_curve):
    cool, warm = sound_curve(900, 40, 45), sound_curve(900, 55, 50)
    voltage, current = np.r_[cool.voltage, warm.voltage], np.r_[cool.current, warm.current]
    order = np.argsort(voltage)
    found = one(replace(cool, voltage=voltage[order], current=current[order]))
    assert [finding.cause.key for finding in found.findings] == [Key.PASSES_MERGED]


def test_real_steps_are_no_mishap_however_they_were_read(shaded_curve):
    rng = np.random.default_rng(0)
    for _ in range(100):
        suns = 1, rng.choice([1, rng.uniform(0.5, 0.85)]), rng.uniform(0.15, 0.85)
        curve = shaded_curve(*suns, points=rng.integers(40, 400))
        unit = 10.0 ** rng.integers(-3, -1)
        noisy = rng.normal(curve.current, rng.choice([0, 0.01]))
        found = one(replace(curve, current=(noisy / unit).round() * unit))
        assert found.conditions["F5"] == "yes"


def test_a_small_change_of_light_is_taken_out(sound_curve):
    curve = sound_curve(900, 45)
    found = one(lit_by(curve, np.interp(curve.voltage, (10, 13), (1.06, 1))))
    assert (found.verdict, found.notes[0].key) == ("sound", Key.LIGHT_EVENED)
    assert found.measured.isc == pytest.approx(curve.current[0], rel=0.002)
    assert describe(from_line(to_line(found))) == describe(found)


def test_a_step_that_the_light_cannot_explain_stays(shaded_curve):
    curve = shaded_curve(1, 1, 0.5)
    found = one(lit_by(curve, np.linspace(1.02, 0.98, curve.voltage.size)))
    assert [finding.condition for finding in found.findings] == ["F5"]


def test_a_noisy_sensor_and_its_dropouts_change_nothing(sound_curve):
    curve, rng = sound_curve(900, 45), np.random.default_rng(0)
    light = rng.normal(900, 4, curve.voltage.size)
    light[[20, 21, 70, 90]] = 0, np.nan, 400, -999
    assert describe(one(replace(curve, point_irradiance=light))) == describe(one(curve))
