import json

import numpy as np
import pytest
from click.testing import CliRunner

from pvtriage.cli.main import main
from pvtriage.files import write_json, write_text
from pvtriage.git import git
from pvtriage.scoring.bootstrap import f1_draws, write_draws
from pvtriage.scoring.comparison import reach_of_luck


def write_results(folder, hits, note="plain", rate=None, code="a", machine="laptop"):
    """Each module has 100 pixels to find, and `hits` of them are found."""
    counts = np.array([[each, 0, 100 - each] for each in hits])
    found, _, missed = counts.sum(0)
    f1 = 2 * found / (2 * found + missed) if found else None
    write_json({"crack": {"f1": f1}, "machines": {"net": machine}}, folder / "metrics/summary.json")
    draws = f1_draws({f"module {number}": each for number, each in enumerate(counts)})
    write_draws({"crack.f1": draws}, folder / "metrics/draws/model.json")
    write_text(json.dumps({"note": note}), folder / "params.yaml")
    model = {"path": "model", "md5": str(hits)}
    stages = {
        "code": {"deps": [{"path": "src", "md5": code}], "outs": [{"path": "data/code"}]},
        "train": {
            "deps": [{"path": "data/code/train", "md5": code}],
            "params": {"rate": str(hits) if rate is None else rate},
            "outs": [model],
        },
        "score": {"deps": [model], "outs": [{"path": "metrics/draws/model.json"}]},
    }
    write_text(json.dumps({"stages": stages}), folder / "dvc.lock")


@pytest.fixture
def review(tmp_path, monkeypatch):
    write_results(tmp_path, [60] * 20)
    git(tmp_path, "init")
    git(tmp_path, "add", "--all")
    git(tmp_path, "-c", "user.name=test", "-c", "user.email=", "commit", "--no-gpg-sign", "-mbase")
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(main, ["review", *arguments])


@pytest.mark.parametrize(
    ("hits", "reading", "status"),
    [
        ([70] * 20, "better", 0),
        ([50] * 20, "worse", 1),
        ([59] * 20, "worse", 0),  # inside the margin
        ([0] * 11 + [100] * 9, "within noise", 0),  # a large fall, but modules differ more
        ([0] * 20, "worse", 1),
    ],
)
def test_only_a_fall_past_margin_and_noise_fails(review, tmp_path, hits, reading, status):
    write_results(tmp_path, hits)
    result = review("--margin", "0.02")
    assert result.exit_code == status
    assert f"| {reading} |" in result.stdout
    assert "## Stages rerun\n\n`train`, `score`\n" in result.stdout
    assert (tmp_path / "reports/review/review.md").read_text("utf-8") == result.stdout
    assert review().exit_code == 0


@pytest.mark.parametrize(("code", "status"), [("a", 0), ("b", 1)])
def test_what_only_the_machine_changed_is_no_regression(review, tmp_path, code, status):
    write_results(tmp_path, [40] * 20, rate=str([60] * 20), code=code, machine="runner")
    result = review("--margin", "0.02")
    assert result.exit_code == status
    assert ("no regression: `train`, `score`" in result.stdout) == (status == 0)
    assert "| `machines.net` | `laptop` | `runner` |" in result.stdout


@pytest.mark.parametrize(("hits", "status"), [(52, 0), (20, 1)])
def test_the_luck_of_training_widens_the_interval(review, tmp_path, hits, status):
    write_results(tmp_path, [hits] * 20)
    assert review("--margin", "0.02").exit_code == 1
    spread = {"format_version": 1, "scores": {"crack.f1": [0.75, 0.72, 0.77, 0.73, None]}}
    write_json(spread, tmp_path / "metrics/spread.json")
    assert review("--margin", "0.02").exit_code == status


@pytest.mark.parametrize("by_test_data", [0, 0.01])
def test_of_20_reviews_of_an_unchanged_recipe_at_most_one_fails(by_test_data):
    rng, scores, failed = np.random.default_rng(0), 12, 0
    for _ in range(300):
        over_seeds, draws = rng.normal(0, 0.02, (scores, 5)), rng.normal(0, by_test_data, 400)
        falls = rng.normal(0, np.hypot(0.02 * np.sqrt(2), by_test_data), scores)
        failed += any(falls > [reach_of_luck(draws, each, scores) for each in over_seeds])
    assert failed <= 15
    assert reach_of_luck(draws, over_seeds[0], scores) < 0.3


def test_a_parameter_stays_text(review, tmp_path):
    write_results(tmp_path, [60] * 20, note="`<img>|\n# @all")
    assert r"| `note` | `plain` | `<img>\| # @all` |" in review().stdout


def test_an_unknown_revision_or_a_missing_result_is_named(review, tmp_path):
    assert "mian" in review("mian").stderr
    (tmp_path / "metrics/summary.json").unlink()
    assert "metrics/summary.json: not in the workspace" in review().stderr
