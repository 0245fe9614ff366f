import math
from dataclasses import replace
from itertools import combinations, repeat

import numpy as np
import pytest
from pvlib import pvsystem

from pvtriage.datasets.iv.injection import HANDICAPS, handicap, inject
from pvtriage.datasets.iv.published import worked_case
from pvtriage.iv.curves import CONDITIONS, FAULTS, Curve, Datasheet
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.diagnosis.findings import Key, Message
from pvtriage.settings.diagnosis import DiagnosisSettings

SEVERITIES = {"F1": 1 / 3, "F2": 0.3, "F3": 0.25, "F4": 0.15}


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def one(curve, **options):
    return next(diagnose([curve], DiagnosisSettings(**options)))


def found_in(curve, **options):
    return [finding.condition for finding in one(curve, **options).findings]


def reasons_in(curve):
    return {name: reason.key for name, reason in one(curve).reasons.items()}


def test_the_worked_case_is_one_bypassed_substring_and_nothing_else():
    found = one(worked_case())
    assert found.conditions == dict.fromkeys(CONDITIONS, "no") | {"F1": "yes"}
    (finding,) = found.findings
    assert finding.evidence.values["ratio_pct"] == pytest.approx(100 * 30.1039 / 45.55, abs=0.1)
    assert finding.cause == Message(Key.SUBSTRINGS_BYPASSED, {"lost": 1, "total": 3})
    assert found.power_lost == pytest.approx(35.83 * 8.80 - 23.5284 * 8.72511, abs=0.3)


def test_sound_modules_of_any_kind_are_sound_in_any_weather(cec_modules, rng):
    names = ["alpha_sc", "a_ref", "I_L_ref", "I_o_ref", "R_sh_ref", "R_s", "Adjust"]
    curves = []
    for name, module in cec_modules.sample(150, random_state=0).iterrows():
        weather = rng.uniform(200, 1100), rng.uniform(5, 70)
        diode = pvsystem.calcparams_cec(*weather, *module[names])
        voltage = np.linspace(0, pvsystem.v_from_i(0, *diode), rng.choice([25, 100, 1000]))
        current = rng.normal(pvsystem.i_from_v(voltage, *diode), 0.002 * diode[0])
        sheet = Datasheet(
            voc=module.V_oc_ref,
            isc=module.I_sc_ref,
            vmp=module.V_mp_ref,
            imp=module.I_mp_ref,
            cells=module.N_s,
            beta_pct=100 * module.beta_oc / module.V_oc_ref,
        )
        curves.append(Curve(name, voltage, current, *weather, sheet))
    assert [found.curve.id for found in diagnose(curves) if found.verdict != "sound"] == []


@pytest.mark.parametrize("kind", HANDICAPS)
def test_a_poorer_measurement_adds_no_finding(sound_curve, rng, kind):
    assert found_in(handicap(sound_curve(650, 62), kind, rng)) == []


@pytest.mark.parametrize("points", [30, 150, 5000])
@pytest.mark.parametrize("weather", [(1000, 25), (500, 55)])
@pytest.mark.parametrize(
    ("fault", "severity"),
    [*SEVERITIES.items(), ("F1", 2 / 3), ("F2", 0.7), ("F3", 0.5), ("F4", 0.35)],
)
def test_one_fault_drags_in_no_other(sound_curve, rng, fault, severity, weather, points):
    assert found_in(inject(sound_curve(*weather, points), fault, severity, rng)) == [fault]


@pytest.mark.parametrize("faults", list(combinations(SEVERITIES, 2)))
def test_two_faults_are_both_found_and_share_the_lost_power(sound_curve, rng, faults):
    curve = sound = sound_curve()
    for fault in faults:
        curve = inject(curve, fault, SEVERITIES[fault], rng)
    found = one(curve)
    assert tuple(finding.condition for finding in found.findings) == faults
    lost = (sound.voltage * sound.current).max() - (curve.voltage * curve.current).max()
    assert found.power_lost == pytest.approx(lost, abs=0.3)
    assert 0.85 * lost < sum(finding.power_lost for finding in found.findings) < lost + 0.3


def test_evidence_is_the_resistance_that_was_added(sound_curve, pvlib_diode):
    curve = sound_curve()
    (shunted,) = one(replace(curve, current=curve.current - curve.voltage / 20)).findings
    in_parallel = 1 / (1 / 20 + 1 / pvlib_diode()[3])
    assert shunted.evidence.values["resistance"] == pytest.approx(in_parallel, rel=0.03)
    (resistive,) = one(replace(curve, voltage=curve.voltage - 0.9 * curve.current)).findings
    values = resistive.evidence.values
    assert values["resistance"] - values["expected"] == pytest.approx(0.9, rel=0.05)


@pytest.mark.parametrize("points", [25, 26, 31, 40, 150, 3000])
@pytest.mark.parametrize(
    ("suns", "expected"),
    [
        ((1, 1, 0.88), ["F5"]),
        ((1, 1, 0.5), ["F5"]),
        ((1, 0.3, 0.3), ["F5"]),
        ((1, 0.7, 0.35), ["F5", "F6"]),
    ],
)
def test_steps_are_counted_and_are_no_shunt(shaded_curve, suns, expected, points):
    assert found_in(shaded_curve(*suns, points=points)) == expected


@pytest.mark.parametrize("error", ["EM1", "EM2"])
def test_a_spoilt_sweep_is_measured_again_and_shows_no_fault(sound_curve, rng, error):
    faulty = inject(sound_curve(), "F1", 1 / 3, rng)
    for severity in [0.2, 0.6] * 10 if error == "EM1" else [0.7, 1.0] * 10:
        found = one(inject(faulty, error, severity, rng))
        assert (found.verdict, found.conditions[error]) == ("measure again", "yes")
        assert found.reasons == dict.fromkeys(FAULTS, Message(Key.MEASUREMENT_ERROR))


def test_a_sudden_fall_or_a_hole_is_a_broken_sweep(sound_curve):
    curve = sound_curve()
    fallen = replace(curve, current=np.where(curve.voltage > 15, 0.8, 1) * curve.current)
    kept = (curve.voltage < 8) | (curve.voltage > 22)
    holed = replace(curve, voltage=curve.voltage[kept], current=curve.current[kept])
    evidence = [one(broken).findings[0].evidence.key for broken in (fallen, holed)]
    assert evidence == [Key.SWEEP_JUMPS, Key.SWEEP_GAP]


@pytest.mark.parametrize("left", [0.7, 0.0])
@pytest.mark.parametrize("points", [25, 40, 60])
def test_a_fall_in_a_sparse_sweep_is_neither_a_step_nor_a_low_voc(sound_curve, points, left):
    curve = sound_curve(points=points)
    fallen = replace(curve, current=np.where(curve.voltage > 21, left, 1) * curve.current)
    assert found_in(fallen) == ["EM1"]


def test_a_reading_of_zero_in_mid_sweep_is_no_row_saved_twice(sound_curve):
    curve = sound_curve()
    curve.voltage[70] = curve.current[70] = 0
    assert found_in(curve) == ["EM1"]


@pytest.mark.parametrize("unit", [0.01, 0.05, 0.1])
def test_the_stairs_of_a_coarse_converter_are_no_steps(sound_curve, unit):
    curves = [sound_curve(light, 30, 300) for light in range(200, 500, 15)]
    coarse = [replace(curve, current=(curve.current / unit).round() * unit) for curve in curves]
    assert not any(found.findings for found in diagnose(coarse))


@pytest.mark.parametrize(
    ("irradiance", "lost", "state"),
    [
        (300, 0.3, "unclassified"),
        (300, 0.4, "yes"),
        (450, 0.15, "unclassified"),
        (690, 0.15, "unclassified"),
        (700, 0.15, "yes"),
    ],
)
def test_dim_light_proves_only_a_large_loss_of_current(sound_curve, rng, irradiance, lost, state):
    assert one(inject(sound_curve(irradiance), "F2", lost, rng)).conditions["F2"] == state


def test_without_an_irradiance_the_current_stands_in_for_all_but_f2(sound_curve, rng):
    found = one(replace(inject(sound_curve(500, 45), "F1", 1 / 3, rng), irradiance=None))
    assert found.conditions == dict.fromkeys(CONDITIONS, "no") | {"F1": "yes", "F2": "unclassified"}
    assert found.notes[0].values["irradiance"] == pytest.approx(500, rel=0.02)
    assert found.power_lost_pct == pytest.approx(100 / 3, abs=1.5)
    assert found.corrected is None


@pytest.mark.parametrize("order", ["backwards", "shuffled", "doubled", "there and back", "twice"])
def test_the_order_of_the_points_changes_nothing(shaded_curve, rng, order):
    curve, rows = shaded_curve(1, 1, 0.5), np.arange(150)
    rows = {
        "backwards": rows[::-1],
        "shuffled": rng.permutation(rows),
        "doubled": rows.repeat(2),
        "there and back": np.r_[rows, rows[::-1]],
        "twice": np.r_[rows, rows],
    }[order]
    found = one(replace(curve, voltage=curve.voltage[rows], current=curve.current[rows]))
    assert found.conditions == one(curve).conditions
    assert found.measured.pmp == pytest.approx(one(curve).measured.pmp)


def test_a_string_is_judged_by_its_length(sound_curve):
    curve = sound_curve(900, 45)
    string = replace(curve, voltage=9 * curve.voltage)
    assert one(string, modules_in_string=9).verdict == "sound"
    assert one(replace(string, modules_in_string=9), modules_in_string=2).verdict == "sound"
    (finding,) = one(string, modules_in_string=10).findings
    assert finding.cause == Message(Key.MODULES_MISSING, {"lost": 1, "total": 10})
    assert reasons_in(string)["F1"] == Key.VOC_ABOVE_DATASHEET


def test_too_little_to_go_on_is_unclassified_with_the_reason(sound_curve):
    for curve, reason in (
        (sound_curve(points=8), Key.TOO_FEW_POINTS),
        (sound_curve(40), Key.TOO_LITTLE_LIGHT),
        (replace(sound_curve(), irradiance=-3.0), Key.TOO_LITTLE_LIGHT),
        (replace(sound_curve(40), irradiance=None), Key.TOO_LITTLE_CURRENT),
    ):
        assert one(curve).verdict == "unclassified"
        assert reasons_in(curve) == dict.fromkeys(CONDITIONS, reason)


def test_what_needs_a_missing_fact_is_unclassified(sound_curve, shaded_curve):
    hot, stepped = sound_curve(600, 60), replace(shaded_curve(1, 1, 0.5), datasheet=None)
    assert reasons_in(stepped) == dict.fromkeys(("F1", "F2"), Key.NO_DATASHEET)
    assert found_in(stepped) == ["F5"]
    assert reasons_in(replace(hot, irradiance=None))["F2"] == Key.NO_IRRADIANCE
    assert reasons_in(replace(hot, temperature=None))["F1"] == Key.NO_TEMPERATURE
    assert reasons_in(replace(hot, temperature=333.0))["F1"] == Key.IMPLAUSIBLE_TEMPERATURE


def test_diagnosis_is_lazy_and_leaves_its_input_alone(sound_curve):
    curve = sound_curve()
    curve.voltage.flags.writeable = curve.current.flags.writeable = False
    assert next(diagnose(repeat(curve))).curve is curve


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("damage", ["noise", "walk", "rounded", "holes", "stairs", "sign"])
def test_any_points_get_a_consistent_diagnosis(datasheet, rng, damage):
    for found in diagnose(damaged(damage, datasheet, rng) for _ in range(500)):
        states = found.conditions
        assert [f.condition for f in found.findings] == [c for c in states if states[c] == "yes"]
        assert set(found.reasons) == {name for name in states if states[name] == "unclassified"}
        assert states["F6"] != "yes" or states["F5"] == "yes"


def damaged(damage, datasheet, rng):
    points = rng.choice([0, 1, 14, 15, 16, 25, 60, 400])
    voltage = np.sort(rng.uniform(-2, 40, points))
    current = 9 * (1 - np.exp((voltage - 37) / rng.uniform(0.5, 30)))
    current = {
        "noise": rng.normal(current, rng.random() ** 3 * 5),
        "walk": 9 - rng.exponential(1, points).cumsum() * 9 / max(points, 1),
        "rounded": current.round(),
        "holes": np.where(rng.random(points) < 0.2, rng.choice([0, np.nan, np.inf]), current),
        "stairs": np.sort(rng.choice(rng.uniform(-1, 9, 4), points))[::-1],
        "sign": -current,
    }[damage]
    irradiance = rng.choice([None, math.nan, 100.0, 1000.0, 1e6])
    temperature = rng.choice([None, -273.15, 25.0, 50.0, 119.0, 1e4])
    sheet = datasheet if rng.random() < 0.7 else None
    return Curve("any", voltage, current, irradiance, temperature, sheet)


def test_tilted_plateaus_beside_a_step_are_not_called_a_shunt(shaded_curve, rng):
    found = one(inject(shaded_curve(1, 1, 0.7), "F3", 0.3, rng))
    assert (found.conditions["F5"], found.reasons["F3"].key) == ("yes", Key.HIDDEN_BY_STEP)
