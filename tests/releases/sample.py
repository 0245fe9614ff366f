"""A small sample of every stored format, with the answers that it gives. Run it at a release:

python -m tests.releases.sample tests/releases/VERSION
"""

import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
from contextlib import chdir, closing
from itertools import chain
from pathlib import Path

import cv2
import numpy as np
import yaml

from benchmarks.module_photographs import Build, Camera, drawn_cell, laminate, photograph
from pvtriage.app.server import create_app
from pvtriage.app.session import Session
from pvtriage.datasets.el.archive import read_cells, write_cells
from pvtriage.datasets.iv.stores.fleet import read_fleet
from pvtriage.datasets.iv.stores.ideals import read_ideals
from pvtriage.el.measure.layers import Layer
from pvtriage.el.segmenter import Segmenter
from pvtriage.iv.diagnosis.learned.thesis import classify_thesis
from pvtriage.project.create import create_project
from pvtriage.project.profiles import commented_yaml, profile_names, profile_params

EXAMPLES = Path(__file__).absolute().parents[2] / "examples"
CELLS = Path("data/el/dataset.zip")
KEPT = (
    *(CELLS.as_posix(), "data/el/captures.json", "data/iv/*"),
    *("models/el/light_unet", "models/anomaly/ei_ae", "models/iv"),
)
RESULTS = ("dvc.lock", "params.yaml", "metrics/summary.json", "metrics/draws/light_unet.json")
SIGNATURE = {"by": "Inspector 1", "reason": "A sample"}
STROKE = {"layer": Layer.CRACK, "radius": 2, "points": [[60, 60], [200, 180]]}
CORRECTIONS = (
    {"kind": "photograph", "id": "roof-1", "cell": [1, 1], "strokes": [STROKE]},
    {"kind": "photograph", "id": "roof-2", "cell": [2, 2], "findings": ["inactive"], "share": 0.2},
    {"kind": "curve", "id": "roof-3", "conditions": {"irradiance": 950}},
    {"kind": "curve", "id": "roof-4", "verdict": "sound"},
    {"kind": "curve", "id": "roof-4", "undo": 4},
    {"kind": "photograph", "id": "roof-2", "hints": {"grid": [2, 2]}},
    {"kind": "curve", "id": "roof-2", "drop": True},
)


def run(*command):
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def copy(patterns, source, target):
    for path in chain.from_iterable(map(source.glob, patterns)):
        (to := target / path.relative_to(source)).parent.mkdir(parents=True, exist_ok=True)
        (shutil.copytree if path.is_dir() else shutil.copy)(path, to)


def of_the_pipeline(scratch):
    """A new project, and what a run of it stores."""
    create_project(scratch / "project", "smoke")
    left_out = shutil.ignore_patterns(".git", "tmp", "*.onnx", "*.safetensors")
    shutil.copytree(scratch / "project", "project", ignore=left_out)
    settings = yaml.safe_load((scratch / "project/params.yaml").read_bytes())
    settings["iv"]["fleet"] |= {"modules": 20, "curves_per_module": 2}
    settings["iv"]["gadf"]["curves"] = 20
    (scratch / "project/params.yaml").write_text(yaml.safe_dump(settings))
    run("dvc", "--cd", scratch / "project", "repro")
    copy(KEPT, scratch / "project", Path())
    write_cells(list(read_cells(CELLS))[::16], CELLS)
    copy(RESULTS, scratch / "project", Path("results"))
    Path("params").mkdir()
    for name in profile_names():
        commented_yaml().dump(profile_params(name), Path("params", f"{name}.yaml"))


def probabilities():
    image = next(read_cells(CELLS)).image
    cv2.imwrite("cell.png", image)
    files = (*Path("models/el").rglob("*.onnx"), *Path("models/anomaly").rglob("*.onnx"))
    return {
        file.as_posix(): Segmenter(file).probabilities(image)[:, ::24, ::24].round(5).tolist()
        for file in sorted(files)
    }


def thesis_answers():
    curves, ideals = read_fleet(Path("data/iv/curves.npz")), read_ideals(Path("data/iv/ideals.npz"))
    return classify_thesis(curves.curves, ideals, Path("models/iv")).tolist()


def draw_module(file, dark):
    rng = np.random.default_rng(0)
    cells = np.array([drawn_cell(96, 4, True, rng) for _ in range(4)]).reshape(2, 2, 96, 96)
    cells[0, 1] *= 0.05 if dark else 1
    sheet, margin = laminate(cells, Build())
    box = margin, margin, sheet.shape[1] - margin, len(sheet) - margin
    cv2.imwrite(str(file), photograph(sheet, box, Camera(side=400, noise=0.004), rng).image)


def signed_job():
    """It has curves, photographs, a comparison and CORRECTIONS."""
    shutil.copytree(EXAMPLES / "iv", "curves")
    sheet = "--module", "curves/module.yaml"
    run("pvtriage", "iv", "diagnose", "curves", *sheet, "--out", "curves/reports", "--max-pdfs=1")
    draw_module("roof-1.jpg", dark=False)
    draw_module("roof-2.jpg", dark=True)
    run("pvtriage", "iv", "diagnose", *Path("curves").glob("*.csv"), *sheet, "--out", "job")
    run("pvtriage", "el", "compare", "roof-1.jpg", "roof-2.jpg", "--out", "job")
    shutil.copy(EXAMPLES / "job.yaml", "job")
    with closing(Session(Path("job"))) as session:
        client = create_app(session, "secret", 80).test_client()
        for route, message in (*(("correct", each) for each in CORRECTIONS), ("sign", {})):
            answer = client.post(f"/secret/api/{route}", json=message | SIGNATURE)
            assert answer.status_code == 200, answer.text
    for pattern in ("**/*.pdf", "*.html", "modules/*.jpg"):  # large, and drawn again on demand
        for file in Path("job").glob(pattern):
            file.unlink()


def main(release):
    with tempfile.TemporaryDirectory() as scratch:
        (stored := Path(scratch, "stored")).mkdir()
        with chdir(stored):
            of_the_pipeline(Path(scratch))
            Path("probabilities.json").write_text(json.dumps(probabilities()))
            (release / "thesis_answers.json").write_text(json.dumps(thesis_answers()))
            signed_job()
        with tarfile.open(release / "stored.tar.xz", "w:xz") as archive:
            for path in sorted(stored.iterdir()):
                archive.add(path, path.name)


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute())
