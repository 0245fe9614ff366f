import json
import subprocess
import sys
from pathlib import Path

import cv2
import elpv_dataset
import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image

from pvtriage.cli.main import main
from pvtriage.el.ribbons import find_ribbons
from pvtriage.el.segmenter import SHIPPED, Segmenter


@pytest.fixture(scope="module")
def cell():
    """A bright cell with three ribbons, and the mask of a crack across it."""
    image = np.random.default_rng(0).normal(170, 4, (256, 256))
    for column in (42, 128, 214):
        image[:, column - 3 : column + 3] *= 0.45
    path = np.array([(135, 30), (160, 80), (172, 130), (205, 200)])
    crack = cv2.polylines(np.zeros((256, 256), np.uint8), [path], False, 1, 2)
    return cv2.GaussianBlur(image * (1 - 0.5 * crack), (0, 0), 1).astype(np.uint8), crack > 0


def segment(*arguments):
    return CliRunner().invoke(main, ["el", "segment", *map(str, arguments)], catch_exceptions=False)


def mask_of(out, stem, name=None):
    labels = np.array(Image.open(out / f"{stem}.mask.png"))
    classes = json.loads((out / "classes.json").read_text())
    return labels if name is None else labels == int(next(k for k in classes if classes[k] == name))


def test_the_shipped_model_finds_a_crack_in_either_direction(cell, tmp_path):
    image, crack = cell
    Image.fromarray(image).save(tmp_path / "upright.png")
    Image.fromarray(image.T).save(tmp_path / "turned.png")
    out = tmp_path / "out"
    result = segment(tmp_path, "--out", out, "--overlay")
    assert (result.exit_code, result.stdout) == (0, "")
    beside_crack = cv2.dilate(crack.astype(np.uint8), np.ones((9, 9))) > 0
    for stem, turn in (("upright", np.asarray), ("turned", np.transpose)):
        found = turn(mask_of(out, stem, "crack"))
        assert found[crack].mean() > 0.5
        assert found[~beside_crack].mean() < 0.001
        assert Image.open(out / f"{stem}.overlay.jpg").size == (256, 256)


def test_it_finds_the_ribbons_of_real_cells_in_either_direction():
    model, found = Segmenter.shipped(), []
    for file in sorted((Path(elpv_dataset.__path__[0]) / "data/images").glob("*.png"))[::330]:
        image = np.array(Image.open(file).resize((256, 256))).T
        ribbons = find_ribbons(image)  # by a classical method
        if ribbons.any():
            both = model.labels(image.copy()), model.labels(image.T).T
            found.append(
                [(each[ribbons] == model.card.classes.index("ribbons")).mean() for each in both]
            )
    assert len(found) >= 6
    assert np.median(found, axis=0).min() > 0.8


def test_the_shipped_model_is_small_and_never_saw_elpv():
    card = Segmenter.shipped().card
    assert sum(file.stat().st_size for file in SHIPPED.parent.iterdir()) <= 15e6
    assert {"crack", "gridline", "inactive", "ribbons"} < set(card.classes)
    assert list(card.trained_on) == ["escdd, people", "escdd_later, people", "rendered, synthetic"]
    assert not [module for module in card.modules if "bmrk" in module.lower() or "elpv" in module]


def test_the_form_of_a_file_changes_nothing(cell, tmp_path):
    image, _ = cell
    Image.fromarray(image).save(tmp_path / "grey.png")
    Image.fromarray(image).convert("RGBA").save(tmp_path / "células ñ.PNG")
    Image.fromarray(image.astype(np.uint16) * 257).save(tmp_path / "deep.tif")
    assert segment(tmp_path, "--out", tmp_path).exit_code == 0
    for stem in ("células ñ", "deep"):
        assert np.array_equal(mask_of(tmp_path, stem), mask_of(tmp_path, "grey"))


def test_cell_size_brings_a_large_picture_to_scale(cell, tmp_path):
    image, crack = cell
    Image.fromarray(image.repeat(4, 0).repeat(4, 1)).save(tmp_path / "large.png")
    assert "pass --cell-size" in segment(tmp_path, "--out", tmp_path).stderr
    segment(tmp_path, "--out", tmp_path, "--cell-size", 1024)
    assert mask_of(tmp_path, "large", "crack")[::4, ::4][crack].mean() > 0.5


def test_tiles_leave_no_seams(cell):
    image, model = np.tile(cell[0], (1, 6))[:128, :1500], Segmenter.shipped()
    assert (model.labels(image) == model.probabilities(image).argmax(0)).mean() > 0.999


def test_a_bad_file_stops_no_other_and_equal_stems_both_survive(cell, tmp_path):
    Image.fromarray(cell[0]).save(tmp_path / "a.png")
    Image.fromarray(cell[0][:200]).save(tmp_path / "a.jpg")
    (tmp_path / "cut.png").write_bytes((tmp_path / "a.png").read_bytes()[:5000])
    for _ in range(2):  # the second run must not take the first one's masks for images
        result = segment(tmp_path, tmp_path / "gone.png", "--out", tmp_path)
        assert result.exit_code == 1
        assert all(text in result.stderr for text in ("cut.png: ", "gone.png: ", "2 of 4"))
    assert [mask_of(tmp_path, stem).shape for stem in ("a", "a-2")] == [(200, 256), (256, 256)]


def test_an_input_is_never_replaced_though_it_is_our_own(cell, tmp_path):
    photograph, mask = tmp_path / "a.png", tmp_path / "a.mask.png"
    Image.fromarray(cell[0]).save(photograph)
    segment(photograph, "--out", tmp_path)
    before = mask.read_bytes()
    Image.fromarray(cell[0].T).save(photograph)
    assert segment(photograph, mask, "--out", tmp_path).exit_code == 0
    assert mask.read_bytes() == before != (tmp_path / "a.mask-2.png").read_bytes()


def test_wrong_calls_and_wrong_models_are_named(tmp_path):
    assert segment(tmp_path).exit_code == 2
    assert "no PNG, TIFF or JPEG" in segment(tmp_path, "--out", tmp_path / "out").stderr
    (tmp_path / "model.pt").write_bytes(b"not a model")
    result = segment(tmp_path, "--out", tmp_path, "--model", tmp_path / "model.pt")
    assert result.exit_code == 1
    assert "model.pt: not an ONNX model" in result.stderr


@pytest.mark.parametrize(("module", "heavy"), [("cli.main", "numpy"), ("triage.segment", "torch")])
def test_commands_import_no_more_than_they_need(module, heavy):
    code = f"import sys, pvtriage.{module}; sys.exit({heavy!r} in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
