"""Checking a reading against what the file itself says: its power, Isc, Voc and Pmp."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, combinations, islice

import numpy as np

from pvtriage.iv.readers.facts import KEY_POINTS, Facts
from pvtriage.iv.readers.header import Header
from pvtriage.iv.readers.names import Quantity
from pvtriage.iv.readers.options import UnreadableError
from pvtriage.iv.readers.sheets import Row
from pvtriage.iv.readers.sweeps import (
    FEWEST_IN_A_SWEEP,
    Reading,
    Sweep,
    column_values,
    is_curve,
    is_power,
    upright,
    voltage_comes_first,
)

_SLACK = 1.08  # every tracer fits its key points in its own way
_PROOF = 12  # sweeps
_MOST_COLUMNS = 16  # that are tried in pairs
_NAMES = {"isc": ("Isc", "A"), "voc": ("Voc", "V"), "pmp": ("Pmp", "W")}
_OVERRULE = "If the points are right, name both --voltage-column and --current-column."


def contradicts(power: np.ndarray, voltage: np.ndarray, current: np.ndarray) -> bool:
    """A constant, a count of points or a coarse power proves nothing, nor does a failed sweep."""
    known = power[np.isfinite(power)]
    told = np.unique(known).size >= FEWEST_IN_A_SWEEP and (np.diff(known) != 1).any()
    if not told or power.size != voltage.size or is_power(power, voltage * current):
        return False
    return is_curve(voltage, current) or is_curve(
        voltage, power / np.where(voltage, voltage, np.nan)
    )


def agreeing_with_power(header: Header, sample: list[Row], reading: Reading) -> Header:
    """`header`, or one with the columns whose product the power column is."""
    powers = header.columns_of(Quantity.POWER)
    if not powers or len(header.axes) != 2 or reading.columns_are_chosen:
        return header
    rows, width = sample[:: len(sample) // 1000 + 1], min(len(header.names), _MOST_COLUMNS)
    (voltage,), (current,) = header.voltages, header.currents
    values = {
        i: column_values(rows, i, reading) for i in {*range(width), voltage, current, *powers}
    }
    if not all(contradicts(values[i], values[voltage], values[current]) for i in powers):
        return header
    power, names = values[powers[0]], header.names
    for first, second in combinations(sorted(values.keys() - set(powers)), 2):
        if is_power(power, values[first] * values[second]) and is_curve(
            values[first], values[second]
        ):
            if {first, second} & {voltage, current}:
                in_order = first == voltage or second == current
            else:
                in_order = voltage_comes_first(values[first], values[second])
            voltage, current = (first, second) if in_order else (second, first)
            reading.warn(
                f'"{names[voltage]}" and "{names[current]}" are taken as voltage and current, '
                f'since "{names[powers[0]]}" is their product.'
            )
            return replace(header, voltages=[voltage], currents=[current])
    raise UnreadableError(
        f'"{names[voltage]}" times "{names[current]}" is not "{names[powers[0]]}". {_OVERRULE}'
    )


def agreeing_with_key_points(sweeps: Iterator[Sweep], reading: Reading) -> Iterator[Sweep]:
    """Each sweep, or the same read another way, or else a sweep with that problem.

    Where the first few agree, the reading is right, and a later clash is the tracer's own.
    """
    checked = ((sweep, _clash(sweep)) for sweep in sweeps)
    first = list(islice(checked, _PROOF))
    proven = sum(clash == "" for _, clash in first) > max(len(first) / 2, 2)
    for sweep, clash in chain(first, checked):
        if clash and (proven or reading.columns_are_chosen):
            reading.warn(f"curve {sweep.label}: {clash}" if sweep.label else clash)
            yield sweep
        else:
            yield _reread(sweep, clash, reading) if clash else sweep


def _reread(sweep: Sweep, clash: str, reading: Reading) -> Sweep:
    others = {
        "the current is taken as mA": (sweep.voltage, sweep.current / 1e3),
        "the voltage is taken as mV": (sweep.voltage / 1e3, sweep.current),
        "they are taken as mV and mA": (sweep.voltage / 1e3, sweep.current / 1e3),
        "voltage and current are swapped": (sweep.current, sweep.voltage),
    }
    for way, (voltage, current) in others.items():
        if not _clash(other := replace(sweep, voltage=voltage, current=current)):
            reading.warn(f"to agree with the file's own key points, {way}.")
            return other
    if not is_curve(sweep.voltage, sweep.current):
        return sweep  # a failed sweep has no key points, and the diagnosis says so
    return Sweep(label=sweep.label, problem=f"{clash} {_OVERRULE}")


def _clash(sweep: Sweep) -> str | None:
    """How it disagrees with the file: empty if it does not, and None if the file says nothing."""
    stated, known = sweep.facts, np.isfinite(sweep.voltage + sweep.current)
    if stated.keys().isdisjoint(KEY_POINTS) or known.sum() < FEWEST_IN_A_SWEEP:
        return None
    voltage, current = sweep.voltage[known], sweep.current[known]
    if _are_for_stc(stated, current):
        return None
    for name, (low, high) in _ranges(*upright(voltage, current)).items():
        # A value without its unit may be in thousandths, and a power in thousands too.
        scales = (1, 1e-3, 1e3) if name == "pmp" else (1, 1e-3)
        values = [value * scale for value in stated.get(name, ()) for scale in scales]
        if values and not any(low / _SLACK <= value <= high * _SLACK for value in values):
            word, unit = _NAMES[name]
            return f"the file states {word} as {values[0]:g}, but its points give {low:.4g} {unit}."
    return ""


def _ranges(voltage: np.ndarray, current: np.ndarray) -> dict[str, tuple[float, float]]:
    """Where each key point may lie, whichever spikes the tracer left out and ends it drew out."""
    order = np.argsort(voltage)
    voltage, current = voltage[order], current[order]
    calm = np.median([current[:-2], current[1:-1], current[2:]], axis=0)
    plateau = calm[voltage[1:-1] <= max(0.3 * voltage[-1], voltage[1])]
    isc = float(np.median(plateau))
    flowing = float(voltage[1:-1][calm > 0.1 * isc].max(initial=0))
    unswept = max(current[-1], 0) / isc if isc > 0 else 0
    return {
        "isc": (isc, current.max() * (1 + max(voltage[0], 0) / (voltage[-1] or 1))),
        "voc": (flowing, voltage[-1] * (1 + 0.3 * unswept)),
        "pmp": ((voltage[1:-1] * calm).max(), (voltage * current).max()),
    }


def _are_for_stc(facts: Facts, current: np.ndarray) -> bool:
    """Whether they are a nameplate's or corrected, though nothing says so."""
    suns = (facts.get("irradiance") or 0) / 1000
    told = facts.get("isc", ())
    at_stc = suns > 0 and any(abs(isc * suns / np.abs(current).max() - 1) < 0.1 for isc in told)
    return at_stc and (abs(suns - 1) > 0.05 or abs((facts.get("temperature") or 25) - 25) > 10)
