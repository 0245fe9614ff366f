"""A sweep as a file gives it, and the shapes by which its series of numbers are known."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from pvtriage.iv.readers.facts import Facts

FEWEST_IN_A_SWEEP = 10  # to tell layouts apart; shorter sweeps are still read


@dataclass(frozen=True)
class Sweep:
    """Missing values are still NaN. A sweep with a `problem` could not be read."""

    voltage: np.ndarray = field(default_factory=lambda: np.empty(0))
    current: np.ndarray = field(default_factory=lambda: np.empty(0))
    label: str = ""
    facts: Facts = field(default_factory=dict)
    units: tuple[str | None, str | None] = (None, None)  # such as "v" and "ma", if the file says
    named: bool = True  # if not, voltage and current may be the other way round
    light: np.ndarray | None = None  # W/m² at each point
    problem: str = ""


def height(values: np.ndarray) -> float:
    """The largest magnitude, a few spikes aside."""
    sizes = np.sort(np.abs(values[np.isfinite(values)]))
    return float(sizes[int(0.97 * (sizes.size - 1))]) if sizes.size else 0.0


def upright(voltage: np.ndarray, current: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The sweep in the first quadrant, whichever way the leads and the sign convention were."""
    if voltage.max() < -0.25 * voltage.min():
        voltage = 0.0 - voltage
    # Past Voc the current grows large with the other sign, so only low voltages are asked.
    low = np.sort(current[voltage <= voltage.min() + 0.5 * (voltage.max() - voltage.min())])
    if low[low.size // 5] + low[-1 - low.size // 5] < 0:
        current = 0.0 - current
    return voltage, current


def whole_sweeps(voltage: np.ndarray) -> list[slice]:
    """Where sweeps follow each other unmarked. A jump within one sweep does not part it."""
    whole = [slice(0, voltage.size)]
    known = np.flatnonzero(np.isfinite(voltage))
    if known.size < 2 * FEWEST_IN_A_SWEEP:
        return whole
    values = voltage[known]
    steps, span = np.diff(values), np.ptp(values)
    direction = np.sign(steps[np.abs(steps) < 0.4 * span].sum())
    returns = np.flatnonzero(steps * direction < -0.4 * span) + 1
    starts = [0]
    for here, following in pairwise([*returns, values.size]):
        if _is_whole(values[starts[-1] : here], span) and _is_whole(values[here:following], span):
            starts.append(here)
    edges = [0, *known[starts[1:]], voltage.size]
    return [slice(start, stop) for start, stop in pairwise(edges)]


def _is_whole(voltage: np.ndarray, span: float) -> bool:
    if voltage.size < FEWEST_IN_A_SWEEP or np.ptp(voltage) < 0.4 * span:
        return False
    sizes = np.sort(np.abs(voltage))
    steps = np.sign(np.diff(voltage[:: voltage.size // 50 + 1]))  # long ones, above the noise
    covered = sizes[1] < 0.35 * sizes[-1] and np.diff(sizes).max() < 0.35 * sizes[-1]
    return bool(covered and abs(steps.sum()) > 0.4 * np.abs(steps).sum())


def is_swept(values: np.ndarray) -> bool:
    """Whether a series runs one way over most of its size, or there and back, as a voltage does."""
    values = values[np.isfinite(values)]
    if values.size < FEWEST_IN_A_SWEEP or np.ptp(values) == 0:
        return False
    there = values[: np.abs(values - values[0]).argmax() + 1]
    return any(_is_whole(part, np.abs(values).max()) for part in (values, there))


def is_curve(first: np.ndarray, second: np.ndarray) -> bool:
    """Whether one falls as the other rises, bulging outwards as only current and voltage do."""
    known = np.isfinite(first + second)
    if known.sum() < FEWEST_IN_A_SWEEP or not (first[known].any() and second[known].any()):
        return False
    first, second = first[known], second[known]
    for voltage, current in (upright(first, second), upright(second, first)):
        x, y = voltage / (voltage.max() or 1), current.clip(0) / (current.max() or 1)
        if (x - x.mean()) @ (y - y.mean()) < 0 and (x * y).max() > 0.2:
            return is_swept(first) or is_swept(second)
    return False


def is_power(values: np.ndarray, product: np.ndarray) -> bool:
    """Whether `values` are the product of a voltage and a current, in any unit."""
    known = np.isfinite(values + product) & (values != 0)  # past Voc, some tracers write 0
    values, product = np.abs(values[known]), np.abs(product[known])
    errors = (np.abs(values * factor - product).sum() for factor in (1, 1e3, 1e6, 1e-3, 1e-6))
    return bool(min(errors) < 0.03 * product.sum())


def contradicts(power: np.ndarray, voltage: np.ndarray, current: np.ndarray) -> bool:
    """A constant, a count of points or a coarse power proves nothing, nor does a failed sweep."""
    known = power[np.isfinite(power)]
    told = np.unique(known).size >= FEWEST_IN_A_SWEEP and (np.diff(known) != 1).any()
    if not told or power.size != voltage.size or is_power(power, voltage * current):
        return False
    implied = power / np.where(voltage, voltage, np.nan)
    return is_curve(voltage, current) or is_curve(voltage, implied)
