import json
import sys
from importlib.util import find_spec

import cv2
import numpy as np
import pytest
import torch
from click.testing import CliRunner
from scipy import ndimage

from pvtriage.cli.el import segment
from pvtriage.el.segmenter import Segmenter
from pvtriage.errors import InputError, PvtriageError
from pvtriage.evaluation.anomaly.comparison import compare
from pvtriage.evaluation.anomaly.page import Evaluator
from pvtriage.models.anomaly.batches import Batches
from pvtriage.models.anomaly.examples import SCHEME, read_examples
from pvtriage.models.anomaly.methods import build_detector
from pvtriage.models.anomaly.train import train_detectors
from pvtriage.models.training import Run
from pvtriage.settings.anomaly import AnomalyEvaluation, AnomalyRecipe, Budget
from pvtriage.settings.base import validate

RATE = 0.02
PSEUDO = {"cracks": 0.8, "stains": 1}
EI_AE = {"method": "ei_ae", "widths": [4, 4], "iterations": 2, "pseudo": PSEUDO}
ANOMALIB = pytest.mark.skipif(not find_spec("anomalib"), reason="needs the extra `baselines`")


def train(archive, folder, crops=4, **recipe):
    schedule = {"epochs": 1, "batch_size": 4, "learning_rate": 0.01}
    budget = Budget(
        crops_per_epoch=crops, schedule=schedule, few_shot_crops=4, false_alarm_rate=RATE
    )
    run = Run(folder.name, folder.with_name("logs"))
    train_detectors(archive, AnomalyRecipe(**recipe), budget, 0, run, folder)
    return folder


def flagged_share(model, archive):
    flagged = [
        model.labels(cell.image)[cell.annotations[SCHEME].mask == 0]
        for cell in read_examples(archive).validation_cells
    ]
    return np.concatenate(flagged).mean()


@pytest.fixture(scope="module")
def ei_ae(archive, tmp_path_factory):
    folder = tmp_path_factory.mktemp("models") / "ei_ae"
    return train(archive, folder, 120, **EI_AE, head={"widths": [4, 4]}, shots=[1, 10, 50])


def test_a_series_goes_as_far_as_the_data_allows(ei_ae, archive):
    assert sorted(each.name for each in ei_ae.glob("*/")) == ["head", "shots_1", "shots_2"]
    card = Segmenter(ei_ae / "shots_2").card
    assert card.trained_on["drawn, people"] == 2
    assert not [module for module in card.modules if module.startswith("test")]
    for folder in (ei_ae, ei_ae / "head", ei_ae / "shots_2"):
        assert flagged_share(Segmenter(folder), archive) == pytest.approx(RATE, rel=0.05)


@pytest.mark.parametrize(
    "recipe",
    [
        {"method": "autoencoder", "widths": [4, 4], "zoom": 2},
        {"method": "autoencoder", "widths": [4, 4], "pseudo": PSEUDO, "head": {"widths": [4]}},
        {"method": "edgrec", "widths": [4, 4], "over_contrast": True, "optimizer": "muon"},
        {"method": "plain_unet", "widths": [2] * 5, "shots": [2]},
        {"method": "combined", "widths": [4] * 3, "pretrained": False, "pseudo": PSEUDO},
        pytest.param(
            {"method": "draem", "widths": [4, 4], "pseudo": PSEUDO, "crops": 60}, marks=ANOMALIB
        ),
        pytest.param({"method": "patchcore", "pretrained": False, "patches": 20}, marks=ANOMALIB),
    ],
    ids=lambda recipe: recipe["method"],
)
def test_a_saved_model_keeps_its_false_alarm_rate_at_any_size(recipe, archive, tmp_path):
    path = min(train(archive, tmp_path / "model", **recipe).rglob("model.onnx"))  # a head, if any
    assert flagged_share(Segmenter(path), archive) == pytest.approx(RATE, rel=0.1)
    assert Segmenter(path).labels(np.full((45, 300), 170, np.uint8)).shape == (45, 300)


def test_el_segment_finds_a_defect_with_it(ei_ae, cells, tmp_path):
    cell = next(cell for cell in cells if cell.id == "test_cracked_1")
    cv2.imwrite(tmp_path / "cell.png", cell.image)
    arguments = [tmp_path / "cell.png", "--out", tmp_path, "--model", ei_ae]
    assert CliRunner().invoke(segment, list(map(str, arguments))).exit_code == 0
    assert json.loads((tmp_path / "classes.json").read_text()) == {"0": "background", "1": "defect"}
    found = cv2.imread(tmp_path / "cell.mask.png", cv2.IMREAD_UNCHANGED)
    truth = cell.annotations["full"].mask
    assert found[truth == 2].mean() > 0.7
    assert found[truth == 0].mean() < 0.05


@pytest.mark.parametrize("only_sound", [False, True])
def test_the_report_scores_what_there_is(only_sound, ei_ae, selector, cells, tmp_path):
    data = selector([cell for cell in cells if cell.grade == 0 or not only_sound])
    settings = AnomalyEvaluation(split="test", grading_share=0.01)
    Evaluator(data.dataset, data.truth, data.defects, settings).evaluate(
        ei_ae, tmp_path / "ei_ae.json", tmp_path / "draws.json", tmp_path / "own"
    )
    models = json.loads((tmp_path / "ei_ae.json").read_text())
    compare(models, tmp_path / "scores.json", tmp_path / "all")
    headline = json.loads((tmp_path / "scores.json").read_text())["ei_ae"]
    pictures = {file.name for file in tmp_path.glob("*/*.*")}
    assert pictures - {"shots.png"} == {"maps.jpg", "steps.jpg", "pro.png"}
    assert ("shots.png" in pictures) != only_sound
    if only_sound:
        assert headline == {}
        assert models["ei_ae"]["grades"]["auc_within_types"] is None
    else:
        assert headline["masks"] == {"label_origin": "people", "sources": {"drawn": 4}}
        assert headline["cracks"]["p_auroc"] > 0.9
        assert (headline["grades"]["cells"], headline["grades"]["auc_within_types"]) == (6, 1)


def test_reconstruction_k_runs_the_same_two_networks_k_times():
    network = build_detector(AnomalyRecipe(**EI_AE | {"iterations": 3}))
    seen = {network.encoder: [], network.decoder: []}
    for step, sizes in seen.items():
        step.register_forward_hook(lambda _, __, out, sizes=sizes: sizes.append(out.shape[-1]))
    assert network.reconstruct(torch.rand(2, 1, 64, 64)).shape == (2, 3, 64, 64)
    assert list(seen.values()) == [[32, 16, 8], [64, 32, 64, 16, 32, 64]]


@pytest.mark.parametrize("weight", [0, 1])
@torch.no_grad()
def test_the_map_and_the_loss_follow_their_formulas(weight):
    network = build_detector(AnomalyRecipe(**EI_AE, distance="l1", smoothing=0, sobel=weight))
    shown, sound = torch.rand(2, 1, 1, 32, 32)
    redrawn = network.reconstruct(shown)
    assert torch.allclose(network(shown), (redrawn - shown).mean(1, keepdim=True), atol=1e-6)
    errors = (redrawn - sound)[0].numpy()
    sobel = [[ndimage.sobel(each, axis)[1:-1, 1:-1] for each in errors] for axis in (0, 1)]
    expected = np.abs(errors).mean() + weight * np.abs(sobel).mean() / 4
    assert network.loss(shown, sound, None).item() == pytest.approx(expected, rel=1e-4)


def test_novelty_raises_the_map_where_the_texture_is_new(archive):
    torch.manual_seed(0)
    recipe = AnomalyRecipe(method="combined", widths=[4] * 3, pretrained=False, pseudo=PSEUDO)
    network = build_detector(recipe).eval().requires_grad_(False)
    sound = 0.7 + 0.02 * torch.randn(9, 1, 1, 160, 160)
    network.survey((image, torch.ones_like(image)) for image in sound[1:])
    image = sound[0]
    image[..., 16:48:4, 16:48] = 0.2
    added = (network(image) - network.unet((image - 0.5) * 4))[0, 0]
    assert added[12:20, 12:20].min() > 1
    assert added[50:64, 50:64].max() < 0.1


def test_a_batch_depends_on_its_seed_alone(archive):
    images = [cell.image for cell in read_examples(archive).windows]
    batches = Batches(images, 64, PSEUDO, AnomalyRecipe(**EI_AE).augmentation)
    first, other, again = (batches.batch(2, 0, step)[0] for step in (0, 1, 0))
    assert torch.equal(first, again)
    assert not torch.equal(first, other)


def test_a_missing_anomalib_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "anomalib.models.image.draem", None)
    with pytest.raises(PvtriageError, match=r"pvtriage\[baselines\]"):
        build_detector(AnomalyRecipe(method="draem", widths=[2, 2], pseudo=PSEUDO))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"iterations": 4}, "below 32 px"),
        ({"pseudo": {}}, "needs pseudo defects"),
        ({"shots": [1]}, "shots need"),
        ({"method": "edgrec", "head": {"widths": [4]}}, "only ei_ae and autoencoder"),
        ({"method": "combined"}, "needs 3 widths"),
    ],
)
def test_a_recipe_whose_parts_do_not_fit_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        validate(AnomalyRecipe, EI_AE | change, "params.yaml")


@torch.no_grad()
def test_over_the_contrast_a_fault_counts_for_less_on_a_mottled_wafer_and_on_a_ribbon():
    network = build_detector(AnomalyRecipe(**EI_AE, smoothing=0, over_contrast=True))
    network.reconstruct = lambda images: images + 0.1
    bands = torch.arange(64)[:, None] // 4 % 2 * torch.ones(1, 1, 64, 64)
    smooth, mottled = (network(0.5 + depth * bands) for depth in (0.05, 0.15))
    assert (smooth / mottled).numpy() == pytest.approx(3, rel=0.03)
    on_ribbon = bands.mT == 1
    ribbons = network(0.5 + 0.05 * bands - 0.3 * on_ribbon)
    assert torch.allclose(ribbons[~on_ribbon], smooth[~on_ribbon], rtol=1e-3)
    assert (0.1 / ribbons - 0.1 / smooth)[on_ribbon].numpy() == pytest.approx(0.3, rel=1e-3)
