"""The curves on a file's sheets, with the conditions that its other sheets state."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, islice, pairwise

from pvtriage.iv.readers.facts import Facts, facts_in, shared
from pvtriage.iv.readers.names import Quantity, meaning_of
from pvtriage.iv.readers.options import NoCurveError
from pvtriage.iv.readers.sheets import Row, Sheet, look_ahead
from pvtriage.iv.readers.sweeps import Sweep

_MOST_NOTES = 200_000  # rows of one sheet


def sweeps_of_workbook(
    sheets: list[Sheet], read: Callable[[Sheet], Iterator[Sweep]]
) -> Iterator[Sweep]:
    found, notes, refusals = [], [], []
    for sheet in sheets:
        try:
            found.append((sheet.name, *look_ahead(read(sheet), lambda _: 0, 2)))
        except NoCurveError as error:
            refusals.append((len(sheet.head), f'"{sheet.name}": {error}'.removeprefix('"": ')))
            rest = (
                row for row in islice(sheet.rows, _MOST_NOTES) if row.line > sheet.head[-1].line
            )
            notes += [[*sheet.head, *rest]] if _stated(sheet.head[:200]) else []
    if not found:
        raise NoCurveError(max(refusals, default=(0, "no table of numbers in it."))[1])
    sweeps = _labelled(found)
    if not notes:
        return sweeps
    held = list(sweeps)  # to be counted
    # Each sheet may speak of all sweeps, or all sheets together of each once.
    matched = [facts for rows in notes if (facts := _matched(held, rows))]
    for facts in matched or filter(None, [_matched(held, list(chain(*notes)))]):
        held = [replace(s, facts=stated | s.facts) for s, stated in zip(held, facts, strict=True)]
    if len(matched) < len(notes) and not all("irradiance" in sweep.facts for sweep in held):
        sheets[0].warn(f"the conditions on another sheet fit no {len(held)} curves: not used.")
    return iter(held)


def _labelled(found: list[tuple[str, list[Sweep], Iterator[Sweep]]]) -> Iterator[Sweep]:
    for name, first, sweeps in found:
        for position, sweep in enumerate(sweeps, start=1):
            own = (sweep.label or str(position)) if len(first) > 1 else ""
            yield replace(sweep, label=f"{name} {own}".strip()) if len(found) > 1 else sweep


def _matched(sweeps: list[Sweep], rows: list[Row]) -> list[Facts] | None:
    """The facts for each sweep.

    They come from a row that names it, from a block for each sweep, or from one statement for all.
    """
    for place, names in enumerate(rows[:50]):
        listed = [row for row in rows[place + 1 : place + 3] if row.cells]
        if len(listed) > 1 and _heads_conditions(names, listed):
            by_name = {cell: row for row in rows[place + 1 :] for cell in row.cells[:2]}
            if not all(sweep.label in by_name for sweep in sweeps):
                return None
            return [_stated([names, by_name[sweep.label]]) for sweep in sweeps]
    labels = Counter(cell for row in rows for cell in enumerate(row.cells) if cell[1][:1].isalpha())
    repeats = max((n for (_, text), n in labels.items() if _is_condition(text)), default=1)
    if repeats == 1:
        return [_stated(rows)] * len(sweeps)
    if repeats % len(sweeps) or len(sweeps) not in labels.values():
        return None
    column, text = next(label for label, count in labels.items() if count == len(sweeps))
    starts = [place for place, row in enumerate(rows) if row.cell(column) == text]
    return [_stated(rows[start:stop]) for start, stop in pairwise([*starts, len(rows)])]


def _is_condition(text: str) -> bool:
    return meaning_of(text).quantity in (Quantity.IRRADIANCE, Quantity.TEMPERATURE)


def _heads_conditions(names: Row, below: list[Row]) -> bool:
    columns = [column for column, name in enumerate(names.cells) if _is_condition(name)]
    return any(all(row.cell(column)[:1].isdigit() for row in below) for column in columns)


def _stated(rows: list[Row]) -> Facts:
    """Summaries list the nameplate's key points beside the measured ones, so neither is used."""
    return shared(facts_in(rows))
