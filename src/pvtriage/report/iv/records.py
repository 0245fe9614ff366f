"""Diagnoses for programs and spreadsheets. Keys and states are English in every language."""

import math
from dataclasses import fields as fields_of
from typing import Any

from pvtriage.errors import PvtriageError
from pvtriage.files import jsonable
from pvtriage.iv.curves import CONDITIONS
from pvtriage.iv.diagnosis.findings import (
    AmongPeers,
    Diagnosis,
    Message,
    Performance,
)
from pvtriage.report.iv.results import Result
from pvtriage.report.iv.wording import CurveWording
from pvtriage.report.outputs import FORMAT_VERSION
from pvtriage.report.text import printable

_DIGITS = 6
_NO_PERFORMANCE = Performance(*[math.nan] * len(fields_of(Performance)))
_POINTS = ("isc", "voc", "imp", "vmp", "pmp", "fill_factor")
COLUMNS = (
    *("format_version", "id", "verdict", *CONDITIONS, *_POINTS, "extrapolated"),
    *("power_lost", "power_lost_pct", "resistance_at_isc", "resistance_at_voc"),
    *(f"{trace}_{name}" for trace in ("ideal", "stc") for name in _POINTS),
    *("irradiance", "temperature", "module", "serial", "modules_in_string", "points"),
    *("classifier", "file", "summary", "findings", "reasons", "notes"),
    *("performance_factor", "performance_uncertainty", "performance_low", "performance_high"),
    *("expected_pmp", "current_lost_pct", "voltage_lost_pct", "fill_factor_lost_pct", "shortfalls"),
    *(f"peers_{field.name}" for field in fields_of(AmongPeers)),
    *("strings_in_parallel", "cable_resistance", "rear_irradiance"),
    *("irradiance_origin", "temperature_origin", "time", "machine_verdict", "corrections"),
)


def describe(diagnosis: Diagnosis, language: str = "en") -> dict[str, Any]:
    """The object that `pvtriage iv diagnose --json` prints, with its texts in "en" or "es"."""
    if not isinstance(diagnosis, Diagnosis):
        given = type(diagnosis).__name__
        raise PvtriageError(f"describe takes one of the results of diagnose, not {given}.")
    return record(Result(diagnosis), CurveWording(str(language)))


def record(result: Result, words: CurveWording) -> dict[str, Any]:
    """One curve as plain data. What is unknown, or an infinite resistance, is None."""
    diagnosis, curve = result.diagnosis, result.diagnosis.curve

    def worded(message: Message) -> dict[str, Any]:
        return {"key": message.key, "values": dict(message.values), "text": words.message(message)}

    fields = {
        "format_version": FORMAT_VERSION,
        "id": curve.id,
        "verdict": diagnosis.verdict,
        "summary": words.summary(diagnosis),
        "conditions": dict(diagnosis.conditions),
        **_flat(diagnosis.measured),
        "resistance_at_isc": diagnosis.resistance_at_isc,
        "resistance_at_voc": diagnosis.resistance_at_voc,
        "power_lost": diagnosis.power_lost,
        "power_lost_pct": diagnosis.power_lost_pct,
        **_performance(diagnosis.performance or _NO_PERFORMANCE),
        "shortfalls": [worded(shortfall) for shortfall in diagnosis.shortfalls],
        "peers": diagnosis.peers and _flat(diagnosis.peers),
        "ideal": diagnosis.ideal and _flat(diagnosis.ideal.points),
        "stc": diagnosis.corrected and _flat(diagnosis.corrected.points),
        "findings": [
            {
                "condition": finding.condition,
                "evidence": worded(finding.evidence),
                "cause": worded(finding.cause),
                "power_lost": finding.power_lost,
            }
            for finding in diagnosis.findings
        ],
        "reasons": {code: worded(reason) for code, reason in diagnosis.reasons.items()},
        "notes": [worded(note) for note in diagnosis.notes],
        "irradiance": curve.irradiance,
        "temperature": curve.temperature,
        "irradiance_origin": curve.irradiance_origin,
        "temperature_origin": curve.temperature_origin,
        "time": curve.time and curve.time.isoformat(),
        "module": (curve.datasheet and curve.datasheet.name) or None,
        "serial": curve.serial,
        "modules_in_string": curve.modules_in_string,
        "strings_in_parallel": curve.strings_in_parallel,
        "cable_resistance": curve.cable_resistance,
        "rear_irradiance": curve.rear_irradiance,
        "points": len(curve.voltage),
        "classifier": diagnosis.classifier,
        "file": result.file and printable(result.file.as_posix()),
        "machine_verdict": diagnosis.overruled or diagnosis.verdict,
        "corrections": list(result.corrections),
    }
    return jsonable(fields, _DIGITS)


def _flat(figures: Any) -> dict[str, Any]:
    """The same as `asdict`, without its deep copy of every number."""
    return {field.name: getattr(figures, field.name) for field in fields_of(figures)}


def _performance(performance: Performance) -> dict[str, float]:
    return {
        "performance_factor": performance.factor,
        "performance_uncertainty": performance.uncertainty,
        "performance_low": performance.low,
        "performance_high": performance.high,
        "expected_pmp": performance.expected,
        "current_lost_pct": performance.current_pct,
        "voltage_lost_pct": performance.voltage_pct,
        "fill_factor_lost_pct": performance.fill_factor_pct,
    }


def curve_row(fields: dict[str, Any]) -> dict[str, Any]:
    return {
        **fields,
        **fields["conditions"],
        **{
            f"{trace}_{name}": value
            for trace in ("ideal", "stc", "peers")
            for name, value in (fields[trace] or {}).items()
        },
        "extrapolated": " ".join(fields["extrapolated"]),
        "findings": " ".join(
            f"{found['condition']}: {found['evidence']['text']} {found['cause']['text']}"
            for found in fields["findings"]
        ),
        "reasons": " ".join(dict.fromkeys(reason["text"] for reason in fields["reasons"].values())),
        **{
            key: " ".join(each["text"] for each in fields[key])
            for key in ("notes", "shortfalls", "corrections")
        },
    }
