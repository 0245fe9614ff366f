"""Taking up what releases 0.1 and 0.2 left in an output folder, as a job's first measurements.

They stored a photograph's measures in its JSON object, and a curve's points in their journal.
"""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from pvtriage.discovery import UniqueIds, without_number
from pvtriage.el.grid.geometry import Doubt
from pvtriage.el.images import read_picture
from pvtriage.el.judge.findings import UNEVEN, cell_judge
from pvtriage.el.judge.power import LIKELY, losses_pct
from pvtriage.el.measure.measures import CellMeasures, ModuleMeasures, Quality
from pvtriage.el.photograph import Notice
from pvtriage.errors import InputError
from pvtriage.iv.curves import CONDITIONS, NO, UNKNOWN, YES
from pvtriage.iv.diagnosis.findings import Opinion
from pvtriage.iv.diagnosis.store import from_line
from pvtriage.job.entries import Compared, CurveEntry, Measured, PhotographEntry, address_of
from pvtriage.job.pictures import png
from pvtriage.job.store import Store, name_for
from pvtriage.output.migration import journal_records, report_named
from pvtriage.settings.inspection import Limits

Record = Mapping[str, Any]
_STATES = {"yes": YES, "no": NO, "unclassified": UNKNOWN}
_MOST_RESISTANCE = 0.6  # for each share of a cell that falls short: see `added_resistance`


def has_results(folder: Path) -> bool:
    return any(
        report_named(folder / name)
        for name in ("inspections.json", "diagnoses.json", "comparisons.json")
    )


def take_up(store: Store) -> None:
    """A folder that has job.json was a job already, and its user wants to start afresh."""
    if report_named(store.folder / "job.json"):
        return
    try:
        options = _take_photographs(store) | _take_curves(store)
        _take_comparisons(store)
    except (ValueError, LookupError, TypeError) as error:
        cause = (
            f"an earlier release's results here are damaged ({error!r:.80}). Choose another folder."
        )
        raise InputError(store.folder, cause) from None
    store.keep_note("terms", {"options": options})


def _listed(folder: Path, name: str, key: str) -> dict[str, Record]:
    file = report_named(folder / name)
    return {each["id"]: each for each in json.loads(file.read_bytes())[key]} if file else {}


def _take_photographs(store: Store) -> dict[str, Any]:
    """The journal also has those that a later, smaller run cut from the reports."""
    listed = _listed(store.folder, "inspections.json", "modules")
    journalled = (
        each
        for found in journal_records(store.folder, "inspect")
        for each in (found if isinstance(found, list) else [found])
    )
    records = {each["id"]: each for each in journalled} | listed
    store.put(_photograph(record, store) for record in records.values())
    last: Record = next(iter(listed.values()), {})
    usual = Limits().model_dump()
    return {name: each for name, each in last.get("limits", {}).items() if each != usual[name]}


def _photograph(record: Record, store: Store) -> PhotographEntry:
    keys = [each["key"] for each in record["warnings"]]
    measures = ModuleMeasures(
        _cells(record),
        record["corners"] and tuple(map(tuple, record["corners"])),
        record["quality"] and Quality(**record["quality"]),
        tuple(each for each in Doubt if each in keys),
        tuple(each for each in Notice if each in keys),
    )
    picture, layers = _pictures(record, store)
    stem = Path(record["file"]).stem
    part = record["id"].rpartition("#")[2] if "#" in record["id"].removeprefix(stem) else None
    return PhotographEntry(
        id=record["id"],
        name=f"{stem}#{part}" if part else stem,
        file=record["file"],
        address=address_of(Path(record["file"])),
        taken=record.get("taken"),
        version=record.get("version", "0.1.0"),
        measured=Measured(measures=measures, picture=picture, layers=layers),
        part=part,
        earlier_curve=record["curve"],
        **{name: record.get(name) for name in ("serial", "camera", "test_current")},
    )


def _cells(record: Record) -> tuple[CellMeasures, ...]:
    """The resistance of a shortfall was not stored. It is the one that gives the stored loss."""
    cells = []
    for cell in record["cells"]:
        known = {name: cell[name] for name in CellMeasures._fields if name in cell}
        causes = [*UNEVEN.intersection(cell.get("findings", ())), "uneven"]
        known |= {"box": tuple(cell["box"]), "marks": tuple(cell.get("marks", ()))}
        cells.append(
            CellMeasures(**known, uneven_cause=causes[0] if cell.get("uneven_share") else None)
        )
    if not any(cell.uneven_share for cell in cells):
        return tuple(cells)
    from scipy.optimize import brentq  # slow to import

    judged = cell_judge(Limits(**record["limits"]))

    def resisting(scale: float) -> tuple[CellMeasures, ...]:
        return tuple(
            each._replace(resistance=round(scale * each.uneven_share, 8)) for each in cells
        )

    def excess(scale: float) -> float:
        return (
            losses_pct(list(map(judged, resisting(scale))), [LIKELY])[0] - record["power_lost_pct"]
        )

    if excess(0) >= 0 or excess(_MOST_RESISTANCE) <= 0:
        return resisting(0 if excess(0) >= 0 else _MOST_RESISTANCE)
    return resisting(brentq(excess, 0, _MOST_RESISTANCE, xtol=1e-6))


def _pictures(record: Record, store: Store) -> list[str | None]:
    """The flat picture and its layers, or neither."""
    if not record["pictures"]:
        return [None, None]
    try:
        files = [
            store.folder / name for key, name in record["pictures"].items() if key != "overlay"
        ]
        if any(store.folder.resolve() not in file.resolve().parents for file in files):
            return [None, None]
        # The layers' file has colours; the indices are what counts.
        contents = [png(np.asarray(read_picture(file))) for file in files]
    except InputError:
        return [None, None]
    names = [name_for(content, ".png") for content in contents]
    for name, content in zip(names, contents, strict=True):
        store.keep_file(name, content)
    return [*names, None][:2]


def _take_comparisons(store: Store) -> None:
    ids, inspected = UniqueIds(), {entry.address: entry.id for entry in store.photographs()}
    for name in inspected.values():
        ids.reserve(name)
    for name, record in _listed(store.folder, "comparisons.json", "comparisons").items():
        changes = dict(record)
        sides = [_photograph(changes.pop(when), store) for when in ("before", "after")]
        for entry in sides:
            if entry.address not in inspected:
                inspected[entry.address] = ids.claim(entry.name)
                store.put([entry.but(id=inspected[entry.address])])
        both = [inspected[entry.address] for entry in sides]
        store.put_comparison(Compared(name=name, photographs=both, earlier_changes=changes))


def _take_curves(store: Store) -> dict[str, Any]:
    listed = _listed(store.folder, "diagnoses.json", "curves")
    entries = {each.id: each for each in _curves(store.folder, listed)}
    store.put(entries[name] for name in listed if name in entries)
    store.keep_note("without points", dict.fromkeys(sorted(listed.keys() - entries.keys())))
    notes = [
        each
        for record in listed.values()
        for each in (*record["notes"], *record.get("shortfalls", ()))
    ]
    limits = [each["values"]["limit_pct"] for each in notes if "limit_pct" in each["values"]]
    options = {"max_loss": limits[0]} if limits else {}
    has_peers = any(each.get("peers") for each in listed.values())
    return options | ({"peers": True} if has_peers else {})


def _curves(folder: Path, listed: Mapping[str, Record]) -> Iterator[CurveEntry]:
    for line in (line for lines in journal_records(folder, "diagnose") for line in lines):
        then = from_line(line)
        if (record := listed.get(then.curve.id)) is None:
            continue
        states = tuple(_STATES[then.conditions[name]] for name in CONDITIONS)
        yield CurveEntry(
            id=then.curve.id,
            name=without_number(then.curve.id),
            file=record["file"],
            address=address_of(Path(record["file"])),
            serial=then.curve.serial,
            curve=then.curve,
            opinion=None if then.classifier == "rules" else Opinion(then.classifier, states),
        )
