"""Only what a change affects runs again, and it gives the same bytes."""

import json

import pytest


def test_a_second_run_does_nothing(reproduced):
    assert reproduced.run("dvc repro").stages == []
    assert reproduced.run("git status --porcelain").stdout == ""


def test_eps_reruns_the_light_unet_alone_and_the_diff_is_short(project):
    assert project.run("dvc exp run -S model.eps=0.6").stages == []
    done = project.run("dvc exp run -S model.eps=0.2")
    assert done.stages == ["el_train@light_unet", "el_evaluate@light_unet", "summary"]
    changed = json.loads(project.run("dvc metrics diff --json").stdout)
    assert list(changed) == ["metrics/summary.json"]
    rows = changed["metrics/summary.json"]
    assert 0 < len(rows) <= 20
    assert all(row.startswith("el.light_unet.") for row in rows)


def affected(project):
    """The stages that DVC finds changed, and all that follow from them."""
    found, stages = set(json.loads(project.run("dvc status --json").stdout)), project.locked()
    for _ in stages:
        outputs = [out["path"] for name in found for out in stages[name]["outs"]]
        found |= {
            name
            for name, stage in stages.items()
            for dep in stage["deps"]
            if any(f"{out}/".startswith(f"{dep['path']}/") for out in outputs)
        }
    return found


@pytest.mark.parametrize(
    ("edited", "rerun", "spared"),
    [
        ("src/pvtriage/**/iv/**/*.py", "iv_train_network", ("el_", "anomaly_")),
        ("src/pvtriage/report/**/*.py", "el_evaluate@light_unet", ("train", "generate", "study@")),
    ],
)
def test_an_edit_spares_what_does_not_use_it(project, edited, rerun, spared):
    for file in project.folder.glob(edited):
        file.write_bytes(file.read_bytes() + b"EDITED = True\n")
    project.run("dvc repro code")
    stages = affected(project)
    assert rerun in stages
    assert [name for name in stages if any(part in name for part in spared)] == []


def test_a_comment_reruns_nothing_but_the_fingerprints(project):
    for file in project.folder.glob("s*/**/*.py"):
        file.write_bytes(file.read_bytes() + b"# edited\n")
    assert project.run("dvc repro").stages == ["code"]


def test_a_new_image_touches_no_iv_stage(project):
    (project.folder / "data/raw/el/cell.png").write_bytes(b"new")
    stages = affected(project)
    assert "el_train@light_unet" in stages
    assert [name for name in stages if name.startswith("iv_")] == []


def test_a_second_clean_run_with_workers_gives_the_same_bytes(reproduced, twin):
    other, run = twin
    assert set(run.result().stages) == set(reproduced.locked())
    first, second = (
        {
            out["path"]: out["md5"]
            for stage in each.locked().values()
            for out in stage["outs"]
            if not out["path"].startswith("reports/timings/")
        }
        for each in (reproduced, other)
    )
    assert first == second


def test_the_plots_render(reproduced, tmp_path):
    reproduced.run(f"dvc plots show --out '{tmp_path}'")
    page = (tmp_path / "index.html").read_text()
    assert "confusion.png" in page
    assert "light U-Net loss" in page
