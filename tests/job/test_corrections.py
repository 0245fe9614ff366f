import shutil
from pathlib import Path

import cv2
import pytest

from pvtriage.el.judge.findings import FINDINGS

EXAMPLES = Path(__file__).parents[2] / "examples"
BROKEN = {(2, 3): {"crack_length": 0.7, "inactive_share": 0.3}}


def test_verdict_power_and_lot_follow_and_the_machines_finding_stays(job):
    job.add("a", BROKEN)
    job.add("b")
    job.state("lot: {size: 2, aql: 6.5}")
    first = job.report().objects["a"]
    assert (first["verdict"], job.read()["lot"]["decision"]) == ("faulty", "rejected")
    assert first["power_lost_pct"] > 10

    assert job.correct("a", "--cell", "2,3", "--finding", "sound").exit_code == 0
    assert job.read()["lot"]["decision"] == "accepted"
    now = job.report().objects["a"]
    assert (now["verdict"], now["machine_verdict"], now["power_lost_pct"]) == ("sound", "faulty", 0)
    assert (now["cells"][12]["findings"], now["cells"][12]["machine_findings"]) == (
        [],
        ["inactive", "cracked"],
    )
    for text in (
        job.text(),
        job.text("modules/a.report.pdf"),
        (job.folder / "inspections.csv").read_text(),
    ):
        assert "Ana Pérez" in text
        assert "inactive area, cracked" in text

    job.correct("a", "--undo")
    assert job.report().objects["a"] == first
    assert [each["state"] for each in job.read()["corrections"]] == ["undone"]


@pytest.mark.parametrize("finding", FINDINGS)
def test_every_finding_can_be_given_to_a_sound_cell(job, finding):
    job.add("a")
    job.correct("a", "--cell", "6,10", "--finding", finding)
    (found,) = job.read("inspections.json")["modules"]
    assert (found["cells"][-1]["findings"], found[f"{finding}_cells"]) == ([finding], 1)
    assert found["verdict"] == (
        "faulty" if finding in ("dark", "broken_ribbon") else "minor defects"
    )


def test_a_share_gives_the_loss_that_the_machine_would_give(job):
    job.add("seen", BROKEN)
    job.add("missed")
    job.correct("missed", "--cell", "2,3", "--finding", "cracked,inactive", "--share", 0.3)
    seen, missed = job.report().objects.values()
    assert (missed["verdict"], missed["power_lost_pct"]) == ("faulty", seen["power_lost_pct"])


def test_undoing_brings_the_earlier_correction_back(job):
    job.add("a")
    for finding in "dim", "dark":
        job.correct("a", "--cell", "1,1", "--finding", finding)
    job.correct("a", "--cell", "1,2", "--finding", "cracked")
    job.correct("a", "--undo", "--cell", "1,1")
    assert [cell["verdict"] for cell in job.report().objects["a"]["cells"][:2]] == [
        "dim",
        "cracked",
    ]


def test_a_verdict_or_a_drop_holds_for_photograph_and_curve_unless_a_file_is_named(job, pvtriage):
    curve = EXAMPLES / "iv/roof-2.csv"
    job.add("roof-2", BROKEN)
    pvtriage("iv", "diagnose", curve, "--module", EXAMPLES / "iv/module.yaml", "--out", job.folder)
    job.correct("roof-2", "--verdict", "sound")
    assert [each["verdict"] for each in job.read()["modules"]] == ["sound"]
    assert job.read("diagnoses.json")["curves"][0]["machine_verdict"] == "faulty"
    job.correct("roof-2.jpg", "--drop")
    assert not list(job.folder.glob("inspections.*")) + list(job.folder.glob("modules/*"))
    assert "The photograph is left out" in job.text()
    job.correct("roof-2.jpg", "--undo")
    assert (job.folder / "modules/roof-2.report.pdf").exists()


def test_a_correction_outlasts_runs_and_models_but_not_its_grid_or_picture(
    job, pvtriage, photographs, stored, tmp_path
):
    call = "el", "inspect", photographs / "dark.png", "--out", job.folder, "--json"
    pvtriage(*call)
    job.correct("dark", "--cell", "1,2", "--finding", "sound")
    for options in (), ("--model", stored / "models/el/light_unet"), ():
        assert pvtriage(*call, *options).objects["dark"]["cells"][1]["findings"] == []

    shutil.move(photographs, tmp_path / "elsewhere")
    regridded = job.correct("dark", "--grid", "1x2", "--corners", "200,200,700,200,700,450,200,450")
    assert "Set aside, since the photograph now has another grid" in regridded.stderr
    assert [each["state"] for each in job.read()["corrections"]] == ["other grid", "in force"]
    shutil.move(tmp_path / "elsewhere", photographs)
    again = pvtriage(*call, "--model", stored / "models/el/light_unet").objects["dark"]
    assert (again["rows"], again["columns"]) == (1, 2)
    job.correct("dark", "--undo")
    assert job.report().objects["dark"]["dark_cells"] == 0

    cv2.imwrite(str(photographs / "dark.png"), cv2.imread(str(photographs / "dark.png"))[:-1])
    assert pvtriage(*call).objects["dark"]["dark_cells"] == 1
    assert job.read()["corrections"][0]["state"] == "other content"


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ("b --drop", 1, "b: no photograph or curve"),
        ("A7 --drop", 1, "may be any of a (a.jpg), c (c.jpg)"),
        ("a --cell 7,1 --finding dim", 1, "6 rows and 10 columns"),
        ("a --cell 1,1 --finding crack", 2, "crack is none of"),
        ("a --cell 1,1 --finding dim --share 0.5", 2, "covers an area"),
        ("a --cell one --finding dim", 2, "row and the column"),
        ("a --finding dim", 2, "go together"),
        ("a --drop --verdict sound", 2, "Give one of"),
        ("a --verdict fine", 1, "one of faulty"),
        ("a --grid 6", 2, "--grid"),
        ("a --grid 6x10", 1, "no copy"),
        ("a --undo", 1, "no correction to undo"),
    ],
)
def test_a_wrong_correction_is_refused(job, arguments, status, cause):
    job.add("a", serial="A7")
    job.add("c", serial="A7")
    result = job.correct(*arguments.split())
    assert (result.exit_code, cause in result.stderr) == (status, True)
    job.report()
    assert job.read()["corrections"] == []


def test_a_grid_is_doubted_by_the_datasheet_or_the_other_modules(job):
    job.add("alone", shape=(6, 9))
    assert job.report().objects["alone"]["verdict"] == "sound"
    job.add("whole", shape=(10, 6))
    job.add("of another type", shape=(4, 9))
    job.add("rated", rated_cells=72)
    job.add("rated rightly", shape=(6, 9), rated_cells=54)
    job.add("also whole")
    found = {
        name: [w["key"] for w in each["warnings"]] for name, each in job.report().objects.items()
    }
    assert {name: keys for name, keys in found.items() if keys} == {
        "alone": ["unlike_others"],
        "rated": ["unlike_datasheet"],
    }


def test_the_module_table_states_a_grid_and_settles_the_doubt(
    pvtriage, photographs, module_file, tmp_path
):
    table = tmp_path / "table.csv"
    table.write_text(
        "file,grid,corners,time\nsound,2x2,,14.03.2026 11:20\n"
        'dark,1x2,"200,200 700,200 700,450 200,450",\n'
    )
    found = pvtriage(
        "el", "inspect", photographs, "--module", module_file, "--module-table", table, "--json"
    ).objects
    assert (found["sound"]["verdict"], found["sound"]["taken"]) == ("sound", "2026-03-14T11:20:00")
    assert (found["cracked"]["verdict"], found["dark"]["rows"]) == ("doubtful grid", 1)
    table.write_text("file,grid\nsound,large\n")
    assert (
        "table.csv: grid is 'large'"
        in pvtriage("el", "inspect", photographs / "sound.png", "--module-table", table).stderr
    )
