import json

import pytest


@pytest.mark.parametrize(("best_gain", "status"), [(-0.05, 1), (-0.01, 0), (None, 0)])
def test_it_fails_if_a_known_type_has_surely_lost(
    pvtriage, tmp_path, monkeypatch, best_gain, status
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "metrics").mkdir()
    scores = {
        "f1": {"cracks": {"gain_high": 0.2}},
        "known_f1": {"cracks": {"gain_high": best_gain}},
    }
    (tmp_path / "metrics/adapted.json").write_text(json.dumps(scores))
    (tmp_path / "metrics/adapted.md").write_text("# Before and after adapting\n")
    result = pvtriage("review", "--margin", 0.02)
    assert (result.exit_code, "cracks on the known types" in result.stdout) == (
        status,
        bool(status),
    )
    assert "Before and after adapting" in (tmp_path / "reports/review/review.md").read_text()
