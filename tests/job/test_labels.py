"""A job's corrections, as the pipeline reads them."""

import csv

import cv2
import numpy as np
import pytest

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.datasets.el.sources import raw
from pvtriage.datasets.el.sources.source import Context
from pvtriage.el.measure.brush import Stroke
from pvtriage.el.measure.layers import Layer
from pvtriage.job.corrections import Signature
from pvtriage.project.profiles import profile_params
from pvtriage.provenance import Origin
from pvtriage.settings.base import validate
from pvtriage.settings.pipeline import Params
from pvtriage.triage.live_job import LiveJob

SETTINGS = validate(Params, profile_params("adapt"), "adapt").el


@pytest.fixture
def inspected(job, pvtriage, photographs):
    pvtriage("el", "inspect", photographs, "--out", job.folder)
    return job


def exported(job, pvtriage, folder):
    """The pipeline's mask of each cell, by its photograph, row and column."""
    result = pvtriage("labels", job.folder, "--out", folder / "el" / "checked")
    assert result.exit_code == 0
    context = Context(folder, folder, SETTINGS.ingest.split, SETTINGS.classes)
    cells = [cell for cell, _ in raw.read(context)]
    assert not context.problems
    rows = csv.DictReader((folder / "el/checked/labels.csv").read_text("utf-8-sig").splitlines())
    masks = {}
    for row in rows:
        (cell,) = (each for each in cells if each.id.endswith(row["image"].split("/")[1][:-4]))
        (masks[row["id"], int(row["row"]), int(row["column"]), row["label"]],) = (
            cell.annotations.values()
        )
    assert len(masks) == len(cells)
    return masks, result.stderr


def pixels(drawn, name):
    return int((drawn.mask == drawn.classes.index(name)).sum())


def test_each_kind_of_correction_becomes_its_label(inspected, pvtriage, tmp_path):
    inspected.correct("cracked", "--cell", "2,1", "--finding", "cracked")
    inspected.correct("sound", "--cell", "1,1", "--finding", "sound")
    inspected.correct("sound", "--cell", "1,2", "--finding", "cracked")
    live = LiveJob(inspected.folder)
    _, seen = live.find(("photograph", "sound"))
    left, top, *_ = seen.judgement.cells[3].measures.box
    stroke = Stroke(layer=Layer.INACTIVE, radius=20, points=[(left + 100, top + 100)])
    live.corrector(Signature.now("Ana", "seen")).repaint(seen, (2, 2), [stroke])

    masks, said = exported(inspected, pvtriage, tmp_path / "raw")
    confirmed, sound = masks["cracked", 2, 1, "confirmed"], masks["sound", 1, 1, "confirmed"]
    assert (len(masks), "Left out: 1" in said) == (3, True)
    assert pixels(confirmed, "crack") > 400
    assert pixels(masks["sound", 2, 2, "painted"], "inactive") == pytest.approx(1257, rel=0.08)
    assert set(np.unique(sound.mask)) == {0, IGNORE}
    assert sound.origin == Origin.PEOPLE
    assert "crack" in sound.known
    assert "ribbons" not in sound.known

    inspected.correct("cracked", "--cell", "2,1", "--finding", "sound")
    inspected.correct("sound", "--cell", "1,1", "--undo")
    masks, _ = exported(inspected, pvtriage, tmp_path / "raw")
    assert set(masks) == {("cracked", 2, 1, "restated"), ("sound", 2, 2, "painted")}
    assert pixels(masks["cracked", 2, 1, "restated"], "crack") == 0


def test_a_mask_that_was_edited_since_is_kept(inspected, pvtriage, tmp_path):
    inspected.correct("sound", "--cell", "1,1", "--finding", "sound")
    pvtriage("labels", inspected.folder, "--out", tmp_path / "set")
    (file,) = (tmp_path / "set" / "masks").rglob("*.png")
    cv2.imwrite(str(file), np.ones((9, 9), np.uint8))
    edited = file.read_bytes()
    assert "kept" in pvtriage("labels", inspected.folder, "--out", tmp_path / "set").stderr
    assert file.read_bytes() == edited


def test_without_a_checked_cell_or_a_project_it_says_what_to_do(
    job, pvtriage, tmp_path, monkeypatch
):
    job.add("a")
    monkeypatch.chdir(tmp_path)
    assert "give --out" in pvtriage("labels", job.folder).stderr
    assert "no cell has been checked" in pvtriage("labels", job.folder, "--out", "set").stderr
    assert not (tmp_path / "set").exists()
