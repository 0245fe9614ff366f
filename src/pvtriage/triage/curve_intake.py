"""Taking curves into a job. Their points are kept, so judging them again needs no file."""

import hashlib
from collections import defaultdict
from dataclasses import replace
from functools import partial
from importlib.metadata import version
from pathlib import Path

from pvtriage.iv.curves import Curve
from pvtriage.iv.diagnosis.diagnose import classify
from pvtriage.job.entries import CurveEntry, address_of
from pvtriage.output.ledger import sha256_of
from pvtriage.report.text import printable
from pvtriage.settings.diagnosis import DiagnosisSettings
from pvtriage.triage.diagnose import CurveFiles
from pvtriage.triage.open_job import OpenJob


def add_curves(
    job: OpenJob,
    files: CurveFiles,
    classifier: str = "rules",
    models: Path | None = None,
    beside_photographs: bool = False,
) -> list[CurveEntry]:
    """The entries, with their ids. A file with an error loses none of its earlier curves."""
    by_file: dict[Path, list[Curve]] = defaultdict(list)
    for file, curve in files.curves():
        by_file[file].append(curve)
    curves = [curve for each in by_file.values() for curve in each]
    opinions, model = iter([None] * len(curves)), None
    if classifier != "rules":
        asked = partial(
            classify,
            settings=DiagnosisSettings(classifier=classifier),
            models=models and models.absolute(),
        )
        opinions, model = iter(list(job.runner.in_batches(asked, curves))), _hash_of(models)

    roster, faulty = job.roster("curve"), {Path(error.path) for error in files.unread}
    shared = {
        "version": version("pvtriage"),
        "model": model,
        "beside_photographs": beside_photographs,
    }
    added, gone = [], []
    for file, own in by_file.items():
        about = {
            "file": printable(file.as_posix()),
            "address": address_of(file),
            "sha256": sha256_of(file),
        }
        entries = [_entry(curve, opinion=next(opinions), **about, **shared) for curve in own]
        named, missing = roster.named(entries, roster.earlier(file, about["sha256"]))
        added += named
        gone += [] if file in faulty else missing
    with job.store.saving():
        job.store.remove("curve", gone)
        job.store.put(added)
    job.note_run("curve", files.paths, files.unread)
    return added


def _entry(curve: Curve, **facts: object) -> CurveEntry:
    name = curve.id.encode(errors="replace").decode()
    curve = curve if name == curve.id else replace(curve, id=name)
    return CurveEntry(
        id=name, name=name, serial=curve.serial, time=curve.time, curve=curve, **facts
    )


def _hash_of(models: Path | None) -> str:
    from pvtriage.iv.diagnosis.learned.model_files import SHIPPED  # needs ONNX Runtime

    files = sorted(file for file in (models or SHIPPED).iterdir() if file.is_file())
    return hashlib.sha256("".join(map(sha256_of, files)).encode()).hexdigest()
