"""The look that all PDFs share: A4 pages with a title, a verdict and ruled tables."""

import io
import threading
from collections.abc import Callable, Iterable
from typing import Any

from reportlab import rl_config
from reportlab.lib.colors import HexColor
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

from pvtriage.report.pdf_text import BOLD, FONT, markup, register_fonts
from pvtriage.report.text import printable

INK, MUTED, RULE, PAPER = "#1c2430", "#5f6b7a", "#dde2e8", "#f4f6f9"
_INK, _MUTED, _RULE = map(HexColor, (INK, MUTED, RULE))  # or each table cell would parse them
_MARGIN = 42
WIDTH = A4[0] - 2 * _MARGIN
BODY = ParagraphStyle("body", fontName=FONT, fontSize=8, leading=11, textColor=_INK)
SMALL = ParagraphStyle("small", BODY, fontSize=7, leading=9.5, textColor=_MUTED)
REMARK = ParagraphStyle("remark", BODY, spaceBefore=4)
HEADING = ParagraphStyle("heading", BODY, fontName=BOLD, fontSize=9.5, spaceBefore=13, spaceAfter=5)
RULED = [
    ("FONT", (0, 0), (-1, -1), FONT, 8, 11),
    ("FONT", (0, 0), (-1, 0), BOLD, 7.5, 11),
    ("TEXTCOLOR", (0, 0), (-1, -1), _INK),
    ("LINEBELOW", (0, 0), (-1, -1), 0.4, _RULE),
    ("LINEBELOW", (0, 0), (-1, 0), 0.7, _MUTED),
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("LEFTPADDING", (0, 0), (-1, -1), 0),
    ("RIGHTPADDING", (0, 0), (-1, -1), 0),
]
_LEAD = ParagraphStyle("lead", BODY, fontSize=9.5, leading=13)
TITLE = ParagraphStyle("title", BODY, fontName=BOLD, fontSize=17, leading=22, spaceAfter=3)
_FONTS_IN_USE = threading.Lock()  # reportlab reads each font through one shared position

rl_config.useA85 = 0  # encoding pictures as text takes longer than all the rest


def document(
    pages: Iterable[Callable[[], list[Flowable]]], footer: str, page_word: str, **about: str
) -> bytes:
    """Each page shrinks to fit. `about` is the title, subject and lang. No date is recorded."""

    def story() -> list[Flowable]:
        parts = ((KeepInFrame(0, 0, page(), mode="shrink"), PageBreak()) for page in pages)
        return [each for part in parts for each in part][:-1]

    return flowing_document(story, footer, page_word, **about)


def flowing_document(
    story: Callable[[], list[Flowable]], footer: str, page_word: str, **about: str
) -> bytes:
    """Its pages break where they are full."""

    def draw_footer(canvas: Canvas, progress: Any) -> None:
        canvas.setFont(FONT, 7)
        canvas.setFillColor(MUTED)
        canvas.drawString(_MARGIN, 26, f"pvtriage · {footer}")
        canvas.drawRightString(A4[0] - _MARGIN, 26, f"{page_word} {progress.page}")

    file = io.BytesIO()
    with _FONTS_IN_USE:
        register_fonts()
        SimpleDocTemplate(
            file,
            pagesize=A4,
            author="",
            creator="pvtriage",
            invariant=True,
            initialFontName=FONT,
            **{name: printable(text) for name, text in about.items()},
            **{f"{side}Margin": _MARGIN - 6 for side in ("left", "right", "top", "bottom")},
        ).build(story(), onFirstPage=draw_footer, onLaterPages=draw_footer)
    return file.getvalue()


def page_head(kind: str, name: str, facts: Iterable[tuple[str, str]]) -> list[Flowable]:
    listed = (
        f"{label}:&nbsp;<font color='{INK}'>{markup(value[:200])}</font>" for label, value in facts
    )
    return [
        Paragraph(kind.upper(), SMALL),
        Paragraph(markup(name[:200]), TITLE),
        Paragraph(" &nbsp;·&nbsp; ".join(listed), ParagraphStyle("facts", BODY, textColor=MUTED)),
        Spacer(0, 10),
    ]


def verdict_banner(verdict: str, summary: str, colour: str) -> Table:
    style = [
        ("BACKGROUND", (0, 0), (0, 0), PAPER),
        ("LINEBEFORE", (0, 0), (0, 0), 3, colour, "butt"),
        ("LEFTPADDING", (0, 0), (0, 0), 11),
        ("TOPPADDING", (0, 0), (0, 0), 8),
        ("BOTTOMPADDING", (0, 0), (0, 0), 9),
    ]
    sentence = f"<font color='{colour}'><b>{verdict}.</b></font> {markup(summary)}"
    return Table([[Paragraph(sentence, _LEAD)]], [WIDTH], style=style)
