"""The network and the thesis's classifier: their parts, their training and the shipped weights."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import torch
from numpy.testing import assert_allclose

import pvtriage
from pvtriage.datasets.iv.injection import inject
from pvtriage.datasets.iv.stores.fleet import Fleet
from pvtriage.errors import InputError, PvtriageError
from pvtriage.evaluation.iv.simulated_scores import Comparison
from pvtriage.iv.curves import CONDITIONS, NO, UNKNOWN, YES
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.diagnosis.learned.model_files import NETWORK, open_model
from pvtriage.iv.diagnosis.learned.network import classify_network
from pvtriage.iv.diagnosis.learned.thesis import (
    RULES,
    Readings,
    apply_rules,
    decide,
    thresholds_of,
    vote,
)
from pvtriage.iv.gadf.crops import Crops
from pvtriage.iv.gadf.fields import difference_field
from pvtriage.iv.physics.ideal import ideals_of
from pvtriage.models.iv.gadf_net import difference_fields
from pvtriage.models.iv.supervised import objective, train_and_save
from pvtriage.models.iv.train_thesis import calibrate
from pvtriage.settings.diagnosis import DiagnosisSettings
from pvtriage.settings.schedule import Schedule

EXAMPLES = Path(__file__).parents[3] / "examples/iv"
SOUND = {"em2": 0.5, "f1": 0.3, "f2": 0, "f5": 0.3, "f6": 0, "em1": 0, "f3": 0, "voc": 1, "isc": 1}


@pytest.fixture(scope="module")
def published():
    return thresholds_of(None, calibrated=False)


def readings(*changes):
    """A row for each change to what a sound curve reads."""
    of = {name: np.array([(SOUND | each)[name] for each in changes], float) for name in SOUND}
    crops = Crops(*(of.get(name) for name in Crops._fields))
    return Readings(crops, of["em1"], of["f3"][:, None].repeat(4, 1), of["voc"], of["isc"])


def found_in(curves, classifier):
    diagnoses = diagnose(curves, DiagnosisSettings(classifier=classifier))
    return [" ".join(finding.condition for finding in each.findings) for each in diagnoses]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, {}),
        ({"em2": 0.99}, {"EM2": YES}),
        ({"f1": 0.24}, {"F1": YES}),
        ({"voc": 0.89}, {"F1": YES}),
        ({"f2": 0.64}, {"F2": YES}),
        ({"isc": 0.89}, {"F2": YES}),
        ({"f5": 0.41}, {"F5": YES}),
        ({"f6": 0.41}, {}),
        ({"f5": 0.41, "f6": 0.41}, {"F5": YES, "F6": YES}),
        ({"em1": 0.44}, {"EM1": UNKNOWN}),
        ({"em1": 0.49}, {"EM1": YES}),
        ({"f3": 0.5}, {"F3": UNKNOWN}),
        ({"f3": 0.91}, {"F3": YES}),
        ({"voc": np.nan, "isc": np.nan}, {"F1": UNKNOWN, "F2": UNKNOWN}),
    ],
)
def test_published_thresholds_decide_as_the_thesis_says(published, change, expected):
    answers = dict(zip(CONDITIONS, decide(readings(change), published)[0], strict=True))
    assert answers == dict.fromkeys(CONDITIONS, NO) | {"F4": UNKNOWN} | expected


def test_three_of_four_crops_must_agree():
    answers = np.array([[1, 1, 1, 0], [1, 1, -1, 0], [0, 0, 0, -1], [1, 1, 0, 0]])
    assert vote(answers, 0.75).tolist() == [YES, UNKNOWN, NO, UNKNOWN]


def test_calibration_moves_only_the_thresholds_that_it_has_examples_for(published):
    labels = np.full((3, 8), NO)
    labels[1:, CONDITIONS.index("F5")] = YES, UNKNOWN
    calibrated = calibrate(readings({"f5": 0.1}, {"f5": 0.2}, {"f5": 0.11}), labels, published)
    assert 0.1 <= calibrated.f5_red_above < 0.2
    assert calibrated.model_copy(update={"f5_red_above": 0.4}) == published


@pytest.mark.parametrize("seed", range(5))
def test_no_calibrated_rule_calls_most_curves_without_its_condition(published, seed):
    """Readings that say nothing of the labels, for which calling every curve has the best F1."""
    rng = np.random.default_rng(seed)
    noise = readings(*({name: rng.random() for name in SOUND} for _ in range(200)))
    noise = noise._replace(crops=noise.crops._replace(f2=noise.crops.f2 - 0.8))
    labels = (rng.random((200, 8)) < 0.6).astype(int)
    calibrated = calibrate(noise, labels, published)
    assert calibrated.f2_red_rise_above >= 0
    answers = apply_rules(noise, calibrated)
    for rule in (name for name in RULES if "comparison" not in name):
        without = labels[:, CONDITIONS.index(RULES[rule])] == NO
        judged = answers["f5_colour"] == YES if rule == "f6_colour" else True
        assert np.mean(answers[rule][without & judged] == YES) <= 0.5


def test_a_colour_rule_is_calibrated_and_scored_without_the_comparison(published):
    curves = readings({"f1": 0.24}, {"f1": 0.1, "voc": 0.7}, {"f1": 0.24, "voc": 0.8})
    labels = np.full((3, 8), NO)
    labels[1:, CONDITIONS.index("F1")] = YES
    calibrated = calibrate(curves, labels, published)
    assert 0.1 < calibrated.f1_red_below <= 0.24
    fleet = Fleet([None] * 3, *np.full((4, 3), "one"), labels.astype(float))
    counts = Comparison(fleet, {}, {"own": apply_rules(curves, calibrated)}).rule_counts("own")
    assert (counts["f1_colour"].recall, counts["f1_comparison"].recall) == (0.5, 1)


def test_the_network_draws_the_same_fields():
    series = np.random.default_rng(0).uniform(-1, 1, (3, 12))
    fields = difference_fields(torch.tensor(series)[None])[0].numpy()
    assert_allclose(fields[:, 1:], difference_field(series), atol=1e-12)
    assert_allclose(fields[:, 0], series)


def test_unknown_labels_add_no_loss():
    batch = torch.tensor([[0.0, 50.0, 0.0]]), torch.tensor([[YES, UNKNOWN, NO]])
    assert objective(torch.nn.Identity(), batch)["loss"] == pytest.approx(np.log(2))


def test_training_learns_from_its_own_split_and_saves_probabilities(tmp_path):
    inputs = np.random.default_rng(0).normal(size=(600, 2))
    split = np.repeat(["train", "validation", "test"], [150, 50, 400])
    labels = (inputs > 0) ^ (split == "test")[:, None]  # most labels mislead, were they used
    schedule = Schedule(epochs=3, batch_size=16, learning_rate=0.1)
    torch.manual_seed(0)
    network, examples = torch.nn.Linear(2, 2), (inputs, labels.astype(np.int8), split)
    train_and_save(network, examples, schedule, {}, tmp_path / "m.onnx", tmp_path)
    chance = open_model(tmp_path, "m.onnx")(inputs)
    assert_allclose(chance, network(torch.tensor(inputs).float()).sigmoid().detach(), atol=1e-5)
    assert np.mean((chance > 0.5) == (inputs > 0)) > 0.9
    with pytest.raises(PvtriageError, match="too few curves"):
        train_and_save(network, [each[:9] for each in examples], schedule, {}, tmp_path, tmp_path)


def test_the_shipped_network_finds_each_condition_alone(sound_curve, shaded_curve):
    sound, rng = sound_curve(850, 40), np.random.default_rng(0)
    severities = {"EM1": 0.4, "EM2": 1, "F1": 1 / 3, "F2": 0.3, "F3": 0.3, "F4": 0.2}
    curves = [inject(sound, *injected, rng) for injected in severities.items()]
    curves += [sound, shaded_curve(1, 1, 0.5), shaded_curve(1, 0.7, 0.35)]
    assert found_in(curves, "network") == [*severities, "", "F5", "F5 F6"]


def test_the_network_does_not_judge_resistances_without_an_ideal(sound_curve):
    curves = [replace(sound_curve(), datasheet=None)]
    assert classify_network(curves, ideals_of(curves))[0].tolist() == [0, 0, -1, -1, -1, -1, 0, 0]


def test_the_shipped_thesis_finds_low_voc_and_low_isc(sound_curve):
    sound, rng = sound_curve(), np.random.default_rng(0)
    curves = [sound, inject(sound, "F1", 1 / 3, rng), inject(sound, "F2", 0.3, rng)]
    low = [set(found.split()) & {"F1", "F2"} for found in found_in(curves, "thesis")]
    assert low == [set(), {"F1"}, {"F2"}]


def test_the_shipped_thesis_calls_a_step_a_step():
    files = [EXAMPLES / f"roof-{number}.csv" for number in (1, 2, 3)]
    curves = pvtriage.load_curves(*files, module=EXAMPLES / "module.yaml")
    assert found_in(curves, "thesis") == ["", "F1", "F5"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("classifier", ["network", "thesis"])
def test_learned_classifiers_find_no_fault_in_what_is_no_sweep(sound_curve, classifier):
    curve = sound_curve()
    empty = replace(curve, voltage=np.empty(0), current=np.empty(0))
    dead = replace(curve, voltage=0 * curve.voltage, current=0 * curve.current)
    assert "F" not in "".join(found_in([empty, dead, sound_curve(points=1)], classifier))


@pytest.mark.parametrize(("content", "cause"), [(None, "cannot be read"), (b"text", "no ONNX")])
def test_a_missing_or_foreign_model_is_refused_by_name(tmp_path, content, cause):
    if content:
        (tmp_path / NETWORK).write_bytes(content)
    with pytest.raises(InputError, match=rf"network\.onnx.*{cause}"):
        open_model(tmp_path, NETWORK)


def test_a_learned_classifier_does_not_take_heat_for_a_low_voc(sound_curve):
    hot = replace(sound_curve(900, 65), temperature=None)
    assert found_in([hot], "network") == [""]


def test_bootstrap_draws_of_one_module_are_its_own_mean_f1():
    rng = np.random.default_rng(0)
    severity, answers = rng.choice([0, 0.9, np.nan], (50, 8)), rng.integers(-1, 2, (50, 8))
    fleet = Fleet([None] * 50, *np.full((4, 50), "one"), severity)
    comparison = Comparison(fleet, {"any": answers})
    mean = np.mean([each.f1 for each in comparison.counts(fleet.labels)["any"].values()])
    draws = comparison.mean_f1_draws("any")
    assert np.unique(draws[np.isfinite(draws)].round(9)) == pytest.approx([mean])
