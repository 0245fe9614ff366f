"""Which of a sweep's two series is the voltage, and in what units they are."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pvtriage.iv.readers.checks import OVERRULE
from pvtriage.iv.readers.names import AXES, DENSITY, FACTORS, KEY_POINTS, Quantity
from pvtriage.iv.readers.options import UnreadableError
from pvtriage.iv.readers.sheets import Sheet, look_ahead
from pvtriage.iv.readers.sweeps import Sweep, height, is_swept

# No tracer reaches these in V and A, so unlabelled numbers beyond them are in mV and mA.
_MOST_VOLTS, _MOST_AMPERES = 2000, 100
_MODULE_VOLTS, _MODULE_AMPERES = (3, 100), 24  # no single module gives more
_LEAST_VOC = 0.15  # V, of any solar cell with a knee in its curve


def in_volts_and_amperes(sweeps: Iterator[Sweep], sheet: Sheet) -> Iterator[Sweep]:
    """The brightest of the first sweeps settles it for all, as a day's first ones are too dark."""
    first, sweeps = look_ahead(sweeps, lambda sweep: sweep.voltage.size, 1000)
    settled: dict[object, tuple[bool, float, float]] = {}
    for sweep in sweeps:
        if sweep.problem:
            yield sweep
            continue
        if (kind := (sweep.units, sweep.named)) not in settled:
            alike = [sweep, *(each for each in first if (each.units, each.named) == kind)]
            settled[kind] = _settle(max(alike, key=lambda s: height(s.voltage * s.current)), sheet)
        swap, to_volts, to_amperes = settled[kind]
        if swap:
            sweep = replace(sweep, voltage=sweep.current, current=sweep.voltage)
        if (to_volts, to_amperes) != (1, 1):
            sweep = replace(
                sweep, voltage=sweep.voltage * to_volts, current=sweep.current * to_amperes
            )
        yield sweep


def _settle(sweep: Sweep, sheet: Sheet) -> tuple[bool, float, float]:
    swap = not sweep.named and not voltage_comes_first(sweep.voltage, sweep.current)
    if swap:
        sheet.warn("the second series of numbers is taken as the voltage (--voltage-column).")
    volts, amperes = (height(sweep.voltage), height(sweep.current))[:: -1 if swap else 1]
    told = sheet.options.name_both_columns or sheet.options.current_unit
    checked = told or not sweep.facts.keys().isdisjoint(KEY_POINTS)
    if sweep.named and not checked and sweep.units[1] in (None, "a") and _is_swapped(sweep):
        sizes = f"a voltage of up to {volts:.3g} with a current of up to {amperes:.3g}"
        cause = "the columns' names seem swapped, or the current is in mA (--current-unit)."
        raise UnreadableError(f"{sizes}: {cause} {OVERRULE}")
    to_volts = _factor(AXES[0], sweep.units[0], volts, _MOST_VOLTS, sheet)
    most = _MOST_AMPERES if sweep.named else _most_amperes(volts * to_volts)
    return swap, to_volts, _factor(AXES[1], sweep.units[1], amperes, most, sheet)


def _factor(quantity: Quantity, unit: str | None, top: float, most: float, sheet: Sheet) -> float:
    """The factor to V or A: by the user's word, else the file's, else the numbers' size."""
    if chosen := getattr(sheet.options, f"{quantity}_unit"):
        return FACTORS[quantity][chosen.lower()]
    if unit == DENSITY:
        way_out = "Export it in A, or take it as it is with --current-unit."
        raise UnreadableError(f"the current is a density, per area. {way_out}")
    factor = FACTORS[quantity].get(unit or "")
    # A column called "V" may well hold millivolts.
    if (factor or 1) != 1 or top <= (_MOST_VOLTS if factor else most):
        return factor or 1.0
    milli = "mV" if quantity == Quantity.VOLTAGE else "mA"
    sheet.warn(f"the {quantity} reaches {top:g}: taken as {milli} (--{quantity}-unit).")
    return 1e-3


def _most_amperes(volts: float) -> float:
    return _MODULE_AMPERES if _MODULE_VOLTS[0] < volts <= _MODULE_VOLTS[1] else _MOST_AMPERES


def _is_swapped(sweep: Sweep) -> bool:
    """Whether it has a knee, but the sizes of a cell or a module only the other way round."""
    volts, amperes = height(sweep.voltage), height(sweep.current)
    of_a_module = _MODULE_VOLTS[0] < volts < _MODULE_AMPERES < amperes <= _MOST_AMPERES
    has_knee = height(sweep.voltage * sweep.current) > volts * amperes / 2
    return (
        (volts < min(_LEAST_VOC, amperes) or of_a_module) and has_knee and is_swept(sweep.current)
    )


def voltage_comes_first(first: np.ndarray, second: np.ndarray) -> bool:
    """Which of two unnamed series is the voltage: sizes, shape and custom each have a vote."""
    known = np.isfinite(first + second)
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
    in_millivolts, in_milliamperes = voltage > _MOST_VOLTS, current > _most_amperes(voltage)
    dark = in_milliamperes and current <= _MOST_AMPERES
    voltage, current = voltage / 1000**in_millivolts, current / 1000**in_milliamperes
    if current > (_MOST_AMPERES if voltage > _MODULE_VOLTS[1] else _MODULE_AMPERES):
        return 0
    kind = 4 if current < voltage and 12 <= voltage <= 100 else 3 if voltage > 100 else 2
    return kind - (in_millivolts or in_milliamperes) - dark


def _level_at_half(x: np.ndarray, y: np.ndarray) -> float:
    order = np.argsort(x)
    return float(np.interp(height(x) / 2, x[order], y[order])) / height(y)
