"""job.pdf."""

import io
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from reportlab import platypus
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import CondPageBreak, Flowable, Image, KeepTogether, Paragraph, Spacer

from pvtriage.report.iv.chart import Chart
from pvtriage.report.iv.pdf_figures import CurveFigure
from pvtriage.report.job import blocks
from pvtriage.report.job.wording import JobWording
from pvtriage.report.pdf_layout import (
    BODY,
    HEADING,
    INK,
    MUTED,
    PAPER,
    REMARK,
    RULE,
    RULED,
    SMALL,
    TITLE,
    WIDTH,
    flowing_document,
    verdict_banner,
)
from pvtriage.report.pdf_text import BOLD, FONT, is_plain, markup

_FLUSH = [(f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT")]
_TOP = ("VALIGN", (0, 0), (-1, -1), "TOP")
_SMALL_REMARK = ParagraphStyle("small remark", SMALL, spaceBefore=4)
_TILE = ParagraphStyle("tile", BODY, leading=19)
_LONGEST_CELL = 2000  # signs
_ROWS_A_TABLE = 250  # breaking a table into pages takes a time that grows with its square
_GAP, _LOGO, _FIGURE_HEIGHT, _CARD_HEIGHT = 8, (150, 46), 190, 310


def job_pdf(document: blocks.Document, words: JobWording) -> bytes:
    def story() -> list[Flowable]:
        drawn = [_head(document)]
        for block, following in pairwise([*document.blocks, None]):
            if block and isinstance(block, blocks.Heading):  # which never ends a page
                drawn.append(
                    CondPageBreak(_CARD_HEIGHT if isinstance(following, blocks.Card) else 90)
                )
            drawn += _drawn(block, words) if block else ()
        return drawn

    about = {"title": f"{document.title} {document.subtitle}".strip()[:200], "lang": words.language}
    footer = document.subtitle[:80] if is_plain(document.subtitle) else ""
    return flowing_document(story, footer or document.title, words.labels["page"], **about)


def _head(document: blocks.Document) -> Flowable:
    title = Paragraph(document.title, TITLE)
    logo = _fitted(document.logo, *_LOGO) if document.logo else ""
    style: list[Any] = [
        *_FLUSH,
        ("ALIGN", (1, 0), (1, 0), "RIGHT"),
        ("VALIGN", (0, 0), (-1, -1), "BOTTOM"),
    ]
    style.append(("LINEBELOW", (0, 0), (-1, -1), 1, INK))
    return platypus.Table([[title, logo]], [WIDTH - _LOGO[0], _LOGO[0]], style=style, spaceAfter=6)


def _drawn(block: blocks.Block, words: JobWording) -> Iterator[Flowable]:
    match block:
        case blocks.Heading(text):
            yield Paragraph(markup(text), HEADING)
        case blocks.Text(text, is_small):
            yield Paragraph(markup(text), _SMALL_REMARK if is_small else REMARK)
        case blocks.Facts(pairs):
            yield _facts(pairs)
        case blocks.Banner(title, text, colour):
            yield from (Spacer(0, 10), verdict_banner(title, text, colour), Spacer(0, 8))
        case blocks.Tiles(tiles):
            yield _tiles(tiles)
        case blocks.Table(columns, rows):
            starts = range(0, len(rows), _ROWS_A_TABLE)
            yield from (_table(columns, rows[start : start + _ROWS_A_TABLE]) for start in starts)
        case blocks.Card():
            yield _card(block, words)
        case blocks.Signatures():
            yield _signatures(block)


def _facts(pairs: Sequence[tuple[str, str]]) -> Flowable:
    rows = [
        [Paragraph(markup(label[:100]), SMALL), Paragraph(markup(value), BODY)]
        for label, value in pairs
    ]
    style = [
        *_FLUSH,
        _TOP,
        ("TOPPADDING", (0, 0), (-1, -1), 1),
        ("BOTTOMPADDING", (0, 0), (-1, -1), 1),
    ]
    style.append(("TOPPADDING", (0, 0), (0, -1), 2))
    return platypus.Table(rows, [95, WIDTH - 95], style=style)


def _tiles(tiles: Sequence[tuple[int, str, str]]) -> Flowable:
    cells = [
        Paragraph(
            f"<font size=15>{_strong(count, colour if count else MUTED)}</font>&nbsp; {label}",
            _TILE,
        )
        for count, label, colour in tiles
    ]
    return platypus.Table([cells], [WIDTH / len(cells)] * len(cells), style=_FLUSH, spaceAfter=6)


def _table(columns: Sequence[blocks.Column], rows: Sequence[blocks.Row]) -> Flowable:
    widths = [WIDTH * each.width for each in columns]
    style: list[Any] = [
        *RULED,
        ("TOPPADDING", (0, 1), (-1, -1), 2),
        ("BOTTOMPADDING", (0, 1), (-1, -1), 2),
    ]
    for at, column in enumerate(columns):
        style.append(
            ("ALIGN", (at, 0), (at, -1), "RIGHT")
            if column.is_figure
            else ("RIGHTPADDING", (at, 0), (at, -1), _GAP)
        )
    lines: list[list[Any]] = [[each.title for each in columns]]
    for at, row in enumerate(rows, 1):
        if len(row.cells) == 1:
            lines.append(
                [
                    Paragraph(f"<b>{markup(row.cells[0][:_LONGEST_CELL])}</b>", BODY),
                    *[""] * (len(columns) - 1),
                ]
            )
            style += [
                ("SPAN", (0, at), (-1, at)),
                ("BACKGROUND", (0, at), (-1, at), PAPER),
                ("NOSPLIT", (0, at), (-1, min(at + 1, len(rows)))),
            ]
            continue
        lines.append(list(map(_cell, row.cells, widths)))
        if row.colour:
            style.append(("TEXTCOLOR", (1, at), (1, at), row.colour))
    return platypus.Table(lines, widths, style=style, repeatRows=1, splitInRow=1)


def _cell(text: str, width: float) -> str | Paragraph:
    """A paragraph takes ten times as long, so only text that needs one gets one."""
    if is_plain(text) and stringWidth(text, FONT, 8) < width - _GAP:
        return text
    return Paragraph(markup(text[:_LONGEST_CELL]), BODY)


def _card(card: blocks.Card, words: JobWording) -> Flowable:
    title = f"<b>{markup(card.title[-200:])}</b> &nbsp; {_strong(card.badge, card.colour)}"
    parts = [
        Spacer(0, 7),
        Paragraph(title, BODY),
        Paragraph(markup(card.text[:_LONGEST_CELL]), BODY),
    ]
    if count := len(card.figures):
        figures = [
            CurveFigure(each, words.of_curves)
            if isinstance(each, Chart)
            else _fitted(
                each.content, WIDTH / count - _GAP, WIDTH if each.kind == "png" else _FIGURE_HEIGHT
            )
            for each in card.figures
        ]
        parts.append(platypus.Table([figures], [WIDTH / count] * count, style=[*_FLUSH, _TOP]))
    return KeepTogether(parts)


def _signatures(block: blocks.Signatures) -> Flowable:
    rows: list[list[Any]] = [[part for role, _ in block.signers for part in (role, "")]]
    for at, label in enumerate(block.fields):
        names = (
            Paragraph(markup(name[:120]), BODY) if at == 0 else "" for _, name in block.signers
        )
        rows.append([part for name in names for part in (Paragraph(label, SMALL), name)])
    count = len(block.signers)
    style = [
        ("FONT", (0, 0), (-1, 0), BOLD, 8.5),
        ("BOX", (0, 0), (-1, -1), 0.6, RULE),
        ("BOTTOMPADDING", (0, -1), (-1, -1), 10),
    ]
    style += [("LINEBELOW", (2 * at + 1, 1), (2 * at + 1, -2), 0.5, MUTED) for at in range(count)]
    table = platypus.Table(
        rows, [55, WIDTH / count - 55] * count, minRowHeights=[22, 22, 22, 44], style=style
    )
    return KeepTogether([Spacer(0, 16), table])


def _strong(text: object, colour: str) -> str:
    return f"<font color='{colour}'><b>{text}</b></font>"


def _fitted(content: bytes, width: float, height: float) -> Image:
    return Image(io.BytesIO(content), width, height, kind="bound", mask="auto", hAlign="LEFT")
