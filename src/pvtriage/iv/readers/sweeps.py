"""From two series of numbers to a sweep in V and A, with generated current positive."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from pvtriage.iv.readers.facts import Facts
from pvtriage.iv.readers.names import DENSITY, FACTORS, Quantity
from pvtriage.iv.readers.numbers import Notation
from pvtriage.iv.readers.options import ReadOptions, UnreadableError
from pvtriage.iv.readers.sheets import Row

SAMPLE_ROWS = 45_000  # two of the longest real sweeps, to see how a table is laid out
FEWEST_IN_A_SWEEP = 10  # to tell layouts apart; shorter sweeps are still read
# No tracer reaches these in V and A, so unlabelled numbers beyond them are in mV and mA.
_HIGHEST = {Quantity.VOLTAGE: 2000, Quantity.CURRENT: 100}
_MODULE_VOLTS, _MODULE_AMPERES = (3, 100), 24  # no single module gives more
_IMPOSSIBLE = 2000  # V or A, even where the file says so


@dataclass(frozen=True)
class Reading:
    """What every layout needs to read one sheet."""

    notation: Notation
    options: ReadOptions
    warn: Callable[[str], None]
    among_sheets: bool = False  # so it may well be a sheet of notes

    @property
    def columns_are_chosen(self) -> bool:
        """Then the user's word stands against any check."""
        return bool(self.options.voltage_column and self.options.current_column)


@dataclass(frozen=True)
class Sweep:
    """Missing values are still NaN. A sweep with a `problem` could not be read."""

    voltage: np.ndarray = field(default_factory=lambda: np.empty(0))
    current: np.ndarray = field(default_factory=lambda: np.empty(0))
    label: str = ""
    facts: Facts = field(default_factory=dict)
    problem: str = ""


def unit_factor(
    quantity: Quantity, unit: str | None, sample: np.ndarray, reading: Reading, volts: float = 0
) -> float:
    """The factor to V or A: by the user's word, else the file's, else the size of `sample`.

    `volts` is the height of the voltage beside a current that has not even a name.
    """
    if chosen := getattr(reading.options, f"{quantity}_unit"):
        return FACTORS[quantity][chosen.lower()]
    if unit == DENSITY:
        raise UnreadableError(
            "the current is a density, per area. Export it in A, or take it as it is with "
            "--current-unit."
        )
    factor, top = FACTORS[quantity].get(unit or ""), height(sample)
    if factor and factor != 1:
        return factor
    # A column called "V" may well hold millivolts.
    if top <= (_IMPOSSIBLE if factor else _most_amperes(volts) if volts else _HIGHEST[quantity]):
        return 1.0
    milli = "mV" if quantity == Quantity.VOLTAGE else "mA"
    reading.warn(f"the {quantity} reaches {top:g}: taken as {milli} (--{quantity}-unit).")
    return 1e-3


def _most_amperes(volts: float) -> float:
    one_module = _MODULE_VOLTS[0] < volts <= _MODULE_VOLTS[1]
    return _MODULE_AMPERES if one_module else _HIGHEST[Quantity.CURRENT]


def column_values(rows: Sequence[Row], column: int, reading: Reading) -> np.ndarray:
    """A column's numbers, with NaN for all else."""
    cells = [row.cell(column) for row in rows]
    values = reading.notation.array(cells)
    return np.array([*map(reading.notation.number, cells)], float) if values is None else values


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


def voltage_comes_first(first: np.ndarray, second: np.ndarray) -> bool:
    """Which of two unnamed series is the voltage: sizes, shape and custom each have a vote."""
    known = np.isfinite(first) & np.isfinite(second)
    first, second = np.abs(first[known]), np.abs(second[known])
    sizes = height(first), height(second)
    by_size = _plausibility(*sizes) - _plausibility(*reversed(sizes))
    if min(sizes) == 0 or min(np.ptp(first) / sizes[0], np.ptp(second) / sizes[1]) < 0.2:
        return by_size > -2  # a failed sweep, either way round
    # The current holds its level at half the voltage better than the voltage at half the current.
    lead = _level_at_half(first, second) - _level_at_half(second, first)
    by_shape = np.sign(lead) if abs(lead) > 0.015 else 0
    # In the dark neither tells, but most points still lie on the plateau.
    crowding = np.median(second) / sizes[1] - np.median(first) / sizes[0]
    if not by_size and abs(crowding) > 0.2 and abs(lead) < 0.05:
        by_shape = np.sign(crowding)
    votes = by_size + by_shape + 0.4
    if abs(votes) < 0.5:
        raise UnreadableError(
            f"without names, the numbers up to {sizes[0]:g} and those up to {sizes[1]:g} could "
            "each be the voltage. Give their positions with --voltage-column and --current-column."
        )
    return bool(votes > 0)


def _plausibility(voltage: float, current: float) -> int:
    """Highest for a module in V and A; then come strings and cells, mV or mA, and the dark."""
    in_millivolts = voltage > _HIGHEST[Quantity.VOLTAGE]
    in_milliamperes = current > _most_amperes(voltage)
    dark = in_milliamperes and current <= _HIGHEST[Quantity.CURRENT]
    voltage, current = voltage / 1000**in_millivolts, current / 1000**in_milliamperes
    if current > (_HIGHEST[Quantity.CURRENT] if voltage > _MODULE_VOLTS[1] else _MODULE_AMPERES):
        return 0
    kind = 4 if current < voltage and 12 <= voltage <= 100 else 3 if voltage > 100 else 2
    return kind - (in_millivolts or in_milliamperes) - dark


def _level_at_half(x: np.ndarray, y: np.ndarray) -> float:
    order = np.argsort(x)
    return float(np.interp(height(x) / 2, x[order], y[order])) / height(y)
