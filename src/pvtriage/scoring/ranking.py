"""Scoring whole cells by how defective they look."""

import math

import numpy as np
from scipy.stats import mannwhitneyu


def defect_score(defect_probability: np.ndarray, share: float) -> float:
    """From 0 to 1: the mean probability of a defect over the most suspect `share` of pixels."""
    count = max(round(share * defect_probability.size), 1)
    return min(float(np.partition(defect_probability.ravel(), -count)[-count:].mean()), 1)


def roc_auc(defective: np.ndarray, sound: np.ndarray) -> float:
    """The chance that a defective cell outscores a sound one, ties counting half."""
    if not len(defective) or not len(sound):
        return math.nan
    return float(mannwhitneyu(defective, sound).statistic / (len(defective) * len(sound)))
