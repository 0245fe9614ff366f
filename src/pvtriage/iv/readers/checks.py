"""Checking a sweep against the Isc, Voc and Pmp that its file states."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pvtriage.iv.readers.facts import Facts
from pvtriage.iv.readers.names import KEY_POINTS
from pvtriage.iv.readers.sheets import Sheet, look_ahead
from pvtriage.iv.readers.sweeps import FEWEST_IN_A_SWEEP, Sweep, is_curve, upright

OVERRULE = "If the points are right, name both --voltage-column and --current-column."
_SLACK = 1.08  # every tracer fits its key points in its own way
_PROOF = 12  # sweeps
_NAMES = {"isc": ("Isc", "A"), "voc": ("Voc", "V"), "pmp": ("Pmp", "W")}


def agreeing_with_key_points(sweeps: Iterator[Sweep], sheet: Sheet) -> Iterator[Sweep]:
    """Each sweep, or the same read another way, or else a sweep with that problem.

    Where the first few agree, the reading is right, and a later clash is the tracer's own.
    """
    first, checked = look_ahead(((sweep, _clash(sweep)) for sweep in sweeps), len, _PROOF)
    proven = sum(clash == "" for _, clash in first) > max(len(first) / 2, 2)
    for sweep, clash in checked:
        if clash and (proven or sheet.options.name_both_columns):
            sheet.warn(f'curve "{sweep.label}": {clash}' if sweep.label else clash)
            yield sweep
        else:
            yield _reread(sweep, clash, sheet) if clash else sweep


def _reread(sweep: Sweep, clash: str, sheet: Sheet) -> Sweep:
    if not is_curve(sweep.voltage, sweep.current):
        return sweep  # a failed sweep has no key points, and the diagnosis says so
    others = {
        "the current is taken as mA": (sweep.voltage, sweep.current / 1e3),
        "the voltage is taken as mV": (sweep.voltage / 1e3, sweep.current),
        "they are taken as mV and mA": (sweep.voltage / 1e3, sweep.current / 1e3),
        "voltage and current are swapped": (sweep.current, sweep.voltage),
    }
    for way, (voltage, current) in others.items():
        if not _clash(other := replace(sweep, voltage=voltage, current=current)):
            sheet.warn(f"to agree with the file's own key points, {way}.")
            return other
    return Sweep(label=sweep.label, problem=f"{clash} {OVERRULE}")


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
