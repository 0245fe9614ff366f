"""Whether two settings differ by more than their seeds do."""

from collections.abc import Sequence

import numpy as np
from scipy.stats import t as student


def paired_difference(scores: Sequence[float], baseline: Sequence[float]) -> dict[str, float]:
    """The mean of `scores − baseline`, seed by seed, with Student's 95 % interval."""
    differences = np.subtract(scores, baseline)
    runs, mean = len(differences), differences.mean()
    reach = student.ppf(0.975, runs - 1) * differences.std(ddof=1) / np.sqrt(runs)
    return {"mean": float(mean), "low": float(mean - reach), "high": float(mean + reach)}
