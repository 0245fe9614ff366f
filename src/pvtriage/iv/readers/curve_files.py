"""From a path to its curves, whatever the instrument or the layout."""

import logging
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from pvtriage.discovery import time_in_name
from pvtriage.errors import InputError
from pvtriage.iv.curves import Curve
from pvtriage.iv.readers.axes import in_volts_and_amperes
from pvtriage.iv.readers.checks import agreeing_with_key_points
from pvtriage.iv.readers.facts import curve_fields
from pvtriage.iv.readers.instruments import sweeps_of_sheet
from pvtriage.iv.readers.options import NoCurveError, ReadOptions, UnreadableError
from pvtriage.iv.readers.sheets import Sheet, look_ahead, sheets_of
from pvtriage.iv.readers.sweeps import Sweep, upright
from pvtriage.iv.readers.workbooks import sweeps_of_workbook

_log = logging.getLogger(__name__)


def read_curves(path: Path, options: ReadOptions | None = None) -> list[Curve]:
    """Every curve in a file, in V and A and in the tracer's order. Raises InputError.

    One curve has the file's stem for its id. Several have `stem#label`, where the label is the
    file's name for the curve, or else its position from 1. What had to be assumed is logged.
    """
    return curves_or_raise(scan_curves(path, options))


def curves_or_raise(items: Iterable[Curve | InputError]) -> list[Curve]:
    curves = []
    for item in items:
        if isinstance(item, InputError):
            raise item
        curves.append(item)
    return curves


def scan_curves(
    path: Path, options: ReadOptions | None = None, may_hold_none: bool = False
) -> Iterator[Curve | InputError]:
    """The curves of `read_curves` one at a time, with an error in place of what cannot be read."""
    try:
        sheets = sheets_of(path, options or ReadOptions())
        sweeps = sweeps_of_workbook(sheets, _checked_sweeps)
        first, sweeps = look_ahead(sweeps, lambda _: 0, 2)
        if not first:
            raise NoCurveError("none of its numbers trace an I-V curve.")
        for position, sweep in enumerate(sweeps, start=1):
            label = (sweep.label or str(position)) if len(first) > 1 else ""
            yield _curve(sweep, label, sheets[0])
    except NoCurveError as error:
        if may_hold_none:
            _log.warning("%s: no curve in it: passed over.", path)
        else:
            yield InputError(path, str(error))
    except InputError as error:
        yield error


def _checked_sweeps(sheet: Sheet) -> Iterator[Sweep]:
    sweeps = in_volts_and_amperes(_up_to_an_error(sweeps_of_sheet(sheet)), sheet)
    return agreeing_with_key_points(_up_to_an_error(sweeps), sheet)


def _up_to_an_error(sweeps: Iterator[Sweep]) -> Iterator[Sweep]:
    """So that an error halfway through a file does not lose the sweeps before it."""
    try:
        yield from sweeps
    except NoCurveError:
        raise
    except (UnreadableError, InputError) as error:
        yield Sweep(problem=error.cause if isinstance(error, InputError) else str(error))


def _curve(sweep: Sweep, label: str, sheet: Sheet) -> Curve | InputError:
    known = np.isfinite(sweep.voltage + sweep.current)
    if sweep.problem or not known.any():
        which = f"curve {label}: " if label and (sweep.label or not sweep.problem) else ""
        return InputError(sheet.path, which + (sweep.problem or "no point has both numbers."))
    if lost := np.count_nonzero(np.isfinite(sweep.voltage) != np.isfinite(sweep.current)):
        where = f' in curve "{label}"' if label else ""
        sheet.warn(f"left out {lost} of {known.size} points that lack a number{where}.")
    fields = curve_fields(sweep.facts)
    fields.setdefault("time", None if label else time_in_name(sheet.path))
    for name in ("irradiance", "temperature"):
        origin = "measured" if name in fields else "derived"
        fields.setdefault(name, sweep.facts.get(f"derived {name}"))
        fields[f"{name}_origin"] = origin
    return Curve(
        f"{sheet.path.stem}#{label}" if label else sheet.path.stem,
        *upright(sweep.voltage[known], sweep.current[known]),
        point_irradiance=None if sweep.light is None else sweep.light[known],
        **fields,
    )
