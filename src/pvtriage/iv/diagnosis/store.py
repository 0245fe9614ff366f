"""Diagnoses between stages: one JSON object a line, from which nothing is lost."""

import dataclasses
import json
from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

from pvtriage.errors import InputError
from pvtriage.files import atomic_file
from pvtriage.iv.curves import Curve, Datasheet
from pvtriage.iv.diagnosis.findings import (
    AmongPeers,
    Diagnosis,
    Finding,
    Key,
    Message,
    Performance,
    State,
    Verdict,
)
from pvtriage.iv.physics.keypoints import KeyPoints, Trace

FORMAT = 1


def write_diagnoses(diagnoses: Iterable[Diagnosis], path: Path) -> None:
    with atomic_file(path) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        file.write(json.dumps({"format": FORMAT}) + "\n")
        file.writelines(to_line(item) + "\n" for item in diagnoses)


def read_diagnoses(path: Path) -> Iterator[Diagnosis]:
    with path.open(encoding="utf-8") as file:
        try:
            if json.loads(file.readline()) != {"format": FORMAT}:
                raise ValueError
            yield from map(from_line, file)
        except (ValueError, KeyError, TypeError):
            cause = f"not diagnoses of format {FORMAT}. Run the stage that writes them again."
            raise InputError(path, cause) from None


def to_line(diagnosis: Diagnosis) -> str:
    return json.dumps(diagnosis, default=_plain)


def from_line(line: str) -> Diagnosis:
    """Raises ValueError, KeyError or TypeError on a line that `to_line` did not write."""
    return _diagnosis(json.loads(line))


def _plain(value: Any) -> Any:
    if isinstance(value, Datasheet):
        return value.model_dump()
    if isinstance(value, datetime):
        return value.isoformat()
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    return value.tolist()


def _diagnosis(record: dict[str, Any]) -> Diagnosis:
    record.update(
        curve=Curve(**record["curve"]),
        verdict=Verdict(record["verdict"]),
        conditions={name: State(state) for name, state in record["conditions"].items()},
        findings=tuple(map(_finding, record["findings"])),
        reasons={name: _message(reason) for name, reason in record["reasons"].items()},
        notes=tuple(map(_message, record["notes"])),
        measured=_points(record["measured"]),
        ideal=record["ideal"] and _trace(record["ideal"]),
        corrected=record["corrected"] and _trace(record["corrected"]),
        # Earlier releases stored none of these.
        performance=record.get("performance") and Performance(**record["performance"]),
        shortfalls=tuple(map(_message, record.get("shortfalls", ()))),
        peers=record.get("peers") and AmongPeers(**record["peers"]),
    )
    return Diagnosis(**record)


def _finding(record: dict[str, Any]) -> Finding:
    evidence, cause = _message(record["evidence"]), _message(record["cause"])
    return Finding(record["condition"], evidence, cause, record["power_lost"])


def _message(record: dict[str, Any]) -> Message:
    return Message(Key(record["key"]), record["values"])


def _points(record: dict[str, Any]) -> KeyPoints:
    record.update(extrapolated=tuple(record["extrapolated"]))
    return KeyPoints(**record)


def _trace(record: dict[str, Any]) -> Trace:
    voltage, current = (np.array(record[name], float) for name in ("voltage", "current"))
    return Trace(voltage, current, _points(record["points"]))
