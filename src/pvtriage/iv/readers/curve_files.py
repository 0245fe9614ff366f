"""From a path to its curves, whatever the layout."""

import logging
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path

import numpy as np

from pvtriage.errors import InputError
from pvtriage.iv.curves import Curve
from pvtriage.iv.readers.checks import agreeing_with_key_points
from pvtriage.iv.readers.columns import sweeps_in_columns
from pvtriage.iv.readers.facts import curve_fields
from pvtriage.iv.readers.instruments import facts_beside, refuse_raw_data
from pvtriage.iv.readers.options import ReadOptions, UnreadableError
from pvtriage.iv.readers.records import sweeps_in_records
from pvtriage.iv.readers.rows import runs_along_rows, sweeps_in_rows
from pvtriage.iv.readers.sheets import Sheet, sheets_of
from pvtriage.iv.readers.sweeps import Reading, Sweep, upright
from pvtriage.iv.readers.workbooks import sweeps_of_workbook

# The last three are listed so that a folder of them gets a message rather than silence.
SUFFIXES = frozenset(
    {
        ".csv",
        ".tsv",
        ".tab",
        ".txt",
        ".dat",
        ".asc",
        ".iv",
        ".xlsx",
        ".xlsm",
        ".xls",
        ".ods",
        ".mfr",
    }
)
_MOST_WARNINGS = 5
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


def scan_curves(path: Path, options: ReadOptions | None = None) -> Iterator[Curve | InputError]:
    """As `read_curves`, but one at a time, with an error in place of what cannot be read."""
    warn = _warner(path)
    sweeps = _sweeps(path, options or ReadOptions(), warn)
    first = list(islice(sweeps, 2))
    for position, sweep in enumerate(chain(first, sweeps), start=1):
        label = (sweep.label or str(position)) if len(first) > 1 else ""
        known = np.isfinite(sweep.voltage) & np.isfinite(sweep.current)
        which = f"curve {label}: " if label and (sweep.label or not sweep.problem) else ""
        if sweep.problem or not known.any():
            yield InputError(
                path, which + (sweep.problem or "no point has both voltage and current.")
            )
            continue
        if lost := np.count_nonzero(np.isfinite(sweep.voltage) != np.isfinite(sweep.current)):
            where = f" in curve {label!r}" if label else ""
            warn(f"left out {lost} of {known.size} points that lack a number{where}.")
        voltage, current = upright(sweep.voltage[known], sweep.current[known])
        name = f"{path.stem}#{label}" if label else path.stem
        yield Curve(name, voltage, current, **curve_fields(sweep.facts))


def _warner(path: Path) -> Callable[[str], None]:
    said: set[str] = set()

    def warn(message: str) -> None:
        if message not in said and len(said) < _MOST_WARNINGS:
            said.add(message)
            _log.warning("%s: %s", path, message)

    return warn


def _sweeps(path: Path, options: ReadOptions, warn: Callable[[str], None]) -> Iterator[Sweep]:
    try:
        refuse_raw_data(path)
        sheets = list(sheets_of(path, options))

        def read(sheet: Sheet) -> Iterator[Sweep]:
            refuse_raw_data(path, sheet)
            return _sweeps_of_sheet(sheet, Reading(sheet.notation, options, warn, len(sheets) > 1))

        beside = facts_beside(path)
        for sweep in (
            read(sheets[0]) if len(sheets) == 1 else sweeps_of_workbook(sheets, read, warn)
        ):
            yield replace(sweep, facts=beside | sweep.facts) if beside else sweep
    except UnreadableError as error:
        yield Sweep(problem=str(error))
    except UnicodeError:
        yield Sweep(problem="the text is not in that encoding. Check --encoding.")
    except OSError as error:
        yield Sweep(problem=f"cannot be read: {error.strerror}.")


def _sweeps_of_sheet(sheet: Sheet, reading: Reading) -> Iterator[Sweep]:
    sweeps = sweeps_in_records(sheet, reading)
    if sweeps is None:
        layout = sweeps_in_rows if runs_along_rows(sheet, reading.notation) else sweeps_in_columns
        sweeps = layout(sheet, reading)
    return agreeing_with_key_points(sweeps, reading)
