import json

import numpy as np
import pytest
from click.testing import CliRunner

from pvtriage.cli.main import main
from pvtriage.evaluation.snapshot import Snapshot
from pvtriage.files import write_json, write_text
from pvtriage.git import git
from pvtriage.scoring.bootstrap import f1_draws, write_draws

SCORE = "el.net.classes.crack.f1"


def write_results(
    folder, hits, note="plain", rate=None, code="a", machine="laptop", origin="people", seed=1
):
    """Each module has 100 pixels to find, and `hits` of them are found."""
    counts = np.array([[each, 0, 100 - each] for each in hits])
    found, _, missed = counts.sum(0)
    f1 = 2 * found / (2 * found + missed) if found else None
    net = {"masks": {"label_origin": origin}, "classes": {"crack": {"f1": f1}}}
    write_json({"el": {"net": net}, "machine": machine}, folder / "metrics/summary.json")
    draws = f1_draws({f"module {number}": each for number, each in enumerate(counts)})
    write_draws({SCORE: draws}, folder / "metrics/draws/model.json")
    write_text(json.dumps({"note": note}), folder / "params.yaml")
    model = {"path": "model", "md5": str(hits)}
    stages = {
        "code": {"deps": [{"path": "src", "md5": code}], "outs": [{"path": "data/code"}]},
        "train": {
            "deps": [{"path": "data/code/train", "md5": code}],
            "params": {"params.yaml": {"rate": str(hits) if rate is None else rate, "seed": seed}},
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
        ([0] * 11 + [100] * 9, "within luck", 0),  # a large fall, but modules differ more
        ([0] * 20, "lost", 1),
    ],
)
def test_only_a_fall_past_margin_and_noise_fails(review, tmp_path, hits, reading, status):
    write_results(tmp_path, hits)
    result = review("--margin", "0.02")
    assert result.exit_code == status
    assert f"| {reading} |" in result.stdout
    assert result.stdout.startswith("# Fail" if status else "# Pass")
    assert (SCORE in result.stdout.partition("<details>")[0]) == (reading != "within luck")
    assert "Stages rerun</summary>\n\n`train`, `score`\n" in result.stdout
    assert (tmp_path / "reports/review/review.md").read_text("utf-8") == result.stdout
    assert review().exit_code == 0


@pytest.mark.parametrize(("code", "status"), [("a", 0), ("b", 1)])
def test_what_only_the_machine_changed_is_no_regression(review, tmp_path, code, status):
    write_results(tmp_path, [40] * 20, rate=str([60] * 20), code=code, machine="runner")
    result = review("--margin", "0.02")
    assert result.exit_code == status
    assert ("no regression: `train`, `score`" in result.stdout) == (status == 0)
    assert "| `machine` | `laptop` | `runner` |" in result.stdout


@pytest.mark.parametrize(("hits", "status"), [(52, 0), (20, 1)])
def test_the_luck_of_training_widens_the_interval(review, tmp_path, hits, status):
    write_results(tmp_path, [hits] * 20)
    assert review("--margin", "0.02").exit_code == 1
    spread = {"format_version": 1, "scores": {SCORE: [0.75, 0.72, 0.77, 0.73, None]}}
    write_json(spread, tmp_path / "metrics/spread.json")
    assert review("--margin", "0.02").exit_code == status


def test_scores_on_other_masks_are_not_compared(review, tmp_path):
    write_results(tmp_path, [20] * 20, origin="synthetic")
    result = review("--margin", "0.02")
    assert result.exit_code == 0
    assert "| other masks |" in result.stdout.partition("<details>")[0]


def test_a_scores_recipe_is_known_apart_from_its_seed(tmp_path):
    def score(**changes):
        write_results(tmp_path, [60] * 20, **changes)
        return Snapshot.of_workspace(tmp_path).scores()[SCORE]

    base, reseeded, edited = score(), score(seed=2), score(code="b")
    assert len({base.recipe, reseeded.recipe, edited.recipe}) == 3
    assert base.recipe_but_seed == reseeded.recipe_but_seed != edited.recipe_but_seed


def test_a_parameter_stays_text(review, tmp_path):
    write_results(tmp_path, [60] * 20, note="`<img>|\n# @all")
    assert r"| `note` | `plain` | `<img>\| # @all` |" in review().stdout


def test_an_unknown_revision_or_a_missing_result_is_named(review, tmp_path):
    assert "mian" in review("mian").stderr
    (tmp_path / "metrics/summary.json").unlink()
    assert "metrics/summary.json: not in the workspace" in review().stderr
