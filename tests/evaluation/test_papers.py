"""The plan behind docs/papers.md, and its verdicts."""

from pathlib import Path

import pytest

from benchmarks.papers.claims import FAILS, HOLDS, UNCLEAR, Claim, Figure, Paper
from benchmarks.papers.page import NOT_RUN, PAPERS, page
from benchmarks.papers.parts import Parts
from benchmarks.papers.timing import TIMING, time_networks
from benchmarks.papers.trials import PROFILE, Plan, Trial
from pvtriage.project.profiles import profile_params
from pvtriage.settings.pipeline import Params
from pvtriage.settings.segmentation import HardCases, Loss

DOCS = Path(__file__).parents[2] / "docs"
PLAN = Plan.read()
FIGURES = [figure for paper in PAPERS for figure in (*paper.figures, *paper.claims)]


def test_every_trial_is_valid_differs_from_the_others_and_is_reported():
    profile, runs = profile_params(PROFILE), set()
    for trial in PLAN.trials.values():
        params = Params(**trial.params(profile, 1))
        assert trial.stage.partition("@")[2] in ("", *params.el.models, *params.anomaly.models)
        runs.add((trial.stage, params.model_dump_json()))
    assert len(runs) == len(PLAN.trials)
    assert {trial for each in FIGURES for trial, _ in each.references()} == {TIMING, *PLAN.trials}


@pytest.mark.parametrize("profile", ["paper", PROFILE])
def test_the_papers_recipes_have_nothing_of_ours(profile):
    params = Params(**profile_params(profile))
    for recipe in params.all_recipes().values():
        assert (recipe.loss, recipe.augmentation.hard) == (Loss(), HardCases())
        assert (recipe.schedule.optimizer, recipe.schedule.average) == ("adam", 0)
        assert (recipe.calibrate, recipe.augmentation.camera) == ([], 0)
    ei_ae = params.anomaly.models["ei_ae"]
    assert (ei_ae.sobel, ei_ae.distance, ei_ae.iterations, ei_ae.channels) == (0, "l1", 5, 3)


@pytest.mark.parametrize(
    ("bound", "values", "verdict"),
    [
        ({"above": 0}, [0.02, 0.03, 0.025], HOLDS),
        ({"above": 0}, [-0.02, -0.03, -0.025], FAILS),
        ({"above": 0}, [0.001, -0.001, 0], UNCLEAR),
        ({"above": 0, "theirs": 0.1}, [0.001, -0.001, 0], FAILS),
        ({"above": 0, "theirs": 0.1}, [0.1, -0.1, 0], UNCLEAR),
        ({"above": 0}, [0.1, float("nan"), 0.1], UNCLEAR),
        ({"below": 1, "theirs": 0.6}, [0.9, 0.9, 0.9], HOLDS),
        ({"below": 1, "theirs": 0.6}, [1.01, 0.99, 1], FAILS),
    ],
)
def test_a_verdict_follows_the_interval(bound, values, verdict):
    assert Claim(what="", ours="a x", **bound).verdict(values) == verdict


def test_a_claim_has_no_verdict_until_all_its_seeds_have_run(tmp_path):
    parts, plan = Parts(tmp_path), Plan(seeds=[1, 2], trials=dict.fromkeys("ab", Trial(stage="")))
    paper = Paper(
        authors="",
        title="",
        comparable="",
        figures=[Figure(what="ratio", theirs=3, ours="a x", over="b x")],
        claims=[Claim(what="gain", ours="a x", minus="b x", above=0)],
    )
    pages = [page([paper], plan, parts)]
    for seed in plan.seeds:
        for trial, score in {"a": 0.6, "b": 0.4}.items():
            parts.write(trial, seed, "recipe", machine="laptop", scores={"x": score})
        pages.append(page([paper], plan, parts))
    assert f"| gain | – | {NOT_RUN} | – | – |" in pages[0]
    assert "| gain | – | +0.200 (1 of 2 seeds) | – | – |" in pages[1]
    assert "| gain | – | +0.200 | +0.200 to +0.200 | **holds** |" in pages[2]
    assert "| ratio | 3.00 | 1.50 |" in pages[2]
    assert "4 of 6 runs are finished" in pages[2]


def test_the_timing_gives_what_the_page_asks_for(tmp_path):
    profile, parts = profile_params("paper"), Parts(tmp_path)
    for recipe in (profile["model"], *profile["recipes"].values()):
        recipe["network"]["widths"], recipe["sampling"]["crop"] = [8] * 5, 64
    time_networks(profile, 1, parts)
    timed = [each for each in FIGURES if each.ours.startswith(TIMING)]
    assert min(each.values(parts, [1])[0] for each in timed) > 0


def test_the_page_is_true_to_the_committed_parts():
    written = page(PAPERS, PLAN, Parts(DOCS / "benchmark/papers"))
    assert (DOCS / "papers.md").read_text("utf-8") == written
