"""A PDF for one module: a page for each of its sweeps."""

import io
from collections.abc import Sequence
from typing import Any

from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    Flowable,
    KeepInFrame,
    PageBreak,
    Paragraph,
    SimpleDocTemplate,
    Spacer,
    Table,
)

from pvtriage.iv.findings import Diagnosis, Repeatability, State
from pvtriage.report.iv.chart import COLOURS, chart_of
from pvtriage.report.iv.fields import fields_of
from pvtriage.report.iv.pdf_figures import INK, MUTED, RULE, CurveFigure, FieldsFigure
from pvtriage.report.iv.pdf_text import BOLD, FONT, markup, register_fonts
from pvtriage.report.iv.results import Result, key_point_table, particulars
from pvtriage.report.iv.wording import Wording, printable

MOST_SWEEPS = 10
_MARGIN = 42
_WIDTH = A4[0] - 2 * _MARGIN
_BODY = ParagraphStyle("body", fontName=FONT, fontSize=8, leading=11, textColor=INK)
_SMALL = ParagraphStyle("small", _BODY, fontSize=7, leading=9.5, textColor=MUTED)
_LEAD = ParagraphStyle("lead", _BODY, fontSize=9.5, leading=13)
_TITLE = ParagraphStyle("title", _BODY, fontName=BOLD, fontSize=17, leading=22, spaceAfter=3)
_HEADING = ParagraphStyle(
    "heading", _BODY, fontName=BOLD, fontSize=9.5, spaceBefore=13, spaceAfter=5
)
_RULED = [
    ("FONT", (0, 0), (-1, -1), FONT, 8, 11),
    ("FONT", (0, 0), (-1, 0), BOLD, 7.5, 11),
    ("TEXTCOLOR", (0, 0), (-1, -1), INK),
    ("LINEBELOW", (0, 0), (-1, -1), 0.4, RULE),
    ("LINEBELOW", (0, 0), (-1, 0), 0.7, MUTED),
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("LEFTPADDING", (0, 0), (-1, -1), 0),
    ("RIGHTPADDING", (0, 0), (-1, -1), 0),
]


def module_pdf(sweeps: Sequence[Result], repeats: Repeatability | None, words: Wording) -> bytes:
    """The same sweeps give the same bytes. Only the first MOST_SWEEPS get a page."""
    register_fonts()
    remarks = [words.repeatability(repeats)] if repeats else []
    if len(sweeps) > MOST_SWEEPS:
        remarks.append(words.sentence("sweeps_limited", shown=MOST_SWEEPS, total=len(sweeps)))
    story: list[Flowable] = []
    for result in sweeps[:MOST_SWEEPS]:
        story += [KeepInFrame(0, 0, _page(result, remarks, words), mode="shrink"), PageBreak()]

    def footer(canvas: Canvas, document: Any) -> None:
        canvas.setFont(FONT, 7)
        canvas.setFillColor(MUTED)
        classifier = f"{words.labels['classifier']}: {sweeps[0].diagnosis.classifier}"
        canvas.drawString(_MARGIN, 26, f"pvtriage · {classifier}")
        canvas.drawRightString(A4[0] - _MARGIN, 26, f"{words.labels['page']} {document.page}")

    curve = sweeps[0].diagnosis.curve
    file = io.BytesIO()
    SimpleDocTemplate(
        file,
        pagesize=A4,
        title=printable(curve.serial or curve.id),
        subject=words.labels["module_title"],
        author="",
        creator="pvtriage",
        lang=words.language,
        invariant=True,
        initialFontName=FONT,
        **dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), _MARGIN - 6),
    ).build(story[:-1], onFirstPage=footer, onLaterPages=footer)
    return file.getvalue()


def _page(result: Result, remarks: list[str], words: Wording) -> list[Flowable]:
    diagnosis, labels = result.diagnosis, words.labels
    facts = (
        f"{label}:&nbsp;<font color='{INK}'>{markup(value[:200])}</font>"
        for label, value in particulars(result, words)
    )
    notes = [*remarks, *map(words.message, diagnosis.notes)]
    if diagnosis.measured.extrapolated or (
        diagnosis.corrected and diagnosis.corrected.points.extrapolated
    ):
        notes.append(labels["extrapolated"] + ".")
    if diagnosis.ideal:
        notes.append(labels["legend"])
    page = [
        Paragraph(labels["module_title"].upper(), _SMALL),
        Paragraph(markup(diagnosis.curve.id[:200]), _TITLE),
        Paragraph(" &nbsp;·&nbsp; ".join(facts), ParagraphStyle("facts", _BODY, textColor=MUTED)),
        Spacer(0, 10),
        _verdict(diagnosis, words),
        Spacer(0, 12),
        _curve_and_values(diagnosis, words),
        Spacer(0, 4),
        Paragraph(markup(" ".join(notes)), _SMALL),
        Spacer(0, 10),
        _conditions(diagnosis, words),
    ]
    if fields := fields_of(diagnosis):
        page += [Paragraph(labels["gadf"], _HEADING), FieldsFigure(fields, _WIDTH, words)]
    return page


def _verdict(diagnosis: Diagnosis, words: Wording) -> Table:
    colour = COLOURS[diagnosis.verdict]
    verdict = f"<font color='{colour}'><b>{words.verdicts[diagnosis.verdict]}.</b></font>"
    style = [
        ("BACKGROUND", (0, 0), (0, 0), "#f4f6f9"),
        ("LINEBEFORE", (0, 0), (0, 0), 3, colour, "butt"),
        ("LEFTPADDING", (0, 0), (0, 0), 11),
        ("TOPPADDING", (0, 0), (0, 0), 8),
        ("BOTTOMPADDING", (0, 0), (0, 0), 9),
    ]
    sentence = Paragraph(f"{verdict} {markup(words.summary(diagnosis))}", _LEAD)
    return Table([[sentence]], [_WIDTH], style=style)


def _curve_and_values(diagnosis: Diagnosis, words: Wording) -> Table:
    rows = key_point_table(diagnosis, words)
    if diagnosis.ideal:
        lost = words.number(diagnosis.power_lost, 1)
        rows.append([f"{words.labels['power_lost']} (W)", lost, *[""] * (len(rows[0]) - 2)])
    columns = len(rows[0]) - 1
    values = Table(
        rows,
        [86, *[126 / columns] * columns],
        style=[*_RULED, ("ALIGN", (1, 0), (-1, -1), "RIGHT")],
    )
    figure = CurveFigure(chart_of(diagnosis, words, _WIDTH - 224, 205), words)
    flush = [(side, (0, 0), (-1, -1), 0) for side in ("LEFTPADDING", "RIGHTPADDING")]
    return Table(
        [[figure, values]], [_WIDTH - 212, 212], style=[*flush, ("VALIGN", (0, 0), (-1, -1), "TOP")]
    )


def _conditions(diagnosis: Diagnosis, words: Wording) -> Table:
    texts = {finding.condition: words.finding(finding) for finding in diagnosis.findings}
    texts |= {code: words.message(reason) for code, reason in diagnosis.reasons.items()}
    rows: list[list[Any]] = [
        [words.labels["condition"], "", words.labels["state"], words.labels["evidence"]]
    ]
    style = list(_RULED)
    for line, (code, state) in enumerate(diagnosis.conditions.items(), start=1):
        text = (
            Paragraph(markup(texts[code]), _BODY if state == State.YES else _SMALL)
            if code in texts
            else ""
        )
        rows.append([code, words.conditions[code], words.states[state], text])
        if state == State.YES:
            style.append(("FONTNAME", (0, line), (0, line), BOLD))
            style.append(("FONTNAME", (2, line), (2, line), BOLD))
            style.append(("TEXTCOLOR", (0, line), (2, line), COLOURS[diagnosis.verdict]))
    return Table(rows, [26, 142, 66, _WIDTH - 234], style=style)
