"""Whatever a release stored opens whole."""

import json
import shutil
import zipfile

import numpy as np
import pytest
import yaml
from click.testing import CliRunner

import pvtriage
from pvtriage.cli.main import main
from pvtriage.datasets.el.archive import read_cells, read_manifest
from pvtriage.datasets.el.preprocessing.capture import read_captures
from pvtriage.datasets.iv.stores.array_files import read_arrays
from pvtriage.datasets.iv.stores.fleet import read_fleet
from pvtriage.datasets.iv.stores.gadf_images import read_gadf_archive
from pvtriage.datasets.iv.stores.ideals import read_ideals
from pvtriage.el.images import read_image
from pvtriage.el.segmenter import Segmenter
from pvtriage.evaluation.review import review
from pvtriage.evaluation.snapshot import Snapshot
from pvtriage.iv.diagnosis.learned.thesis import classify_thesis
from pvtriage.iv.diagnosis.store import read_diagnoses
from pvtriage.iv.gadf.crops import Crops
from pvtriage.iv.gadf.normalize import Normalized
from pvtriage.models.el.fitting import build_network
from pvtriage.settings.base import validate
from pvtriage.settings.diagnosis import DiagnosisSettings
from pvtriage.settings.pipeline import Params
from pvtriage.settings.segmentation import Recipe


def test_every_profiles_params_are_valid(stored):
    files = sorted((stored / "params").iterdir())
    assert len(files) >= 5
    for file in files:
        validate(Params, yaml.safe_load(file.read_bytes()), file)


def test_models_give_the_probabilities_that_they_gave(stored):
    image = read_image(stored / "cell.png")
    for name, then in json.loads((stored / "probabilities.json").read_bytes()).items():
        now = Segmenter(stored / name).probabilities(image)[:, ::24, ::24]
        np.testing.assert_allclose(now, then, atol=1e-3)


def test_weights_start_a_training(stored):
    folder = stored / "models/el/light_unet"
    card = Segmenter(folder).card
    recipe = Recipe(**{key: value for key, value in card.recipe.items() if key != "seed"})
    warm = recipe.network.model_copy(update={"warm_start": folder / "weights.safetensors"})
    first, second = (build_network(card.network, warm, len(card.classes)) for _ in range(2))
    assert all(map(lambda a, b: a.equal(b), first.parameters(), second.parameters()))


def test_the_cell_archive(stored):
    archive = stored / "data/el/dataset.zip"
    records, cells = read_manifest(archive), list(read_cells(archive))
    assert [cell.id for cell in cells] == [record["id"] for record in records] != []
    for cell, record in zip(cells, records, strict=True):
        assert cell.annotations.keys() == record["annotations"].keys()
        assert all(each.mask.shape == cell.image.shape for each in cell.annotations.values())
    captures = stored / "data/el/captures.json"
    assert read_captures(captures).keys() == json.loads(captures.read_bytes()).keys()


def test_the_curve_stores(stored):
    folder = stored / "data/iv"
    count = len(read_fleet(folder / "curves.npz").curves)
    assert len(read_ideals(folder / "ideals.npz").physical) == count > 0
    for name in ("thesis_series.npz", "network_series.npz"):
        assert len(Normalized(**read_arrays(folder / name)).sweep) == count
    drawn = {name.split("/")[0] for name in zipfile.ZipFile(folder / "gadf.zip").namelist()}
    assert len(read_gadf_archive(folder / "gadf.zip", "I")) == len(drawn)
    assert len(Crops(**read_arrays(folder / "crops.npz"))[0]) == len(drawn)


def test_diagnoses_can_still_be_reported(stored):
    path = stored / "data/iv/diagnoses.jsonl"
    described = [pvtriage.describe(each) for each in read_diagnoses(path)]
    assert len(described) == path.read_text().count('{"curve":') > 0
    assert all(each["summary"] for each in described)


@pytest.mark.parametrize("classifier", ["network", "thesis"])
def test_the_curve_classifiers_run(stored, classifier):
    curves = read_fleet(stored / "data/iv/curves.npz").curves[:3]
    settings = DiagnosisSettings(classifier=classifier)
    found = pvtriage.diagnose(curves, settings, stored / "models/iv")
    assert [pvtriage.describe(each)["classifier"] for each in found] == [classifier] * 3


def test_the_thesis_gives_the_answers_that_it_gave(release, stored):
    """Its models know only the images that their release drew."""
    curves = read_fleet(stored / "data/iv/curves.npz").curves
    now = classify_thesis(curves, read_ideals(stored / "data/iv/ideals.npz"), stored / "models/iv")
    assert now.tolist() == json.loads((release / "thesis_answers.json").read_bytes())


def test_results_can_be_the_base_of_a_review(stored, tmp_path):
    before = Snapshot.of_workspace(stored / "results")
    summary = before.load("metrics/summary.json")
    summary["el"]["light_unet"] = json.loads(
        json.dumps(summary["el"]["light_unet"]), parse_float=lambda text: float(text) + 0.25
    )
    after = Snapshot("after", before.files | {"metrics/summary.json": json.dumps(summary).encode()})
    page, passes = review(before, after, 0.02, tmp_path)
    assert passes
    assert "+0.250" in page


def test_a_report_folder_is_taken_up_again(stored, tmp_path):
    """It lies among the curves, so its files must also be known for our own."""
    folder = shutil.copytree(stored / "curves", tmp_path / "curves")
    results = folder / "reports/diagnoses.json"
    then = json.loads(results.read_bytes())["curves"]
    call = ["iv", "diagnose", folder, "--module", folder / "module.yaml", "--out", results.parent]
    assert CliRunner().invoke(main, list(map(str, call))).exit_code == 0
    now = json.loads(results.read_bytes())["curves"]
    assert [each["id"] for each in now] == [each["id"] for each in then]
