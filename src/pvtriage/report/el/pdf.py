"""A PDF for one photographed module, with a page for its I-V curve if it has one."""

import io
from collections.abc import Callable
from functools import partial
from typing import Any

from reportlab.platypus import Flowable, Image, Paragraph, Spacer, Table

from pvtriage.report.el.overlays import CELL_COLOURS, VERDICT_COLOURS
from pvtriage.report.el.records import Record
from pvtriage.report.el.wording import FINDINGS, MEASURES, measures, particulars
from pvtriage.report.iv.pdf import sweep_page
from pvtriage.report.iv.results import Result
from pvtriage.report.iv.wording import Wording
from pvtriage.report.pdf_layout import (
    BODY,
    HEADING,
    RULED,
    SMALL,
    WIDTH,
    document,
    page_head,
    verdict_banner,
)
from pvtriage.report.pdf_text import markup

_TITLE = "Electroluminescence inspection"
_MOST_CELLS = 12
_PICTURE_HEIGHT = 370


def inspection_pdf(record: Record, picture: bytes, curve: Result | None) -> bytes:
    """`picture` is a JPEG: the overlay, or the photograph if it shows no module."""
    pages: list[Callable[[], list[Flowable]]] = [partial(_page, record, picture)]
    if curve:
        pages.append(partial(sweep_page, curve, [], Wording("en")))
    return document(pages, _TITLE.lower(), "Page", title=record["id"], subject=_TITLE, lang="en")


def _page(record: Record, picture: bytes) -> list[Flowable]:
    verdict = record["verdict"]
    page = [
        *page_head(_TITLE, record["id"], particulars(record)),
        verdict_banner(verdict.capitalize(), record["summary"], VERDICT_COLOURS[verdict]),
        Spacer(0, 6),
        *(
            Paragraph(f"<b>Warning.</b> {markup(each['text'])}", BODY)
            for each in record["warnings"]
        ),
        Spacer(0, 6),
        Image(io.BytesIO(picture), WIDTH, _PICTURE_HEIGHT, kind="proportional"),
    ]
    if record["cells"]:
        keys = (
            f"<font color='{CELL_COLOURS[key]}'>■</font> {name}" for key, name in FINDINGS.items()
        )
        legend = " &nbsp; ".join([*keys, "Cells are numbered by row and column."])
        page += [Spacer(0, 4), Paragraph(legend, SMALL)]
    if record["curve"]:
        page += [Paragraph("Beside its I-V curve", HEADING), *_beside_curve(record)]
    return page + _worst_cells(record)


def _beside_curve(record: Record) -> list[Flowable]:
    rows = [
        [
            each["seen"].capitalize(),
            ", ".join(each["conditions"]),
            each["state"].capitalize(),
            Paragraph(markup(each["text"]), BODY),
        ]
        for each in record["agreement"]
    ]
    said = Paragraph(markup(record["curve"]["summary"]), BODY)
    if not rows:
        return [said]
    header = ["Photograph", "Curve", "", ""]
    return [said, Table([header, *rows], [80, 45, 80, WIDTH - 205], style=RULED)]


def _worst_cells(record: Record) -> list[Flowable]:
    found = [cell for cell in record["cells"] if cell["verdict"] != "sound"]
    if not found:
        return []
    # A dark substring would crowd out everything else, and the picture shows it well.
    found.sort(key=lambda cell: (cell["verdict"] == "dark", -cell["defect_score"]))
    rows: list[list[Any]] = [["Cell", "Finding", *MEASURES]]
    rows += [
        [f"{cell['row']},{cell['column']}", FINDINGS[cell["verdict"]], *measures(cell)]
        for cell in found[:_MOST_CELLS]
    ]
    style = [*RULED, ("ALIGN", (2, 0), (-1, -1), "RIGHT")]
    table = Table(rows, [36, 75, *[(WIDTH - 111) / len(MEASURES)] * len(MEASURES)], 15, style=style)
    shown = f" ({_MOST_CELLS} of {len(found)})" * (len(found) > _MOST_CELLS)
    return [Paragraph(f"Cells with a finding{shown}", HEADING), table]
