"""A person's word that a job is checked. It holds only while nothing in the job changes."""

import hashlib
import json
from datetime import datetime
from typing import NamedTuple

from pvtriage.job.judged import JudgedJob
from pvtriage.job.store import Store
from pvtriage.job.terms import Terms


class SignOff(NamedTuple):
    by: str
    at: datetime


def sign_off(store: Store, judged: JudgedJob, terms: Terms, signed: SignOff) -> None:
    store.keep_note(
        "signed", {"by": signed.by, "at": signed.at.isoformat(), "for": _digest(judged, terms)}
    )


def signed_off(store: Store, judged: JudgedJob, terms: Terms) -> SignOff | None:
    noted = store.note("signed")
    if noted and noted["for"] == _digest(judged, terms):
        return SignOff(noted["by"], datetime.fromisoformat(noted["at"]))
    return None


def _digest(judged: JudgedJob, terms: Terms) -> str:
    """A digest of what was measured and said, and of the verdicts.

    A new release may change those.
    """
    photographs = [
        (each.entry.id, each.entry.serial, each.entry.sha256, each.measured.model, each.verdict)
        for each in judged.photographs
    ]
    curves = [
        (each.entry.id, each.entry.serial, each.entry.content, each.diagnosis.verdict)
        for each in judged.curves
    ]
    corrections = [(each.correction.number, each.state) for each in judged.corrections]
    said = (
        terms.criteria.model_dump_json(),
        terms.lot and terms.lot.model_dump_json(),
        terms.particulars,
    )
    return hashlib.sha256(json.dumps([photographs, curves, corrections, said]).encode()).hexdigest()
