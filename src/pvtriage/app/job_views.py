"""What the page is told of the whole job."""

import zlib
from collections import Counter
from typing import Any

import numpy as np

from pvtriage.app.session import Session
from pvtriage.job.corrections import State
from pvtriage.job.judged import JudgedCurve, JudgedPhotograph
from pvtriage.job.modules import Module, Outcome
from pvtriage.job.sampling import AQLS, LEVELS
from pvtriage.report.job.corrections import correction_record
from pvtriage.report.job.records import lot_record
from pvtriage.report.job.wording import JobWording
from pvtriage.report.outputs import unread_records
from pvtriage.triage.live_job import LiveJob
from pvtriage.triage.open_job import unread_of

View = dict[str, Any]
_SKETCH_POINTS = 40
_MOST_LISTED = 500


def status(session: Session) -> View:
    """What every screen shows, and what tells it that the job has changed."""
    live = session.live
    words, counts = words_of(live), Counter(each.outcome for each in live.modules)
    return {
        "revision": live.revision,
        "name": live.folder.name,
        "language": words.language,
        "inspector": live.terms.particulars.get("inspector", ""),
        "counts": {outcome: counts[outcome] for outcome in Outcome},
        "lot": lot_record(lot, words) if (lot := live.lot) else None,
        "is_busy": session.is_busy,
        "progress": session.progress,
        "problem": session.failure or (str(live.problem) if live.problem else None),
    }


def details(live: LiveJob) -> View:
    terms, words = live.terms, words_of(live)
    unread = [error for errors in unread_of(live.store).values() for error in errors]
    return {
        "folder": str(live.folder),
        "particulars": terms.particulars,
        "has_logo": terms.logo is not None,
        "lot": terms.lot and terms.lot.model_dump(mode="json"),
        "levels": LEVELS,
        "aqls": AQLS,
        "limits": terms.criteria.model_dump(mode="json", exclude={"rules", "classes"}),
        "rules": words.of_photographs.limits(terms.criteria)[1:],
        "unread": [
            each | {"file": each["file"].removeprefix(f"{live.folder.resolve()}/uploads/")}
            for each in unread_records(unread[:_MOST_LISTED])
        ],
    }


def summary(session: Session) -> View:
    """What a person reads before signing off."""
    live, words = session.live, words_of(session.live)
    standing = [
        each for each in live.judged.corrections if each.state not in (State.UNDONE, State.REPLACED)
    ]
    changes = [each for each in standing if not each.correction.confirms]
    return {
        "signed": words.sentence("signed", by=signed.by, at=signed.at.isoformat(" ", "minutes"))
        if (signed := live.signed)
        else None,
        "confirmed": len(standing) - len(changes),
        "corrections": [
            correction_record(each, words.language) for each in changes[::-1][:_MOST_LISTED]
        ],
        "missing": [
            name
            for key, name in words.words["particulars"].items()
            if key not in live.terms.particulars
        ],
        "downloads": session.downloads,
    }


def tiles(live: LiveJob) -> list[View]:
    words = words_of(live)
    return [_tile(each, words) for each in live.modules]


def _tile(module: Module, words: JobWording) -> View:
    seen, curve = module.photograph, module.curve
    shown = seen or curve
    assert shown is not None
    told = [words.of_photographs.summary(seen)] if seen else []
    told += (
        [words.of_curves.summary(curve.diagnosis)]
        if curve and (not seen or curve.diagnosis.verdict != "sound")
        else []
    )
    return {
        "kind": shown.entry.kind,
        "id": shown.entry.id,
        "name": module.name,
        "place": " / ".join(module.place),
        "is_string": module.is_string,
        "verdict": module.outcome,
        "is_critical": module.defect_class == "critical",
        "urgency": module.urgency,
        "lost": module.power_lost_pct,
        "summary": " ".join(told),
        "findings": list(seen.judgement.counts) if seen else [],
        "version": seen and version_of(seen),
        "sketch": None if seen or not curve else _sketch(curve),
    }


def version_of(seen: JudgedPhotograph) -> int:
    """A number for its pictures' addresses, so that the browser keeps them until they change."""
    marked = [(cell.measures[:2], cell.findings) for cell in seen.judgement.cells if cell.findings]
    states = [(each.correction.number, each.state) for each in seen.corrections]
    return zlib.crc32(repr((seen.measured.picture, seen.measured.layers, marked, states)).encode())


def _sketch(curve: JudgedCurve) -> list[list[int]]:
    """The curve's points, in per cent of a box that would just hold it or its ideal."""
    points, ideal = curve.entry.curve, curve.diagnosis.ideal
    order = np.argsort(points.voltage)[:: len(points.voltage) // _SKETCH_POINTS + 1]
    sides = [
        (points.voltage, ideal.points.voc if ideal else 0),
        (points.current, ideal.points.isc if ideal else 0),
    ]
    shares = [
        np.nan_to_num(values[order] / max(np.max(values), full, 1e-9)) for values, full in sides
    ]
    return (100 * np.transpose(shares).clip(0, 1)).astype(int).tolist()


def words_of(live: LiveJob) -> JobWording:
    return JobWording(live.terms.presentation.language)
