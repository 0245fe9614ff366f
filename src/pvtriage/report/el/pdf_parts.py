"""What the PDFs of an inspection and of a comparison share."""

import io
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Flowable, Image, Paragraph, Spacer, Table

from pvtriage.report.el.wording import PhotographWording
from pvtriage.report.pdf_layout import BODY, HEADING, RULED, SMALL, WIDTH
from pvtriage.report.pdf_text import markup

CellRow = tuple[Mapping[str, Any], Sequence[str], Sequence[str]]  # a cell, its words, its figures

_HEIGHT, _GAP, _CAPTION = 520, 6, 12
_ROWS_A_PAGE = 48
_OVER_FIGURES = ParagraphStyle("over figures", SMALL, alignment=TA_RIGHT)


def warning_paragraphs(record: Mapping[str, Any], words: PhotographWording) -> list[Flowable]:
    return [
        Paragraph(f"<b>{words.labels['warning']}.</b> {markup(each['text'])}", BODY)
        for each in record["warnings"]
    ]


def picture_pair(jpegs: Sequence[bytes], captions: Sequence[str]) -> Table:
    """Side by side or one above the other, whichever shows them larger."""
    first, count = Image(io.BytesIO(jpegs[0])), len(jpegs)
    rooms = (WIDTH / count - _GAP, _HEIGHT - _CAPTION), (WIDTH, _HEIGHT / count - _CAPTION)
    beside, above = (min(x / first.imageWidth, y / first.imageHeight) for x, y in rooms)
    scale = max(beside, above)
    size = scale * first.imageWidth, scale * first.imageHeight
    figures = [
        [Paragraph(markup(caption), SMALL), Image(io.BytesIO(jpeg), *size)]
        for jpeg, caption in zip(jpegs, captions, strict=False)
    ]
    style = [(f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "TOP")]
    if beside > above:
        return Table([figures], size[0] + _GAP, style=style)
    return Table([[figure] for figure in figures], size[0], style=style)


def cell_pages(
    heading: str, header: Sequence[str], rows: Sequence[CellRow], note: str = ""
) -> list[Callable[[], list[Flowable]]]:
    parts = (rows[start : start + _ROWS_A_PAGE] for start in range(0, len(rows), _ROWS_A_PAGE))
    return [partial(_cell_page, f"{heading} ({len(rows)})", header, part, note) for part in parts]


def _cell_page(
    heading: str, header: Sequence[str], rows: Sequence[CellRow], note: str
) -> list[Flowable]:
    titles = [Paragraph(text, _OVER_FIGURES if n > 1 else SMALL) for n, text in enumerate(header)]
    lines = [
        [f"{cell['row']}, {cell['column']}", ", ".join(said).capitalize(), *figures]
        for cell, said, figures in rows
    ]
    widths = [34, 190, *[(WIDTH - 224) / (len(header) - 2)] * (len(header) - 2)]
    style = [*RULED, ("ALIGN", (2, 0), (-1, -1), "RIGHT"), ("TOPPADDING", (0, 1), (-1, -1), 1.5)]
    table = Table([titles, *lines], widths, [None, *[13.5] * len(lines)], style=style)
    return [Paragraph(heading, HEADING), table, Spacer(0, 6), Paragraph(markup(note), SMALL)]
