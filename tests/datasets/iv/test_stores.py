"""What the stages hand to each other comes back as it was, or is refused by name."""

from dataclasses import asdict, replace

import numpy as np
import pytest
from numpy.testing import assert_array_equal, assert_equal

from pvtriage.datasets.iv.stores.array_files import read_arrays
from pvtriage.datasets.iv.stores.fleet import Fleet, read_fleet, write_fleet
from pvtriage.datasets.iv.stores.gadf_images import read_gadf_archive, write_gadf_archive
from pvtriage.datasets.iv.stores.ideals import read_ideals, write_ideals
from pvtriage.errors import InputError
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.diagnosis.store import read_diagnoses, write_diagnoses
from pvtriage.iv.gadf.fields import difference_field, gadf_images
from pvtriage.iv.gadf.normalize import normalize
from pvtriage.iv.physics.ideal import ideals_of


@pytest.fixture
def curves(sound_curve, shaded_curve):
    return [
        replace(shaded_curve(1, 0.7, 0.3), id="Módulo 1", serial="007", modules_in_string=1),
        replace(sound_curve(points=40), datasheet=None, irradiance=None, temperature=None),
        sound_curve(points=3),
    ]


def test_fleet(curves, tmp_path):
    names = np.array(["a", "b", "ñ"])
    fleet = Fleet(curves, names, names, names, names, np.full((3, 8), [[0.5], [np.nan], [0]]))
    write_fleet(fleet, tmp_path / "fleet.npz")
    assert_equal(asdict(read_fleet(tmp_path / "fleet.npz")), asdict(fleet))


def test_ideals(curves, tmp_path):
    write_ideals(ideals_of(curves), tmp_path / "ideals.npz")
    assert_equal(asdict(read_ideals(tmp_path / "ideals.npz")), asdict(ideals_of(curves)))


def test_diagnoses(curves, tmp_path):
    write_diagnoses(diagnose(curves), tmp_path / "diagnoses.jsonl")
    stored = read_diagnoses(tmp_path / "diagnoses.jsonl")
    assert_equal(list(map(asdict, stored)), list(map(asdict, diagnose(curves))))


def test_images_even_of_curves_with_one_name(curves, tmp_path):
    series, path = normalize(curves, ideals_of(curves), 24), tmp_path / "gadf.zip"
    write_gadf_archive([curve.id for curve in curves], series, difference_field, path)
    assert_array_equal(read_gadf_archive(path, "V"), gadf_images(series.shape[:, 0]))
    assert len(read_gadf_archive(path, "ideal-V")) == 2


@pytest.mark.parametrize(
    ("arrays", "cause"),
    [
        ({"format_version": 99}, "another version"),
        ({"format_version": 1, "pickled": np.array([{}])}, "damaged"),
    ],
)
def test_arrays_of_another_version_or_with_a_pickle_are_refused(tmp_path, arrays, cause):
    np.savez(tmp_path / "old.npz", **arrays)
    with pytest.raises(InputError, match=rf"old\.npz.*{cause}"):
        read_arrays(tmp_path / "old.npz")


@pytest.mark.parametrize("text", ["", '{"format": 99}\n', '{"format": 1}\n{"curve": '])
def test_diagnoses_of_another_version_or_cut_short_are_refused(tmp_path, text):
    (tmp_path / "old.jsonl").write_text(text)
    with pytest.raises(InputError, match=r"old\.jsonl"):
        list(read_diagnoses(tmp_path / "old.jsonl"))
