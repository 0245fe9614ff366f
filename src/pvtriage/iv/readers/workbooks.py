"""A workbook's curves, with the conditions that its other sheets state."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, islice, pairwise

from pvtriage.iv.readers.facts import Facts, facts_in, shared
from pvtriage.iv.readers.instruments import has_ht_samples
from pvtriage.iv.readers.names import Quantity, meaning_of
from pvtriage.iv.readers.options import NoCurveError, UnreadableError
from pvtriage.iv.readers.sheets import Row, Sheet
from pvtriage.iv.readers.sweeps import Sweep

_MOST_NOTES = 200_000  # rows of one sheet


def sweeps_of_workbook(
    sheets: list[Sheet], read: Callable[[Sheet], Iterator[Sweep]], warn: Callable[[str], None]
) -> Iterator[Sweep]:
    samples = [sheet for sheet in sheets if has_ht_samples(sheet)]
    found: list[tuple[str, list[Sweep], Iterator[Sweep]]] = []
    notes: dict[str, list[Row]] = {}
    refusals = []
    for sheet in sheets:
        if samples and not any(sheet is each for each in samples):
            notes[sheet.name] = list(islice(sheet.rows, _MOST_NOTES))
            continue
        try:
            sweeps = read(sheet)
            found.append((sheet.name, list(islice(sweeps, 2)), sweeps))
        except NoCurveError as error:
            notes[sheet.name] = sheet.head
            refusals.append((len(sheet.head), f'sheet "{sheet.name}": {error}'))
        except UnreadableError as error:
            found.append((sheet.name, [Sweep(problem=f'sheet "{sheet.name}": {error}')], iter(())))
    if not found:
        raise UnreadableError(max(refusals, default=(0, "the workbook has no visible sheet."))[1])
    sweeps = _labelled(found)
    if not (notes := {name: rows for name, rows in notes.items() if _stated(rows[:200])}):
        yield from sweeps
        return
    held = list(sweeps)  # to be counted
    for sweep, stated in zip(held, _for_each(held, notes, warn), strict=True):
        yield replace(sweep, facts=stated | sweep.facts)


def _labelled(found: list[tuple[str, list[Sweep], Iterator[Sweep]]]) -> Iterator[Sweep]:
    for name, first, rest in found:
        for position, sweep in enumerate(chain(first, rest), start=1):
            own = (sweep.label or str(position)) if len(first) > 1 else ""
            yield replace(sweep, label=f"{name} {own}".strip() if len(found) > 1 else own)


def _for_each(
    sweeps: list[Sweep], notes: dict[str, list[Row]], warn: Callable[[str], None]
) -> list[Facts]:
    """Each sheet may speak of all sweeps, or all sheets together of each once."""
    matched = {name: _matched(sweeps, rows) for name, rows in notes.items()}
    usable = [facts for facts in matched.values() if facts]
    if not usable and (together := _matched(sweeps, list(chain(*notes.values())))):
        return together
    stated: list[Facts] = [{} for _ in sweeps]
    for facts in usable:
        stated = [later | earlier for earlier, later in zip(stated, facts, strict=True)]
    for name in (name for name, facts in matched.items() if not facts):
        if not all("irradiance" in s.facts | own for s, own in zip(sweeps, stated, strict=True)):
            warn(f'the conditions on sheet "{name}" fit no {len(sweeps)} curves, and are not used.')
    return stated


def _matched(sweeps: list[Sweep], rows: list[Row]) -> list[Facts] | None:
    """By a row that names each sweep, by a block for each, or as one statement for all."""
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
    return shared(facts_in([row.text for row in rows]))
