"""A verdict rests only on what is known: an unknown irradiance or temperature is a range."""

from dataclasses import replace

import numpy as np
import pytest

from pvtriage import DiagnosisSettings, describe, diagnose
from pvtriage.datasets.iv.injection import inject
from pvtriage.iv.diagnosis.findings import Key
from pvtriage.report.iv.plant import plant_of
from pvtriage.report.iv.results import Result

MISSING = [("irradiance",), ("temperature",), ("irradiance", "temperature")]


def one(curve):
    return next(diagnose(curve))


def without(curve, names=MISSING[-1]):
    return replace(curve, **dict.fromkeys(names))


@pytest.fixture(scope="module")
def any_weather(sound_curve):
    rng = np.random.default_rng(0)
    return [sound_curve(*each, 60) for each in rng.uniform((150, -10), (1300, 80), (60, 2))]


@pytest.fixture(scope="module")
def damaged(any_weather):
    rng, curves = np.random.default_rng(1), []
    for curve in any_weather * 3:
        for fault in rng.choice(["F1", "F2", "F3", "F4"], rng.integers(1, 3), replace=False):
            curve = inject(curve, fault, rng.uniform(0, 0.4), rng)
        curves.append(curve)
    return curves


@pytest.mark.parametrize("names", MISSING)
@pytest.mark.parametrize(
    "settings", [{}, {"peers": True}, {"classifier": "network"}], ids=["alone", "peers", "network"]
)
def test_a_sound_module_in_any_weather_is_not_faulty(any_weather, names, settings):
    curves = [without(curve, names) for curve in any_weather]
    found = list(diagnose(curves, DiagnosisSettings(**settings)))
    assert not any(each.verdict == "faulty" for each in found)
    assert all(each.performance.low < 1 < each.performance.high for each in found)
    assert all(each.corrected is None for each in found)


def test_peers_without_a_datasheet_assume_no_weather_either(any_weather):
    curves = [replace(without(curve), datasheet=None) for curve in any_weather]
    curves[0] = replace(curves[0], voltage=curves[0].voltage / 3)
    found = diagnose(curves, DiagnosisSettings(peers=True))
    assert [row for row, each in enumerate(found) if each.verdict == "faulty"] == [0]


@pytest.mark.parametrize("names", MISSING)
def test_what_is_said_without_a_condition_holds_with_the_true_one(damaged, names):
    pairs = list(zip(diagnose(without(c, names) for c in damaged), diagnose(damaged), strict=True))
    assert sum(bare.verdict == "faulty" for bare, _ in pairs) > len(pairs) / 3
    for bare, known in pairs:
        assert bare.verdict != "sound" or known.verdict == "sound"
        assert bare.verdict != "faulty" or known.verdict != "sound"
        assert bare.performance.low < known.performance.factor < bare.performance.high + 0.02
        for fault in ("F1", "F2"):
            assert {bare.conditions[fault], known.conditions[fault]} != {"yes", "no"}


def test_half_the_voltage_is_a_fault_at_any_temperature(any_weather):
    for found in diagnose(replace(without(c), voltage=c.voltage / 2) for c in any_weather):
        (finding,) = found.findings
        assert (finding.condition, finding.cause.key) == ("F1", Key.VOLTAGE_LOST)
        assert "gives at least" in describe(found)["summary"]


@pytest.mark.parametrize(
    ("names", "asked"),
    [
        (MISSING[0], "irradiance"),
        (MISSING[1], "cell temperature"),
        (MISSING[2], "irradiance and the cell temperature"),
    ],
)
def test_the_summary_names_the_measurement_that_would_settle_it(sound_curve, names, asked):
    told = describe(one(without(sound_curve(), names)))
    assert told["verdict"] == "no fault found"
    assert told["summary"].endswith(f"Measuring the {asked} would settle it.")
    assert [told[f"{name}_origin"] for name in names] == ["unknown"] * len(names)


@pytest.mark.parametrize(
    ("lost", "origin", "verdict"),
    [
        ("temperature", "measured", "sound"),
        ("temperature", "derived", "no fault found"),
        ("irradiance", "measured", "sound"),
        ("irradiance", "derived", "no fault found"),
    ],
)
def test_a_value_computed_from_the_curve_never_vouches_for_it(sound_curve, lost, origin, verdict):
    told = describe(one(replace(sound_curve(750, 75), **{f"{lost}_origin": origin})))
    assert (told["verdict"], told[f"{lost}_origin"]) == (verdict, origin)
    assert ("computed from the curve" in str(told["notes"])) == (origin == "derived")


def test_a_plants_total_leaves_out_what_is_only_a_range(sound_curve):
    curves = [sound_curve(), without(sound_curve())]
    plant, _ = plant_of([Result(found) for found in diagnose(curves)])
    assert plant.rated == pytest.approx(curves[0].datasheet.vmp * curves[0].datasheet.imp)


@pytest.mark.parametrize("peers", [False, True])
@pytest.mark.parametrize("sensor", [1, 0.85])
def test_the_causes_cost_no_more_than_was_lost(any_weather, damaged, peers, sensor):
    curves = [replace(c, irradiance=sensor * c.irradiance) for c in any_weather * 4 + damaged]
    for found in diagnose(curves, DiagnosisSettings(peers=peers)):
        claimed = np.nansum([finding.power_lost for finding in found.findings])
        assert not claimed > max(found.power_lost, 0) + 1e-9
