"""How far a score would move with another draw of test modules.

A module's weight in each draw is Poisson and follows from its name alone. Two runs therefore
weigh their modules alike, and the difference of their draws is a paired bootstrap.
"""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from pvtriage.files import jsonable, write_text
from pvtriage.provenance import stable_hash

DRAWS = 400
FORMAT_VERSION = 1


def module_weights(modules: Sequence[str]) -> np.ndarray:
    """(draws, modules)."""
    weights = [np.random.default_rng(stable_hash(name)).poisson(1, DRAWS) for name in modules]
    return np.reshape(weights, (-1, DRAWS)).T.astype(float)


def f1_draws(counts: Mapping[str, np.ndarray]) -> np.ndarray:
    """Bootstrap draws of F1, from each module's hits, false alarms and misses.

    `counts` has the shape (..., 3) for each module, and the result (draws, ...).
    """
    totals = np.tensordot(module_weights(list(counts)), np.array(list(counts.values())), 1)
    with np.errstate(invalid="ignore"):
        return 2 * totals[..., 0] / (totals[..., 0] + totals.sum(-1))


def ratio_draws(sums: Mapping[str, np.ndarray]) -> np.ndarray:
    """Bootstrap draws of a ratio of two totals, from each module's part of both."""
    part, whole = (module_weights(list(sums)) @ np.reshape(list(sums.values()), (-1, 2))).T
    with np.errstate(invalid="ignore"):
        return part / whole


def roc_auc_draws(modules: Sequence[str], defective: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Takes one entry a cell. Ties count half."""
    weights = module_weights(modules)
    order = np.argsort(scores[~defective])
    sound = scores[~defective][order]
    below = np.pad(weights[:, ~defective][:, order].cumsum(1), ((0, 0), (1, 0)))
    left, right = (np.searchsorted(sound, scores[defective], side) for side in ("left", "right"))
    wins = (weights[:, defective] * (below[:, left] + below[:, right]) / 2).sum(1)
    with np.errstate(invalid="ignore"):
        return wins / (weights[:, defective].sum(1) * below[:, -1])


def gain_interval(draws: ArrayLike, baseline: ArrayLike) -> tuple[float, float]:
    """Where 95 % of the paired differences lie. A draw without the class counts for nothing."""
    gains = np.asarray(draws, float) - np.asarray(baseline, float)
    low, high = np.nanpercentile(gains, [2.5, 97.5])
    return float(low), float(high)


def write_draws(draws: Mapping[str, np.ndarray], path: Path) -> None:
    """A line a score, under its dotted name in metrics/summary.json."""
    entries = {"format_version": FORMAT_VERSION, **jsonable(dict(draws), digits=4)}
    lines = (
        f"{json.dumps(name)}: {json.dumps(values, separators=(',', ':'))}"
        for name, values in entries.items()
    )
    write_text("{\n" + ",\n".join(lines) + "\n}\n", path)
