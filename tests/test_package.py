"""The wheel holds all that the commands need, and the public names are the listed ones."""

import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import pvtriage

ROOT = Path(__file__).parents[1]


@pytest.mark.slow
def test_the_commands_run_from_the_wheel(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")

    def command(*arguments):
        code = "import pvtriage.cli.main as cli; assert 'site' in cli.__file__; cli.main()"
        return subprocess.run(
            [sys.executable, "-c", code, *arguments],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
            check=True,
            stdout=subprocess.PIPE,
        ).stdout

    curve = ROOT / "examples/iv/roof-1.csv"
    assert json.loads(command("iv", "diagnose", curve, "--json", "--out", "iv"))["id"] == "roof-1"
    photograph = next((ROOT / "examples/el").glob("*.jpg"))
    assert json.loads(command("el", "inspect", photograph, "--json", "--out", "el"))["rows"] > 1
    for file in (ROOT / "src/pvtriage/app").glob("[sl]*/*"):  # static and languages
        assert (tmp_path / "site" / file.relative_to(ROOT / "src")).is_file()
    command("init", "project")
    for name in ("dvc.yaml", "stages/el/train.py", "src/pvtriage/shipped/el/model.onnx"):
        assert (tmp_path / "project" / name).read_bytes() == (ROOT / name).read_bytes()


def test_the_public_names_exist_and_are_the_documented_ones():
    page = (ROOT / "docs/interface.md").read_text("utf-8")
    assert set(re.findall(r"^\| `pvtriage\.(\w+)", page, re.M)) == {*pvtriage.__all__, "scoring"}
    assert all(callable(getattr(pvtriage, name)) for name in pvtriage.__all__)
    assert callable(pvtriage.scoring.aupro)


def test_onnx_runtime_is_told_not_to_report_before_it_is_imported():
    code = (
        "import os, sys, pvtriage; assert 'onnxruntime' not in sys.modules; "
        "assert os.environ['ORT_DISABLE_TELEMETRY'] == '1'"
    )
    subprocess.run([sys.executable, "-c", code], env={}, check=True)
