"""The rules on the development half of the published curves. The test half is the benchmark's."""

import numpy as np
import pytest
from sklearn.metrics import f1_score

from pvtriage.datasets.iv import published
from pvtriage.datasets.iv.injection import inject
from pvtriage.datasets.iv.labels import BANDS
from pvtriage.errors import InputError
from pvtriage.iv.diagnosis.diagnose import diagnose


@pytest.fixture(scope="module")
def sandia(shared_data):
    curves = published.read_sandia(shared_data / "iv", "development")
    return [curve for curve in curves if curve.irradiance >= 400]


def test_sandias_module_is_sound(sandia):
    assert np.mean([found.verdict == "sound" for found in diagnose(sandia[::3])]) >= 0.99


@pytest.mark.parametrize("condition", ["EM1", "EM2", "F1", "F2", "F3", "F4"])
def test_the_mildest_scored_severity_is_found_alone(sandia, condition):
    rng = np.random.default_rng(0)
    curves = [inject(curve, condition, BANDS[condition].yes_from, rng) for curve in sandia[::12]]
    findings = [[each.condition for each in found.findings] for found in diagnose(curves)]
    assert np.mean([names == [condition] for names in findings]) >= 0.95


def test_real_steps_are_counted(shared_data):
    curves, shapes = published.read_sunsvoc(shared_data / "iv", "development")
    states = [found.conditions for found in diagnose(curves)]
    for step, stepped in (("F5", ["step1", "step2"]), ("F6", ["step2"])):
        assert f1_score(np.isin(shapes, stepped), [each[step] == "yes" for each in states]) >= 0.95


def test_power_follows_the_flashers_own(shared_data):
    curves, index = published.read_ucf(shared_data / "iv", "development")
    measured = [found.measured.pmp for found in diagnose(curves)]
    assert measured == pytest.approx(index["pmp"].tolist(), rel=0.01)


def test_missing_data_says_how_to_fetch_it(tmp_path):
    with pytest.raises(InputError, match="pvtriage data fetch sandia"):
        published.read_sandia(tmp_path)
