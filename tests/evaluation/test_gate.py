import numpy as np
import pytest
from scipy.stats import norm

from benchmarks.review_pairs import fails
from pvtriage.evaluation.gate import Score, Seeds, judge
from pvtriage.scoring.luck import FALSE_ALARMS, Luck, luck_over_seeds, shared_level

CRACK = "el.a.classes.crack.f1"


def test_the_level_is_bonferroni_s_over_the_tests_that_can_pass_the_margin():
    unsteady, steady = [Luck(0.05)], [Luck(0.001)]
    assert shared_level([unsteady] * 4 + [steady] * 20, 0.02) == pytest.approx(FALSE_ALARMS / 4)
    assert shared_level([unsteady * 2], 0.02) == FALSE_ALARMS
    assert Luck(2).reach(0.05) == pytest.approx(2 * norm.ppf(0.95))


def test_seeds_that_agree_by_chance_borrow_from_the_others_but_not_from_a_wild_score():
    usual, wild = [0.49, 0.5, 0.51], [0.1, 0.5, 0.9]
    assert luck_over_seeds([0.5] * 3, [[0.5] * 3, *[usual] * 3]) == pytest.approx(
        (0.00866, 8), 1e-3
    )
    assert luck_over_seeds(usual, [*[usual] * 9, wild]).deviation < 0.013
    assert luck_over_seeds(wild, [*[usual] * 9, wild]).deviation == pytest.approx(0.4)


@pytest.mark.parametrize(("measured_on", "reading"), [("base", "within luck"), ("older", "worse")])
def test_a_lucky_base_is_seen_through_only_by_seeds_of_its_own_recipe(measured_on, reading):
    spread = {
        f"el.{name}.classes.crack.f1": Seeds([0.79, 0.8, 0.81], measured_on) for name in "abc"
    }
    before, after = {CRACK: Score(0.835, "x", "base")}, {CRACK: Score(0.79, "y", "new")}
    assert [each.reading for each in judge(before, after, spread, 0.02)] == [reading]


def test_a_true_fall_fails_and_luck_does_not():
    """With the default run's deviations: about 0.01 for cracks, and half of that elsewhere."""
    rng, outcomes = np.random.default_rng(0), []
    deviations = {"classes.crack.f1": 0.011, "classes.busbar.f1": 0.005, "grades.auc": 0.01}
    for _ in range(150):
        spread = {
            f"el.{model}.{score}": Seeds(rng.normal(0.8, deviation, 7).round(2).tolist())
            for model in "abc"
            for score, deviation in deviations.items()
        }
        falls = (CRACK in fails(spread, 0, 1, "el.a.", {CRACK: fall}) for fall in (0.05, 0.1))
        outcomes.append([bool(fails(spread, 0, 1, "", {})), *falls])
    by_luck, small_fall, large_fall = np.mean(outcomes, 0)
    assert by_luck <= 1 / 30
    assert small_fall >= 0.8
    assert large_fall == 1
