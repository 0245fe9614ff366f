import json

import numpy as np
import pytest
from click.testing import CliRunner

from pvtriage.cli.main import main
from pvtriage.files import write_json, write_text
from pvtriage.git import git
from pvtriage.scoring.bootstrap import f1_draws, write_draws


def write_results(folder, hits, note="plain"):
    """Each module has 100 pixels to find, and `hits` of them are found."""
    counts = np.array([[each, 0, 100 - each] for each in hits])
    found, _, missed = counts.sum(0)
    f1 = 2 * found / (2 * found + missed) if found else None
    write_json({"crack": {"f1": f1}, "images": 20}, folder / "metrics/summary.json")
    draws = f1_draws({f"module {number}": each for number, each in enumerate(counts)})
    write_draws({"crack.f1": draws}, folder / "metrics/draws/model.json")
    write_text(json.dumps({"note": note}), folder / "params.yaml")
    write_text(json.dumps({"stages": {"ingest": 1, "train": hits}}), folder / "dvc.lock")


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
    assert "## Stages rerun\n\n`train`\n" in result.stdout
    assert (tmp_path / "reports/review/review.md").read_text("utf-8") == result.stdout
    assert review().exit_code == 0


def test_a_parameter_stays_text(review, tmp_path):
    write_results(tmp_path, [60] * 20, note="`<img>|\n# @all")
    assert r"| `note` | `plain` | `<img>\| # @all` |" in review().stdout


def test_an_unknown_revision_or_a_missing_result_is_named(review, tmp_path):
    assert "mian" in review("mian").stderr
    (tmp_path / "metrics/summary.json").unlink()
    assert "metrics/summary.json: not in the workspace" in review().stderr
