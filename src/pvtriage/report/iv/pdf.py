"""A PDF for one module: a page for each of its sweeps."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from reportlab.platypus import Flowable, Paragraph, Spacer, Table

from pvtriage.iv.diagnosis.findings import Diagnosis, Repeatability, State
from pvtriage.report.iv.chart import COLOURS, chart_of
from pvtriage.report.iv.fields import fields_of
from pvtriage.report.iv.pdf_figures import CurveFigure, FieldsFigure
from pvtriage.report.iv.results import Result, key_point_table, particulars
from pvtriage.report.iv.wording import CurveWording
from pvtriage.report.pdf_layout import (
    BODY,
    HEADING,
    REMARK,
    RULED,
    SMALL,
    WIDTH,
    document,
    page_head,
    verdict_banner,
)
from pvtriage.report.pdf_text import BOLD, markup

MOST_SWEEPS = 10


def module_pdf(
    sweeps: Sequence[Result],
    total: int,
    repeats: Repeatability | None,
    words: CurveWording,
    gadf: bool,
) -> bytes:
    """The same sweeps give the same bytes. They are the worst of the module's `total`."""
    remarks = [words.repeatability(repeats)] if repeats else []
    if total > len(sweeps):
        remarks.append(words.sentence("sweeps_limited", shown=len(sweeps), total=total))
    first, labels = sweeps[0].diagnosis, words.labels
    return document(
        [partial(sweep_page, result, remarks, words, gadf) for result in sweeps],
        footer=f"{labels['classifier']}: {first.classifier}",
        page_word=labels["page"],
        title=first.curve.serial or first.curve.id,
        subject=labels["module_title"],
        lang=words.language,
    )


def sweep_page(
    result: Result, remarks: list[str], words: CurveWording, gadf: bool
) -> list[Flowable]:
    diagnosis, labels = result.diagnosis, words.labels
    notes = [*remarks, *map(words.message, diagnosis.notes)]
    if diagnosis.measured.extrapolated or (
        diagnosis.corrected and diagnosis.corrected.points.extrapolated
    ):
        notes.append(labels["extrapolated"] + ".")
    if diagnosis.ideal:
        notes.append(labels["legend"])
    page = [
        *page_head(labels["module_title"], diagnosis.curve.id, particulars(result, words)),
        verdict_banner(
            words.verdicts[diagnosis.verdict], words.summary(diagnosis), COLOURS[diagnosis.verdict]
        ),
        Spacer(0, 12),
        _curve_and_values(diagnosis, words),
        Spacer(0, 4),
        Paragraph(markup(" ".join(notes)), SMALL),
        Spacer(0, 10),
        _conditions(diagnosis, words),
    ]
    if diagnosis.findings:  # without any, the banner says it
        for shortfall in diagnosis.shortfalls:
            page += [Spacer(0, 6), Paragraph(markup(words.message(shortfall)), BODY)]
    page += [Paragraph(markup(each["text"]), REMARK) for each in result.corrections]
    if gadf and (fields := fields_of(diagnosis)):
        page += [Paragraph(labels["gadf"], HEADING), FieldsFigure(fields, WIDTH, words)]
    return page


def _curve_and_values(diagnosis: Diagnosis, words: CurveWording) -> Table:
    rows = key_point_table(diagnosis, words)
    if diagnosis.ideal:
        lost = words.loss(diagnosis, diagnosis.power_lost)
        rows.append([f"{words.labels['power_lost']} (W)", lost, *[""] * (len(rows[0]) - 2)])
    columns = len(rows[0]) - 1
    values = Table(
        rows,
        [86, *[126 / columns] * columns],
        style=[*RULED, ("ALIGN", (1, 0), (-1, -1), "RIGHT")],
    )
    figure = CurveFigure(chart_of(diagnosis, words, WIDTH - 224, 205), words)
    flush = [(side, (0, 0), (-1, -1), 0) for side in ("LEFTPADDING", "RIGHTPADDING")]
    return Table(
        [[figure, values]], [WIDTH - 212, 212], style=[*flush, ("VALIGN", (0, 0), (-1, -1), "TOP")]
    )


def _conditions(diagnosis: Diagnosis, words: CurveWording) -> Table:
    texts = {finding.condition: words.finding(finding) for finding in diagnosis.findings}
    texts |= {code: words.message(reason) for code, reason in diagnosis.reasons.items()}
    rows: list[list[Any]] = [
        [words.labels["condition"], "", words.labels["state"], words.labels["evidence"]]
    ]
    style = list(RULED)
    for line, (code, state) in enumerate(diagnosis.conditions.items(), start=1):
        text = (
            Paragraph(markup(texts[code]), BODY if state == State.YES else SMALL)
            if code in texts
            else ""
        )
        rows.append([code, words.conditions[code], words.states[state], text])
        if state == State.YES:
            style.append(("FONTNAME", (0, line), (0, line), BOLD))
            style.append(("FONTNAME", (2, line), (2, line), BOLD))
            style.append(("TEXTCOLOR", (0, line), (2, line), COLOURS[diagnosis.verdict]))
    return Table(rows, [26, 142, 66, WIDTH - 234], style=style)
