"""job.json: a whole job for programs. Keys and states are English in every language."""

from importlib.metadata import version
from typing import Any

from pvtriage.files import jsonable
from pvtriage.job.claims import Claim
from pvtriage.job.history import Series
from pvtriage.job.lot import LotResult
from pvtriage.job.modules import Module
from pvtriage.report.el.comparison import changes_summary, pmp_record
from pvtriage.report.job.corrections import correction_record
from pvtriage.report.job.summary import Summary
from pvtriage.report.job.wording import JobWording
from pvtriage.report.outputs import FORMAT_VERSION, unread_records

Record = dict[str, Any]


def job_record(summary: Summary) -> Record:
    terms, period = summary.terms, summary.period
    words = JobWording(terms.presentation.language)
    return {
        "generator": "pvtriage",
        "format_version": FORMAT_VERSION,
        "version": version("pvtriage"),
        "particulars": terms.particulars,
        "measured": period and {"from": period[0].isoformat(), "to": period[1].isoformat()},
        "lot": summary.lot and lot_record(summary.lot, words),
        "signed_off": summary.signed
        and {"by": summary.signed.by, "at": summary.signed.at.isoformat()},
        "limits": terms.criteria.model_dump(mode="json", by_alias=True, exclude_none=True),
        "counts": {"modules": summary.outcomes(False), "strings": summary.outcomes(True)},
        "modules": [module_record(each, words) for each in summary.modules],
        "claims": [claim_record(each, summary, words) for each in summary.claims],
        "series": [_series_record(*each, words) for each in summary.series],
        "corrections": [
            correction_record(each, words.language) for each in summary.judged.corrections
        ],
        "unread": unread_records(summary.unread),
    }


def lot_record(lot: LotResult, words: JobWording) -> Record:
    """The lot in job.json.

    With an AQL for each class, `accept` and `reject` are the major one's.
    """
    return {
        **lot.lot.model_dump(mode="json"),
        **lot.main.plan._asdict(),
        "decision": str(lot.decision),
        "summary": words.decision(lot),
        "sampled": lot.sampled,
        "withheld": lot.withheld,
        "nonconforming": lot.main.nonconforming,
        "classes": {
            name: {"aql": aql, "accept": plan.accept, "reject": plan.reject, "nonconforming": found}
            for name, (aql, plan, found) in lot.counts.items()
        },
    }


def module_record(module: Module, words: JobWording) -> Record:
    seen, curve = module.photograph, module.curve
    return {
        "name": module.name,
        "serial": module.serial,
        "place": list(module.place),
        "is_string": module.is_string,
        "verdict": str(module.outcome),
        "class": module.defect_class,
        "summary": " ".join(words.findings(module)),
        "power_lost_pct": jsonable(module.power_lost_pct, 1),
        "photograph": seen and {"id": seen.entry.id, "verdict": str(seen.verdict)},
        "curve": curve and {"id": curve.entry.id, "verdict": str(curve.diagnosis.verdict)},
        "photographs": [each.entry.id for each in module.photographs],
        "curves": [each.entry.id for each in module.curves],
        "same_wafers_as": module.twin_of and module.twin_of.name,
    }


def claim_record(claim: Claim, summary: Summary, words: JobWording) -> Record:
    changes = summary.comparisons.get(claim.name) if claim.photographs else None
    warnings = changes["warnings"] if changes else []
    text = changes_summary(changes, claim.pmp, words.of_photographs)
    if claim.photographs and not changes:
        text = f"{words.sentence('not_comparable')} {text}".strip()
    cracks = changes and [
        c for c in changes["cells"] if {"new_crack", "grown_crack"} & set(c["changes"])
    ]
    return {
        "name": claim.name,
        "summary": text,
        "warnings": warnings,
        "photographs": claim.photographs and [each.entry.id for each in claim.photographs],
        "curves": claim.curves and [each.entry.id for each in claim.curves],
        "changed_cells": changes and changes["changed_cells"],
        "newly_cracked_cells": None if cracks is None else len(cracks),
        **pmp_record(claim.pmp),
    }


def _series_record(module: Module, series: Series, words: JobWording) -> Record:
    return {
        "name": module.name,
        "summary": words.rate(series),
        "sweeps": len(series.times),
        "from": str(series.times[0]),
        "to": str(series.times[-1]),
        "rate": series.rate and jsonable(series.rate._asdict(), 3),
    }
