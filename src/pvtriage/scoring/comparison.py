"""How far two sets of scores lie apart."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.stats import mannwhitneyu, norm
from scipy.stats import t as student


def paired_difference(scores: Sequence[float], baseline: Sequence[float]) -> dict[str, float]:
    """The mean of `scores − baseline`, seed by seed, with Student's 95 % interval."""
    differences = np.subtract(scores, baseline)
    runs, mean = len(differences), differences.mean()
    reach = student.ppf(0.975, runs - 1) * differences.std(ddof=1) / np.sqrt(runs)
    return {"mean": float(mean), "low": float(mean - reach), "high": float(mean + reach)}


def roc_auc(defective: np.ndarray, sound: np.ndarray) -> float:
    """The chance that a defective cell outscores a sound one, ties counting half."""
    if not len(defective) or not len(sound):
        return math.nan
    return float(mannwhitneyu(defective, sound).statistic / (len(defective) * len(sound)))


def recall_at(defective: np.ndarray, sound: np.ndarray, false_alarms: float) -> float:
    """The share of defective cells above a threshold that at most that share of sound ones pass."""
    if not len(defective) or not len(sound):
        return math.nan
    return float(np.mean(defective > np.quantile(sound, 1 - false_alarms, method="inverted_cdf")))


def reach_of_luck(differences: np.ndarray, over_seeds: np.ndarray, comparisons: int) -> float:
    """How far a difference of two runs strays by the test data and by two trainings' luck.

    `differences` are its bootstrap draws. Of so many `comparisons`, all stay within their reach
    95 times in 100. Few seeds tell their spread badly, which Student's t allows for.
    """
    differences, over_seeds = (each[~np.isnan(each)] for each in (differences, over_seeds))
    if not len(differences):
        return math.nan
    level, seeds = 1 - 0.025 / comparisons, len(over_seeds)
    luck = student.ppf(level, seeds - 1) * np.sqrt(2) * over_seeds.std(ddof=1) if seeds > 1 else 0
    return float(np.hypot(norm.ppf(level) * differences.std(), luck))
