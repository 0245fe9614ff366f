"""Only what a change affects runs again, and it gives the same bytes."""

import hashlib
import json

import pytest


def test_a_second_run_does_nothing(reproduced):
    assert reproduced.run("dvc repro").stages == []
    assert reproduced.run("git status --porcelain").stdout == ""


def test_an_experiment_with_the_same_parameters_does_nothing(project):
    assert project.run("dvc exp run -S model.eps=0.6").stages == []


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


def output_hashes(folder, stages):
    outputs = [folder / out["path"] for stage in stages for out in stage["outs"]]
    return {
        file.relative_to(folder): hashlib.sha256(file.read_bytes()).hexdigest()
        for output in outputs
        for file in (output, *output.rglob("*"))
        if file.is_file() and not file.is_relative_to(folder / "reports/timings")
    }


def test_a_second_clean_run_with_workers_gives_the_same_bytes(reproduced, unreproduced):
    """All stages share one process here, because most of a run goes into importing torch."""
    stages = reproduced.locked().values()
    launches = [f"launch(*{stage['cmd'].split()[3:]})" for stage in stages]
    script = "; ".join(["from stages.__main__ import launch", *launches])
    unreproduced.run(f'python -c "{script}"', env={"PVTRIAGE_WORKERS": "2"})
    first, second = (output_hashes(each.folder, stages) for each in (reproduced, unreproduced))
    assert len(first) > len(stages)
    assert first == second


def test_the_plots_render(reproduced, tmp_path):
    reproduced.run(f"dvc plots show --out '{tmp_path}'")
    page = (tmp_path / "index.html").read_text()
    assert "confusion.png" in page
    assert "light U-Net loss" in page
