"""Imports point one way, as docs/architecture.md draws them."""

import subprocess
import sys
from pathlib import Path

import pytest

from pvtriage.project.code import Code

ROOT = Path(__file__).parents[1]
TECHNICIAN = ["app", "triage", "report", "job", "iv", "el"]
PIPELINE = ["project", "evaluation", "models", "scoring", "datasets"]
BASE = [
    *("settings", "decoding", "device", "discovery", "output", "own_files", "files"),
    *("chunks", "peaks", "formulas", "git", "progress", "provenance", "errors"),
]
ORDER = ["cli", *PIPELINE, *TECHNICIAN, *BASE]


def test_imports_point_down():
    imports = Code(ROOT).imports
    upwards = [
        (module, imported)
        for module in imports
        for imported in imports[module]
        if module.startswith("pvtriage.") and imported != "pvtriage"
        if ORDER.index(imported.split(".")[1]) < ORDER.index(module.split(".")[1])
    ]
    assert len(imports["pvtriage.triage.inspect"]) > 3
    assert upwards == []


@pytest.mark.parametrize(
    "command",
    [
        "iv diagnose examples/iv --module examples/iv/module.yaml --classifier network",
        "el inspect examples/el/roof-2.jpg",
        "el segment examples/el/cell.png",
    ],
)
def test_a_technicians_command_loads_nothing_of_the_pipeline(command, tmp_path):
    code = (
        "import sys; from pvtriage.cli.main import main; main(standalone_mode=False); "
        "print(*sys.modules)"
    )
    call = [sys.executable, "-c", code, *command.split(), "--out", tmp_path]
    loaded = subprocess.run(call, cwd=ROOT, check=True, capture_output=True).stdout.decode().split()
    assert "pvtriage.triage" in loaded
    assert {"torch", "dvc", *(f"pvtriage.{name}" for name in PIPELINE)} & set(loaded) == set()
