"""A diagnosis with its file, the order of urgency, and the tables that PDF and HTML share."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from pvtriage.iv.curves import Origin
from pvtriage.iv.diagnosis.findings import Diagnosis
from pvtriage.report.iv.wording import CurveWording
from pvtriage.report.text import printable

KEY_POINTS = {
    "isc": "Isc (A)",
    "voc": "Voc (V)",
    "imp": "Imp (A)",
    "vmp": "Vmp (V)",
    "pmp": "Pmp (W)",
}


class Result(NamedTuple):
    diagnosis: Diagnosis
    file: Path | None = None
    corrections: Sequence[Mapping[str, Any]] = ()  # as in the JSON, each with its `text`


def worst_first(results: Iterable[Result]) -> list[Result]:
    return sorted(results, key=lambda result: result.diagnosis.urgency)


def by_module(ranked: Iterable[Result]) -> list[list[Result]]:
    """Sweeps that share a serial number are one module's."""
    modules: dict[str | int, list[Result]] = defaultdict(list)
    for place, result in enumerate(ranked):
        modules[(result.diagnosis.curve.serial or "").casefold() or place].append(result)
    return list(modules.values())


def particulars(result: Result, words: CurveWording) -> list[tuple[str, str]]:
    """What is known of the module and the measurement, as label and value."""
    curve = result.diagnosis.curve
    performance, peers = result.diagnosis.performance, result.diagnosis.peers

    def condition(value: float | None, origin: Origin, decimals: int, unit: str) -> str:
        text = "" if value is None else f"{words.number(value, decimals)} {unit}"
        return words.sentence("from_the_curve", value=text) if origin == "derived" else text

    known = {
        "module": curve.datasheet and curve.datasheet.name,
        "serial": curve.serial,
        "modules_in_string": (curve.modules_in_string or 1) > 1 and curve.modules_in_string,
        "strings_in_parallel": (curve.strings_in_parallel or 1) > 1 and curve.strings_in_parallel,
        "time": curve.time and curve.time.isoformat(" ", "seconds"),
        "irradiance": condition(curve.irradiance, curve.irradiance_origin, 0, "W/m²"),
        "rear_irradiance": curve.rear_irradiance
        and f"{words.number(curve.rear_irradiance, 0)} W/m²",
        "temperature": condition(curve.temperature, curve.temperature_origin, 1, "°C"),
        "performance": performance and words.performance(result.diagnosis),
        "against_peers": peers
        and math.isfinite(peers.pmp_pct)
        and f"{words.number(peers.pmp_pct, 1, sign='+')} %",
        "points": curve.voltage.size,
        "file": result.file,
    }
    return [(words.labels[name], printable(str(value))) for name, value in known.items() if value]


def key_point_table(diagnosis: Diagnosis, words: CurveWording) -> list[list[str]]:
    """A row of headings, then a row for each value: measured, ideal and at STC, as far as known."""
    columns = {"measured": diagnosis.measured}
    for name, trace in (("ideal", diagnosis.ideal), ("corrected", diagnosis.corrected)):
        if trace:
            columns[name] = trace.points
    rows = [["", *(words.labels[name] for name in columns)]]
    for name, label in (KEY_POINTS | {"fill_factor": words.labels["fill_factor"]}).items():
        rows.append([label, *(words.key_point(points, name) for points in columns.values())])
    for name in ("resistance_at_isc", "resistance_at_voc"):
        value = words.number(getattr(diagnosis, name))
        rows.append([f"{words.labels[name]} (Ω)", value, *[""] * (len(columns) - 1)])
    return rows
