"""How far two sets of scores lie apart."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.stats import mannwhitneyu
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
