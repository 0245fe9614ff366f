"""Queued experiments, and the run that a pull request gets."""

import json
import shutil
from pathlib import Path

import yaml

from pvtriage.evaluation.snapshot import Snapshot
from pvtriage.settings.base import leaves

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


def test_a_reader_can_change_a_parameter_and_review_it(project, follow):
    follow("review-a-change.md", project.folder)
    page = (project.folder / "reports/review/review.md").read_text("utf-8")
    assert "| `model.eps` | `0.6` | `0.4` |" in page
    assert project.run("git status --porcelain").stdout == ""


def test_a_runner_without_a_remote_keeps_its_work_and_still_reviews(project):
    workflow = yaml.safe_load((ROOT / ".github/workflows/reproduce.yml").read_bytes())
    checkout, clean, *_ = workflow["jobs"]["reproduce"]["steps"]
    assert checkout["with"]["clean"] is False
    kept = [project.folder / name for name in (".venv/installed", "checkpoints/stopped.ckpt")]
    stale = [project.folder / name for name in ("data/raw/el/other.png", "metrics/el/other.json")]
    for file in kept + stale:
        file.parent.mkdir(exist_ok=True)
        file.touch()
    project.run(clean["run"])
    assert [file for file in kept + stale if file.exists()] == kept
    done = project.run(f"'{ROOT}/.ci/reproduce' HEAD")
    assert done.stages == []
    assert (project.folder / "models/el/light_unet/model.onnx").exists()
    assert (project.folder / "reports/review/review.md").exists()


def test_a_fetched_set_can_be_handed_to_the_runner(unreproduced):
    sets = ["data/external/escdd", "data/external/iv/sandia"]
    for name in (*sets, "dvc_plots"):
        (unreproduced.folder / name).mkdir(exist_ok=True)
        (unreproduced.folder / name / "fetched.txt").write_text(name)
    unreproduced.run(f"dvc add {' '.join(sets)}")
    new = unreproduced.run("git ls-files --others --exclude-standard").stdout.split()
    assert {name for name in new if ".gitignore" not in name} == {f"{name}.dvc" for name in sets}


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


def test_every_f1_iou_aupro_and_auc_of_the_summary_is_judged(reproduced):
    run = Snapshot.of_workspace(reproduced.folder)
    names = leaves(run.load("metrics/summary.json"))
    gated = {name for name in names if name.endswith(("f1", "iou", "aupro", "auc_within_types"))}
    assert {"iv.rules.mean_f1", "el.light_unet.classes.crack.aupro"} < gated == set(run.scores())
    assert "anomaly.ei_ae/head.grades.auc_within_types" in gated


def test_the_front_page_leads_with_real_cells_and_ends_with_drawn_ones(reproduced):
    page = (reproduced.folder / "metrics/README.md").read_text("utf-8")
    first, *_, last = page.split("\n## ")[1:]
    assert first.startswith("Real cells against the experts' grades")
    assert "This run has no masks drawn by people" in first
    assert last.startswith("A check of the training")
