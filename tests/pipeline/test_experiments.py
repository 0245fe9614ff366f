"""Queued experiments, and the run that a pull request gets."""

import json
import shutil
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]


def test_a_queued_sweep_sees_the_raw_data_that_git_ignores(project):
    shutil.copytree(ROOT / "examples/iv", project.folder / "data/raw/iv/roof")
    too_early = project.run("dvc exp run --temp -S iv.series.network=12 iv_normalize", False)
    assert "Run `dvc repro iv_ingest`" in too_early.stderr

    project.run("dvc repro iv_ingest")
    project.run("dvc exp run --queue --name sweep -S iv.fleet.modules=60,50 iv_ingest")
    project.run("dvc exp run --run-all")
    counts = []
    for name in ("sweep-1", "sweep-2"):
        ref = project.run(f"git for-each-ref --format=%(refname) refs/exps/*/*/{name}").stdout
        counts.append(project.run(f"git show {ref.strip()}:metrics/iv/data.json").stdout)
    assert counts[0] == (project.folder / "metrics/iv/data.json").read_text()
    assert counts[0] != counts[1]
    assert len(list((project.folder / "data/raw/iv/roof").glob("*.csv"))) == 4


def test_a_pull_request_is_pulled_reproduced_pushed_and_reported(project, tmp_path):
    remote = tmp_path / "remote"
    project.run(f"dvc remote add --local --default shared '{remote}'")
    project.run("dvc push")
    base = project.run("git branch --show-current").stdout.strip()
    project.run("git switch --create change")
    params = project.folder / "params.yaml"
    params.write_text(params.read_text().replace("eps: 0.6", "eps: 0.2"))
    project.commit()

    runner = project.clone(tmp_path / "runner")
    done = runner.run(f"'{ROOT}/.ci/reproduce' origin/{base}", env={"DVC_REMOTE_URL": str(remote)})
    assert done.stages == ["el_train@light_unet", "el_evaluate@light_unet", "summary"]
    changed = json.loads(runner.run("dvc metrics diff --json").stdout)
    assert list(changed) == ["metrics/summary.json"]
    rows = changed["metrics/summary.json"]
    assert 0 < len(rows) <= 20
    assert all(row.startswith("el.light_unet.") for row in rows)
    assert "in sync" in runner.run("dvc status --cloud").stdout
    page = (runner.folder / "reports/review/review.md").read_text()
    assert "| `model.eps` | `0.6` | `0.2` |" in page
    assert "`el_train@light_unet`, `el_evaluate@light_unet`, `summary`" in page
    assert "| el.light_unet." in page
    for side in ("before", "after"):
        assert (runner.folder / f"reports/review/{side}/plots/el/light_unet/learning.png").exists()


def test_the_spread_comes_from_a_run_for_each_seed(project):
    """On a pipeline of one quick stage, whose score tells its seed."""
    stages = yaml.safe_load((project.folder / "dvc.yaml").read_text())["stages"]
    write = "import json, yaml; seed = yaml.safe_load(open('params.yaml'))['seed']; "
    write += (
        "json.dump({'iv': {'rules': {'mean_f1': seed / 10}}}, open('metrics/summary.json', 'w'))"
    )
    summary = {
        "cmd": f'python -c "{write}"',
        "params": ["seed"],
        "metrics": stages["summary"]["metrics"],
    }
    (project.folder / "dvc.yaml").write_text(yaml.safe_dump({"stages": {"summary": summary}}))
    for ran in (2, 0):
        assert project.run("pvtriage spread --seeds 2").stderr.count("Running stage") == ran
        spread = json.loads((project.folder / "metrics/spread.json").read_text())
        assert spread["scores"]["iv.rules.mean_f1"] == [0.1, 0.2]


def test_every_score_with_draws_is_in_the_summary(reproduced):
    summary = json.loads((reproduced.folder / "metrics/summary.json").read_text())
    files = (reproduced.folder / "metrics/draws").iterdir()
    names = {name for file in files for name in json.loads(file.read_text())} - {"format_version"}
    assert {"iv.rules.mean_f1", "el.light_unet.classes.crack.f1"} < names
    for name in names:
        score = summary
        for part in name.split("."):
            score = score[part]
        assert score is None or 0 <= score <= 1
