"""From a path to its curves, whatever the layout."""

import logging
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path

import numpy as np

from pvtriage.errors import InputError
from pvtriage.iv.curves import Curve
from pvtriage.iv.readers.columns import sweeps_in_columns
from pvtriage.iv.readers.facts import Facts, facts_in
from pvtriage.iv.readers.options import NoCurveError, ReadOptions, UnreadableError
from pvtriage.iv.readers.records import sweeps_in_records
from pvtriage.iv.readers.rows import runs_along_rows, sweeps_in_rows
from pvtriage.iv.readers.sheets import Sheet, sheets_of
from pvtriage.iv.readers.sweeps import Reading, Sweep, upright

# .xls and .ods are listed so that a folder of them gets a message rather than silence.
SUFFIXES = frozenset(
    {".csv", ".tsv", ".tab", ".txt", ".dat", ".asc", ".iv", ".xlsx", ".xlsm", ".xls", ".ods"}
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
        yield Curve(f"{path.stem}#{label}" if label else path.stem, voltage, current, **sweep.facts)


def _warner(path: Path) -> Callable[[str], None]:
    said: set[str] = set()

    def warn(message: str) -> None:
        if message not in said and len(said) < _MOST_WARNINGS:
            said.add(message)
            _log.warning("%s: %s", path, message)

    return warn


def _sweeps(path: Path, options: ReadOptions, warn: Callable[[str], None]) -> Iterator[Sweep]:
    try:
        sheets = list(sheets_of(path, options))
        if len(sheets) == 1:
            yield from _sweeps_of_sheet(sheets[0], Reading(sheets[0].notation, options, warn))
        else:
            yield from _sweeps_of_workbook(sheets, options, warn)
    except UnreadableError as error:
        yield Sweep(problem=str(error))
    except UnicodeError:
        yield Sweep(problem="the text is not in that encoding. Check --encoding.")
    except OSError as error:
        yield Sweep(problem=f"cannot be read: {error.strerror}.")


def _sweeps_of_sheet(sheet: Sheet, reading: Reading) -> Iterator[Sweep]:
    if (records := sweeps_in_records(sheet, reading)) is not None:
        return records
    if runs_along_rows(sheet, reading.notation):
        return sweeps_in_rows(sheet, reading)
    return sweeps_in_columns(sheet, reading)


def _sweeps_of_workbook(
    sheets: list[Sheet], options: ReadOptions, warn: Callable[[str], None]
) -> Iterator[Sweep]:
    """The curves of every sheet. Sheets without any are notes, and may state the conditions."""
    found: list[tuple[str, list[Sweep], Iterator[Sweep]]] = []
    stated: Facts = {}
    refusals = []
    for sheet in sheets:
        try:
            sweeps = _sweeps_of_sheet(sheet, Reading(sheet.notation, options, warn))
            found.append((sheet.name, list(islice(sweeps, 2)), sweeps))
        except NoCurveError as error:
            if len(sheet.head) < 200 and _states_one_sweep(sheet):
                stated = facts_in([row.text for row in sheet.head]) | stated
            refusals.append((len(sheet.head), f'sheet "{sheet.name}": {error}'))
        except UnreadableError as error:
            found.append((sheet.name, [Sweep(problem=f'sheet "{sheet.name}": {error}')], iter(())))
    if not found:
        raise UnreadableError(max(refusals, default=(0, "the workbook has no visible sheet."))[1])
    for name, first, rest in found:
        for position, sweep in enumerate(chain(first, rest), start=1):
            own = (sweep.label or str(position)) if len(first) > 1 else ""
            label = f"{name} {own}".strip() if len(found) > 1 else own
            yield replace(sweep, label=label, facts=stated | sweep.facts)


def _states_one_sweep(sheet: Sheet) -> bool:
    """Not so a summary with a row for each sweep, whose first row must not speak for all."""
    return sum(sum(map(sheet.notation.is_value, row.cells)) > 1 for row in sheet.head) < 2
