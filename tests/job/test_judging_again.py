"""Measure once, judge again."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader

from pvtriage import inspect

EXAMPLES = Path(__file__).parents[2] / "examples"
CURVES = EXAMPLES / "iv", "--module", EXAMPLES / "iv/module.yaml"
CRACKED = {(1, column): {"crack_length": 0.5} for column in range(1, 5)}


def stamps(folder):
    return {file.name: file.stat().st_mtime_ns for file in folder.glob("modules/*.pdf")}


def test_a_moved_job_is_judged_as_a_fresh_run_would_be(
    pvtriage, photographs, job, tmp_path, monkeypatch
):
    first = pvtriage("el", "inspect", photographs, "--out", tmp_path / "first", "--json").stdout
    rng, fresh = np.random.default_rng(0), []
    for number in range(4):
        limits = tmp_path / f"{number}.yaml"
        names = "min_brightness", "dim_brightness", "max_cracked_share", "max_degraded_share"
        drawn = {name: rng.random() for name in names} | {
            "min_crack_length": rng.uniform(0.01, 1.5)
        }
        limits.write_text(json.dumps(drawn))
        fresh.append((limits, inspect(sorted(photographs.iterdir()), limits=limits)))
    assert len({tuple(each["verdict"] for each in records) for _, records in fresh}) > 1

    shutil.unpack_archive(
        shutil.make_archive(tmp_path / "sent", "zip", tmp_path / "first"), job.folder
    )
    shutil.rmtree(photographs)
    monkeypatch.setattr("pvtriage.el.segmenter.Segmenter.__init__", lambda *_: 1 / 0)
    before = stamps(job.folder)
    assert job.report().stdout == first
    assert stamps(job.folder) == before
    for limits, expected in fresh:
        again = job.report("--limits", limits).objects.values()
        assert [each | {"pictures": None} for each in again] == expected


@pytest.mark.parametrize("seed", range(3))
def test_so_are_curves(pvtriage, job, tmp_path, seed):
    call = "iv", "diagnose", *CURVES, "--json", "--classifier", ["rules", "network", "rules"][seed]
    first = pvtriage(*call, "--out", job.folder, "--max-pdfs", 0).stdout
    assert job.report().stdout == first == pvtriage(*call).stdout
    rng, limits = np.random.default_rng(seed), tmp_path / "limits.yaml"
    limits.write_text(
        json.dumps({"max_loss": rng.uniform(0, 3), "age": rng.uniform(1, 20), "peers": seed == 2})
    )
    assert (
        job.report("--limits", limits).stdout == pvtriage(*call, "--limits", limits).stdout != first
    )


def test_only_what_a_limit_changes_is_drawn_anew_and_the_limit_stays(job, tmp_path):
    job.add("sound")
    job.add("cracked", CRACKED)
    assert job.report().objects["cracked"]["verdict"] == "minor defects"
    before = stamps(job.folder)
    (tmp_path / "strict.yaml").write_text("max_cracked_share: 0.05")
    job.report("--limits", tmp_path / "strict.yaml")
    assert {name for name, _ in stamps(job.folder).items() - before.items()} == {
        "cracked.report.pdf"
    }
    assert job.report().objects["cracked"]["verdict"] == "faulty"
    job.state("limits: {max_cracked_share: 0.2}")
    assert job.report().objects["cracked"]["verdict"] == "minor defects"


def test_a_second_run_adds_or_replaces_and_every_report_covers_all(pvtriage, photographs, job):
    pvtriage("el", "inspect", photographs / "dark.png", "--out", job.folder, "--serial", "A1")
    pvtriage("iv", "diagnose", *CURVES, "--out", job.folder)
    pvtriage(
        "el", "inspect", photographs / "dark.png", photographs / "sound.png", "--out", job.folder
    )
    assert job.read("inspections.json")["modules"][0]["serial"] == "A1"
    files = len(list(job.folder.glob("job.files/*")))

    shutil.copy(photographs / "cracked.png", photographs / "dark.png")
    assert list(
        pvtriage("el", "inspect", photographs / "dark.png", "--out", job.folder, "--json").objects
    ) == ["dark"]
    modules = job.read("inspections.json")["modules"]
    assert [(each["id"], each["dark_cells"], each["cracked_cells"]) for each in modules] == [
        ("dark", 0, 1),
        ("sound", 0, 0),
    ]
    assert len((job.folder / "inspections.csv").read_text().splitlines()) == 3
    assert len(job.read()["modules"]) == 6
    assert len(list(job.folder.glob("job.files/*"))) <= files + 1

    job.report("--max-pdfs", 1)
    assert len(list(job.folder.glob("pdf/*.pdf"))) == 1


def test_an_unread_file_is_listed_until_it_is_mended(
    pvtriage, job, write_curve, sound_curve, tmp_path
):
    good, bad = write_curve("in/good.csv", sound_curve()), tmp_path / "in/bad.csv"
    bad.write_text("")
    assert pvtriage("iv", "diagnose", bad.parent, "--out", job.folder).exit_code == 1
    assert pvtriage("iv", "diagnose", good, "--out", job.folder).exit_code == 0
    assert "bad.csv the file is empty" in job.text().replace("bad. csv", "bad.csv")
    pvtriage("iv", "diagnose", write_curve("in/bad.csv", sound_curve()), "--out", job.folder)
    assert job.read()["unread"] == []


def test_gadf_images_are_shown_on_request(pvtriage, job):
    pvtriage("iv", "diagnose", EXAMPLES / "iv/roof-2.csv", *CURVES[1:], "--out", job.folder)
    assert not PdfReader(job.folder / "pdf/roof-2.pdf").pages[0].images
    job.report("--gadf")
    assert len(PdfReader(job.folder / "pdf/roof-2.pdf").pages[0].images) == 6


def test_what_is_no_job_of_this_release_is_refused_by_name(job, pvtriage, tmp_path):
    assert "not a job" in pvtriage("report", tmp_path).stderr
    assert list(tmp_path.iterdir()) == []
    job.add("a")
    with closing(sqlite3.connect(job.folder / "job.sqlite")) as database:
        database.execute("PRAGMA user_version = 2")
    refused = job.report()
    assert (refused.exit_code, f"{job.folder}: a job of format 2" in refused.stderr) == (1, True)
    (job.folder / "job.sqlite").write_bytes(b"x" * 4096)
    assert "job.sqlite: file is not a database. Restore" in job.report().stderr


def test_a_job_names_no_file_outside_itself(job):
    job.add("a")
    with closing(sqlite3.connect(job.folder / "job.sqlite")) as database, database:
        database.execute(
            "UPDATE entries SET entry = json_set(entry, '$.measured.picture', '../../x.png')"
        )
    assert "damaged" in job.report().stderr


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("lot: {size: 100, aql: 2}", "Use 1.5 or 2.5"),
        ("max_loss: 5", "belongs under limits"),
        ("limit: {}", "Did you mean limits"),
        ("limits: {rules: [{finding: crack, max_cells: 0}]}", "crack is no finding"),
        ("limits: {rules: [{finding: dim}]}", "either max_cells or max_share"),
        ("logo: gone.png", "gone.png"),
        ("customer: [", "not valid YAML"),
    ],
)
def test_a_wrong_job_file_is_named_and_left_as_it_is(job, text, cause):
    job.add("a")
    job.state(text)
    result = job.report()
    assert (result.exit_code, cause in result.stderr) == (1, True)
    assert (job.folder / "job.yaml").read_text() == text
