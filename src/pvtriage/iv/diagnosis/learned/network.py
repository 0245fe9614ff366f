"""One network for all eight conditions, on the GADF images of a curve's series."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from pvtriage.iv.curves import CONDITIONS, Curve, states
from pvtriage.iv.diagnosis.learned.model_files import NETWORK, open_model
from pvtriage.iv.gadf.normalize import HEADROOM, Normalized, normalize
from pvtriage.iv.physics.ideal import Ideals

_NEED_AN_IDEAL = np.isin(CONDITIONS, ("F1", "F2", "F3", "F4"))


def classify_network(
    curves: Sequence[Curve], ideals: Ideals, models: Path | None = None
) -> np.ndarray:
    """Shape (curves, conditions): 1 yes, 0 no, −1 unclassified. By default the shipped weights."""
    decision = open_model(models, NETWORK).card["decision"]
    chance = probabilities(curves, ideals, models)
    return states(chance > decision["yes_above"], chance < decision["no_below"])


def probabilities(
    curves: Sequence[Curve], ideals: Ideals, models: Path | None = None
) -> np.ndarray:
    """Shape (curves, conditions). F1 to F4 are NaN without an ideal that the curve could be of."""
    model = open_model(models, NETWORK)
    normalized = normalize(curves, ideals, model.card["series_length"])
    chance = model(network_input(normalized))
    chance[np.ix_(~normalized.has_ideal, _NEED_AN_IDEAL)] = np.nan
    return chance


def network_input(normalized: Normalized) -> np.ndarray:
    """Shape (curves, 9, length), in [−1, 1]. The network makes an image of each series.

    They are voltage and current; how far the curve's shape lies inside the ideal's; the
    direction of each; and the four kinds of break in the sweep.
    """
    shape, ideal = normalized.shape, normalized.ideal
    own = shape / np.maximum(shape.max(axis=2, keepdims=True), 1e-6)
    inside = np.nan_to_num(ideal - own).sum(axis=1)
    series = [
        *(2 * shape / HEADROOM - 1).transpose(1, 0, 2),
        np.tanh(3 * inside),
        _direction(own),
        np.nan_to_num(_direction(ideal)),
        # The root spreads out the small breaks, among which the line is drawn.
        *(np.sqrt(3 * normalized.breaks) - 1).transpose(1, 0, 2),
    ]
    return np.clip(np.stack(series, axis=1), -1, 1)


def _direction(shape: np.ndarray) -> np.ndarray:
    """The curve's direction at each point: near +1 on a plateau and near −1 on a cliff."""
    voltage, current = np.gradient(shape, axis=2).transpose(1, 0, 2)
    return 0.9 * (voltage + current) / (np.abs(voltage) + np.abs(current) + 1e-6)
