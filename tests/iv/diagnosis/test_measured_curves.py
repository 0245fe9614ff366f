"""The rules on the development half of the published curves. The test half is the benchmark's."""

from dataclasses import replace
from itertools import compress

import numpy as np
import pytest
from sklearn.metrics import f1_score

from pvtriage.datasets.iv import published
from pvtriage.datasets.iv.injection import inject
from pvtriage.datasets.iv.labels import BANDS
from pvtriage.errors import InputError
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.settings.diagnosis import DiagnosisSettings


@pytest.fixture(scope="module")
def sandia(shared_data):
    curves = published.read_sandia(shared_data / "iv", "development")
    return [curve for curve in curves if curve.irradiance >= 400]


@pytest.fixture(scope="module")
def sunsvoc(shared_data):
    return published.read_sunsvoc(shared_data / "iv", "development")


def test_sandias_module_shows_nothing_and_performs_alike_in_any_weather(sandia):
    found = list(diagnose(sandia[::3]))
    assert np.mean([set(each.conditions.values()) == {"no"} for each in found]) >= 0.99
    assert not any(each.shortfalls for each in found)
    assert np.std([each.performance.factor for each in found]) < 0.007


def test_a_module_traced_for_weeks_is_seldom_faulty_and_mostly_sound_in_good_light(
    shared_data, sunsvoc
):
    curves, shapes = sunsvoc
    sheet = published.sunsvoc_module(shared_data / "iv")
    found = list(
        diagnose(replace(c, datasheet=sheet) for c in compress(curves, shapes == "smooth"))
    )
    assert np.mean([each.verdict == "faulty" for each in found]) <= 0.03
    assert (
        np.mean([each.verdict == "sound" for each in found if each.curve.irradiance >= 700]) >= 0.9
    )


@pytest.mark.parametrize("condition", ["EM1", "EM2", "F1", "F2", "F3", "F4"])
def test_the_mildest_scored_severity_is_found_alone(sandia, condition):
    rng = np.random.default_rng(0)
    lit = [curve for curve in sandia if condition != "F2" or curve.irradiance >= 700]
    curves = [inject(curve, condition, BANDS[condition].yes_from, rng) for curve in lit[::12]]
    findings = [[each.condition for each in found.findings] for found in diagnose(curves)]
    assert np.mean([names == [condition] for names in findings]) >= 0.95


def test_real_steps_are_counted(sunsvoc):
    curves, shapes = sunsvoc
    states = [found.conditions for found in diagnose(curves)]
    for step, stepped in (("F5", ["step1", "step2"]), ("F6", ["step2"])):
        assert f1_score(np.isin(shapes, stepped), [each[step] == "yes" for each in states]) >= 0.95


def test_power_follows_the_flashers_own(shared_data):
    if not published.has_ucf(shared_data / "iv"):
        pytest.skip("the UCF curves come only with --from")
    curves, index = published.read_ucf(shared_data / "iv", "development")
    measured = [found.measured.pmp for found in diagnose(curves)]
    assert measured == pytest.approx(index["pmp"].tolist(), rel=0.01)


def test_missing_data_says_how_to_fetch_it(tmp_path):
    with pytest.raises(InputError, match="pvtriage data fetch sandia"):
        published.read_sandia(tmp_path)


@pytest.mark.parametrize("peers", [False, True])
def test_without_conditions_only_a_large_loss_of_voltage_is_faulty(sandia, peers):
    bare = [replace(curve, irradiance=None, temperature=None) for curve in sandia[::6]]
    halved = [replace(curve, voltage=curve.voltage / 2) for curve in bare[::10]]
    found = diagnose(bare + halved, DiagnosisSettings(peers=peers))
    faulty = [each.verdict == "faulty" for each in found]
    assert np.mean(faulty[: len(bare)]) <= 0.01
    assert all(faulty[len(bare) :])
