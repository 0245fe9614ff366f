import shutil
from pathlib import Path

import pytest

from pvtriage.el.grid.geometry import Doubt

EXAMPLES = Path(__file__).parents[2] / "examples"
DARK = {(1, 1): {"relative_brightness": 0.1}}


def cracks(*modes):
    return {
        (1, column): {"crack_length": 0.5, "crack_mode": mode}
        for column, mode in enumerate(modes, 1)
    }


def decided(job):
    job.report("--max-pictures", 0)
    return job.read()["lot"]


@pytest.mark.parametrize(
    ("sound", "faulty", "withheld", "decision"),
    [
        (7, 1, 0, "accepted"),
        (6, 2, 0, "rejected"),
        (7, 0, 0, "incomplete"),
        (7, 0, 1, "accepted"),
        (6, 1, 1, "incomplete"),
        (5, 2, 1, "rejected"),
    ],
)
def test_the_decision_waits_for_what_could_turn_it(job, sound, faulty, withheld, decision):
    job.state("lot: {size: 40, level: II, aql: 6.5}")
    kinds = [{}] * sound + [{"cells": DARK}] * faulty + [{"doubts": (Doubt.AMBIGUOUS,)}] * withheld
    for number, kind in enumerate(kinds):
        job.add(f"m{number}", shape=(2, 2), **kind)
    lot = decided(job)
    assert [lot[key] for key in ("sample_size", "accept", "reject", "decision")] == [
        8,
        1,
        2,
        decision,
    ]


def test_a_contract_counts_by_mode_and_class(job):
    job.state(
        f"limits: {EXAMPLES / 'limits/new-modules.yaml'}\n"
        "lot: {size: 5, aql: {critical: 0, major: 2.5, minor: 10}}"
    )
    modules = {
        "a": cracks("A"),
        "b": cracks("B"),
        "bb": cracks("B", "B"),
        "c": cracks("C"),
        "dark": DARK,
    }
    for name, cells in modules.items():
        job.add(name, cells)
    assert {name: each["nonconforming"] for name, each in decided(job)["classes"].items()} == {
        "critical": 1,
        "major": 2,
        "minor": 2,
    }
    assert [each["class"] for each in job.read()["modules"]] == [
        "minor",
        "minor",
        "major",
        "major",
        "critical",
    ]
    assert "“cracked in mode B”: at most 1 (major)" in job.text()
    used = job.report("--limits", EXAMPLES / "limits/used-modules.yaml").objects
    assert [name for name, each in used.items() if each["verdict"] == "faulty"] == ["dark"]


def test_a_sweep_in_weak_light_counts_towards_no_acceptance(
    job, pvtriage, write_curve, sound_curve, module_file
):
    job.state("lot: {size: 2, aql: 6.5}")
    options = "--module", module_file, "--out", job.folder, "--max-pdfs", 0
    pvtriage(
        "iv",
        "diagnose",
        write_curve("a.csv", sound_curve()),
        write_curve("b.csv", sound_curve(600)),
        *options,
    )
    assert (job.read()["lot"]["decision"], job.read()["lot"]["sampled"]) == ("incomplete", 1)
    pvtriage("iv", "diagnose", write_curve("b.csv", sound_curve(800)), *options)
    assert job.read()["lot"]["decision"] == "accepted"


def test_one_photograph_under_two_serial_numbers_is_flagged_and_counts_once(
    job, pvtriage, photographs, tmp_path
):
    job.state("lot: {size: 2, aql: 6.5}")
    shutil.copy(photographs / "sound.png", tmp_path / "copy.png")
    for serial, file in ("A1", photographs / "sound.png"), ("A2", tmp_path / "copy.png"):
        pvtriage("el", "inspect", file, "--serial", serial, "--out", job.folder)
    assert [each["same_wafers_as"] for each in job.read()["modules"]] == [None, "A1"]
    assert job.read()["lot"]["decision"] == "incomplete"
    assert "A2 = A1" in job.text()
    assert [each["warnings"][0]["key"] for each in job.report().objects.values()] == [
        "same_wafers"
    ] * 2
