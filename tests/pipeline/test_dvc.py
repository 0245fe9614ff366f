"""The real DVC on the smoke profile, in a project of its own."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from pvtriage.project import create_project

ENVIRONMENT = os.environ | {
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    **dict.fromkeys(("GIT_AUTHOR_NAME", "GIT_COMMITTER_NAME"), "test"),
    **dict.fromkeys(("GIT_AUTHOR_EMAIL", "GIT_COMMITTER_EMAIL"), "test@example.invalid"),
}


def run(project, command, succeeds=True):
    done = subprocess.run(
        command.split(), cwd=project, env=ENVIRONMENT, capture_output=True, text=True
    )
    assert (done.returncode == 0) == succeeds, done.stdout + done.stderr
    return done


def stages_run(done):
    return re.findall(r"Running stage '(.+?)'", done.stdout)


@pytest.fixture(scope="module")
def reproduced(tmp_path_factory):
    folder = tmp_path_factory.mktemp("smoke")
    create_project(folder, "smoke")
    done = run(folder, "dvc repro")
    run(folder, "git add --all")
    run(folder, "git commit --quiet --no-gpg-sign --message baseline")
    assert set(stages_run(done)) == set(yaml.safe_load((folder / "dvc.lock").read_text())["stages"])
    return folder


@pytest.fixture
def project(reproduced, tmp_path):
    return shutil.copytree(reproduced, tmp_path / "project")


def test_a_second_run_does_nothing(reproduced):
    assert stages_run(run(reproduced, "dvc repro")) == []
    assert run(reproduced, "git status --porcelain").stdout == ""


def test_eps_reruns_the_light_unet_alone_and_the_diff_is_short(project):
    assert stages_run(run(project, "dvc exp run -S model.eps=0.6")) == []
    done = run(project, "dvc exp run -S model.eps=0.2")
    assert stages_run(done) == ["el_train@light_unet", "el_evaluate@light_unet", "summary"]
    changed = json.loads(run(project, "dvc metrics diff --json").stdout)
    assert list(changed) == ["metrics/summary.json"]
    rows = changed["metrics/summary.json"]
    assert 0 < len(rows) <= 20
    assert all(row.startswith("el.light_unet.") for row in rows)


def test_a_wrong_parameter_is_named_before_any_training(project):
    done = run(project, "dvc exp run -S model.eps=1.5", succeeds=False)
    assert "params.yaml: model.eps is 1.5, but it should be less than or equal to 1" in done.stderr
    assert "Traceback" not in done.stderr
    assert "epoch" not in done.stderr


@pytest.mark.parametrize(
    ("stage", "file"), [("iv_ingest", "iv/roof 7.csv"), ("el_ingest", "el/roof/images/cell 7.png")]
)
def test_an_unreadable_file_is_named(project, stage, file):
    path = project / "data/raw" / file
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"\x89PNG\x00 cut short")
    done = run(project, f"dvc repro {stage}", succeeds=False)
    assert f"data/raw/{file}" in done.stderr
    assert "Traceback" not in done.stderr


def test_the_plots_render(reproduced, tmp_path):
    run(reproduced, f"dvc plots show --out {tmp_path}")
    page = (tmp_path / "index.html").read_text()
    assert "confusion.png" in page
    assert "light_unet/plots/metrics/validation/loss.tsv" in page
