"""Output folders of release 0.2 open as jobs, and the jobs of later ones open whole."""

import json
import shutil
import tarfile
from pathlib import Path

import pytest

RELEASES = Path(__file__).parents[1] / "releases"


@pytest.fixture
def opened(job, tmp_path):
    def opened(name):
        with tarfile.open(RELEASES / "0.2/folders.tar.gz") as archive:
            archive.extractall(tmp_path, filter="data")
        job.folder = tmp_path / name
        (listing,) = job.folder.glob("*.json")
        then = json.loads(listing.read_bytes())
        assert job.report().exit_code == 0
        return then, job.read(listing.name)

    return opened


def cut_to(now, then):
    """`now`, with no more fields than `then` has."""
    if isinstance(then, dict):
        return {key: cut_to(now[key], each) for key, each in then.items()}
    if isinstance(then, float):  # a mean of rounded figures may differ in its last digit
        return pytest.approx(now, rel=0.04)
    return (
        [cut_to(*each) for each in zip(now, then, strict=True)] if isinstance(then, list) else now
    )


def test_photographs_keep_their_results_and_can_be_corrected(opened, job):
    then, now = opened("inspected")
    assert [each["verdict"] for each in then["modules"]] == ["faulty", "faulty", "sound"]
    assert then["modules"][0]["broken_ribbon_cells"]
    assert cut_to(now, then) == then
    job.correct("dark", "--cell", "1,2", "--finding", "sound")
    assert [each["verdict"] for each in job.read()["modules"]] == ["faulty", "sound", "sound"]


def test_curves_are_judged_from_their_points_under_their_limit(opened, job):
    then, now = opened("diagnosed")
    for key in "id", "verdict", "pmp", "conditions":
        assert [each[key] for each in now["curves"]] == [each[key] for each in then["curves"]]
    assert job.read()["limits"]["max_loss"] == 5


def test_a_comparison_keeps_its_changes_and_its_pdf(opened, job):
    then, now = opened("compared")
    for key in "id", "summary", "cells", "pictures":
        assert now["comparisons"][0][key] == then["comparisons"][0][key]
    assert (job.folder / "modules/sound.comparison.pdf").exists()
    assert [each["newly_cracked_cells"] for each in job.read()["claims"]] == [1]


@pytest.mark.parametrize("release", [RELEASES / "0.3"], indirect=True, ids=lambda each: each.name)
def test_a_job_keeps_its_results_its_corrections_and_its_sign_off(stored, job):
    shutil.copytree(stored / "job", job.folder)
    names = "job.json", "inspections.json", "diagnoses.json", "comparisons.json"
    then = [job.read(name) for name in names]
    for name in names:
        (job.folder / name).unlink()
    del then[0]["version"]
    assert then[0]["signed_off"]
    assert len(then[0]["corrections"]) == 6

    assert job.report().exit_code == 0
    assert cut_to([job.read(name) for name in names], then) == then
    assert job.correct("roof-1.jpg", "--grid", "2x2").exit_code == 0  # from the job's own copy
    assert job.read()["signed_off"] is None
