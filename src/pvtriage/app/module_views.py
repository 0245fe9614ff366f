"""What the page is told of one module."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import islice

import numpy as np

from pvtriage.app.job_views import View, version_of, words_of
from pvtriage.files import jsonable
from pvtriage.iv.diagnosis.findings import Diagnosis
from pvtriage.job.claims import claims_of
from pvtriage.job.corrections import State
from pvtriage.job.judged import JudgedCurve, JudgedPhotograph
from pvtriage.job.modules import Module
from pvtriage.report.el.comparison import changes_summary
from pvtriage.report.el.records import record_of, result_of
from pvtriage.report.iv.chart import Chart, chart_of
from pvtriage.report.iv.results import key_point_table, particulars
from pvtriage.report.job.corrections import correction_record
from pvtriage.report.job.wording import JobWording
from pvtriage.triage.live_job import Key, LiveJob

_CHART = 760, 470
_MOST_PEERS, _MOST_STATES = 60, 50


def module_view(live: LiveJob, key: Key) -> View:
    """The module that has the measurement `key`, with the photograph or curve that goes with it."""
    (module, asked), words = live.find(key), words_of(live)
    seen: JudgedPhotograph | None
    if isinstance(asked, JudgedPhotograph):
        seen, curve = asked, asked.curve or module.curve
    else:
        seen, curve = (
            next((each for each in module.photographs if each.curve is asked), module.photograph),
            asked,
        )
    standing = (each for judged in filter(None, (seen, curve)) for each in judged.corrections)  # type: ignore[attr-defined]
    view = {
        "name": module.name,
        "place": " / ".join(module.place),
        "verdict": module.outcome,
        "is_critical": module.defect_class == "critical",
        "is_latest": asked is module.photograph or asked is module.curve,
        "lost": module.power_lost_pct,
        "findings": words.findings(module),
        "changes": [
            changes_summary(None, each.pmp, words.of_photographs)
            for each in claims_of([module])
            if each.pmp
        ],
        "photographs": _states(
            module.photographs, {each.photographs[1] for each in module.comparisons}, seen
        ),
        "curves": _states(
            module.curves, {each.curves[1] for each in module.comparisons if each.curves}, curve
        ),
        "corrections": [
            correction_record(each, words.language)
            for each in standing
            if each.state not in (State.UNDONE, State.REPLACED) and not each.correction.confirms
        ],
        "curve": curve and jsonable(_curve_view(live, module, curve, words)),
    }
    return view | {"photograph": seen and _photograph_view(seen, words)}


def _states(
    judged: Sequence[JudgedPhotograph | JudgedCurve], later: set[str], shown: object
) -> list[View]:
    """The earliest first, and of a long series only its ends. `later` were called "after"."""
    ordered = sorted(
        judged, key=lambda each: (each.entry.id in later, str(each.entry.moment or ""))
    )
    kept = (
        each
        for at, each in enumerate(ordered)
        if at == 0 or at >= len(ordered) - _MOST_STATES or each is shown
    )
    return [
        {"id": each.entry.id, "label": str(each.entry.moment or each.entry.id)} for each in kept
    ]


def _photograph_view(seen: JudgedPhotograph, words: JobWording) -> View:
    record = record_of(seen, {}, words.of_photographs)
    for cell, judged in zip(record["cells"], seen.judgement.cells, strict=True):
        cell |= {
            "is_checked": judged.machine_findings is not None,
            "figures": words.of_photographs.measures(cell),
        }
    shown = ("id", "verdict", "rows", "columns", "corners", "cells")
    return {name: record[name] for name in shown} | {
        "version": version_of(seen),
        "picture": seen.measured.picture or "blank",
        "original": seen.entry.original,
        "particulars": words.of_photographs.particulars(record),
    }


def _curve_view(live: LiveJob, module: Module, curve: JudgedCurve, job_words: JobWording) -> View:
    diagnosis, words = curve.diagnosis, job_words.of_curves
    chart, given = chart_of(diagnosis, words, *_CHART), diagnosis.curve
    told = [*map(words.finding, diagnosis.findings), *map(words.message, diagnosis.shortfalls)]
    return {
        "id": curve.entry.id,
        "verdict": diagnosis.verdict,
        "summary": words.summary(diagnosis),
        "findings": told,
        "chart": asdict(chart),
        "peers": list(islice(_peer_lines(live, module, diagnosis, chart), _MOST_PEERS)),
        "table": key_point_table(diagnosis, words),
        "particulars": particulars(result_of(curve, words.language), words),
        "irradiance": None if given.irradiance_origin == "derived" else given.irradiance,
        "temperature": None if given.temperature_origin == "derived" else given.temperature,
    }


def _peer_lines(
    live: LiveJob, module: Module, own: Diagnosis, chart: Chart
) -> Iterator[np.ndarray]:
    """The others of its type and wiring: at STC if it is known there, and else as measured."""

    def kind(diagnosis: Diagnosis) -> object:
        curve = diagnosis.curve
        return (
            curve.datasheet,
            curve.modules_in_string or 1,
            curve.strings_in_parallel or 1,
            not diagnosis.corrected,
        )

    for other in (
        each.curve.diagnosis for each in live.modules if each.curve and each is not module
    ):
        if kind(other) == kind(own):
            trace = other.corrected or other.curve
            order = np.argsort(trace.voltage)[:: len(trace.voltage) // 80 + 1]
            yield np.transpose(chart.place(trace.voltage[order], trace.current[order]))
