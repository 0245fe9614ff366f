from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from pvtriage.datasets.iv.simulation.plant import FAULTS, Fault, Plants, Sensors
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.diagnosis.findings import Key, Message
from pvtriage.iv.diagnosis.sound_majority import sound_trend
from pvtriage.report.iv.records import describe
from pvtriage.settings.diagnosis import DiagnosisSettings

EXACT = Sensors(0, 0, 0.002, 0.2)


@pytest.fixture(scope="module")
def plants():
    return Plants()


def compared(curves):
    return list(diagnose(curves, DiagnosisSettings(peers=True)))


def verdicts(curves):
    return [found.verdict for found in compared(curves)]


@pytest.fixture
def strings(sound_curve):
    """Ten sound ones, as the sun climbs."""
    curves = (sound_curve(800 + 20 * n, 40 + n, 60) for n in range(10))
    return [replace(c, voltage=26 * c.voltage, modules_in_string=26) for c in curves]


def test_small_faults_show_through_wrong_sensors(plants):
    rng, faulty = np.random.default_rng(0), Counter()
    kinds = ["sound"] * 26 + ["module missing", "soiled by 7 %"] * 2
    for _ in range(20):
        found = verdicts(plants.draw([FAULTS[kind] for kind in kinds], Sensors(), rng))
        faulty.update(
            kind for kind, verdict in zip(kinds, found, strict=True) if verdict == "faulty"
        )
    assert faulty["sound"] <= 0.01 * 20 * 26
    assert (faulty["module missing"], faulty["soiled by 7 %"]) == (40, 40)


def test_a_voc_that_all_strings_lack_is_not_put_down_to_a_missing_module(strings):
    low = [replace(curve, voltage=0.965 * curve.voltage) for curve in strings]
    assert {each.reasons["F1"].key for each in diagnose(low)} == {Key.MODULES_MAY_BE_MISSING}
    assert {each.reasons["F1"].key for each in compared(low)} == {Key.PEERS_OFF_ALIKE}


def test_what_a_string_lacks_or_has_too_much_is_named(plants):
    faults = [Fault(3), Fault(1), Fault(light_lost=0.07), Fault(-3), *[Fault()] * 20]
    missing, shorted, soiled, extra, *sound = compared(
        plants.draw(faults, EXACT, np.random.default_rng(0))
    )
    assert [
        [finding.cause for finding in each.findings] for each in (missing, shorted, soiled)
    ] == [
        [Message(Key.MODULES_MISSING, {"lost": 1, "total": 26})],
        [Message(Key.SUBSTRINGS_BYPASSED, {"lost": 1, "total": 78})],
        [Message(Key.CURRENT_LOST)],
    ]
    assert extra.reasons["F1"] == Message(Key.MODULES_EXTRA, {"found": 27, "total": 26})
    assert {each.verdict for each in sound} == {"sound"}
    assert describe(soiled)["peers"]["isc_pct"] == pytest.approx(-7, abs=0.6)


@pytest.mark.parametrize(("reading", "verdict"), [(1.15, "no fault found"), (1.4, "faulty")])
def test_when_all_are_off_alike_the_sensor_is_doubted_but_none_is_sound(strings, reading, verdict):
    misread = [replace(curve, irradiance=reading * curve.irradiance) for curve in strings]
    assert {found.verdict for found in diagnose(misread)} == {"faulty"}
    for found in compared(misread):
        assert found.verdict == verdict
        assert "sensor or the datasheet may be wrong" in str(describe(found)["notes"])
    assert not any(found.notes for found in compared(strings))


def test_a_soft_knee_shows_though_no_condition_does(strings):
    strings[3] = replace(strings[3], voltage=strings[3].voltage - 5.2 * strings[3].current)
    found = compared(strings)[3]
    assert (found.verdict, found.findings) == ("faulty", ())
    assert "below that of its 9 peers" in describe(found)["summary"]


def test_peers_need_no_datasheet(strings):
    strings[3] = replace(strings[3], voltage=strings[3].voltage * 25 / 26)
    found = verdicts(replace(curve, datasheet=None) for curve in strings)
    assert [row for row, verdict in enumerate(found) if verdict == "faulty"] == [3]


def test_other_lengths_and_failed_sweeps_are_no_peers(strings):
    short = replace(strings[0], voltage=strings[0].voltage * 25 / 26, modules_in_string=25)
    dead = replace(strings[0], current=0 * strings[0].current)
    alone, failed, *rest = compared([short, dead, *strings])
    assert (alone.verdict, alone.peers, alone.notes[-1].key) == ("sound", None, Key.TOO_FEW_PEERS)
    assert (failed.verdict, failed.peers) == ("measure again", None)
    assert {each.peers.count for each in rest} == {9}
    assert compared([dead])[0].peers is None
    assert compared([]) == []


def test_one_curve_in_weak_light_is_not_held_to_the_current_of_the_rest(strings, sound_curve):
    dusk = sound_curve(300, 30)
    dusk = replace(dusk, voltage=26 * dusk.voltage, irradiance=340, modules_in_string=26)
    assert verdicts([dusk, *strings])[0] == "no fault found"


@pytest.mark.parametrize("faulty", [0, 0.2, 0.45])
def test_the_trend_is_that_of_the_sound_values(faulty):
    rng = np.random.default_rng(0)
    x = rng.uniform(-10, 10, 2000)
    values = rng.normal(3 + 0.1 * x, 1) - 8 * (rng.random(x.size) < faulty)
    assert sound_trend(values, x, 0.5, 0.1) == pytest.approx((3, 0.1, 1), rel=0.1)
