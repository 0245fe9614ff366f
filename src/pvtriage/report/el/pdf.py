"""A PDF for one photographed module, with a page for its I-V curve if it has one."""

from collections.abc import Callable, Sequence
from functools import partial

from reportlab.platypus import Flowable, Paragraph, Spacer, Table

from pvtriage.el.judge.findings import FINDINGS
from pvtriage.report.el.overlays import CELL_COLOURS, VERDICT_COLOURS
from pvtriage.report.el.pdf_parts import cell_pages, picture_pair, warning_paragraphs
from pvtriage.report.el.records import Record
from pvtriage.report.el.wording import PhotographWording
from pvtriage.report.iv.pdf import sweep_page
from pvtriage.report.iv.results import Result
from pvtriage.report.iv.wording import CurveWording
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


def inspection_pdf(
    record: Record,
    pictures: Sequence[bytes],
    curve: Result | None,
    words: PhotographWording,
    gadf: bool,
) -> bytes:
    """`pictures` are JPEGs: the bare photograph, and the overlay if it shows a module."""
    pages: list[Callable[[], list[Flowable]]] = [partial(_page, record, pictures, words)]
    pages += _cells_with_a_finding(record, words)
    if curve:
        pages.append(partial(sweep_page, curve, [], CurveWording(words.language), gadf))
    title, page = words.labels["title"], words.labels["page"]
    return document(
        pages, title.lower(), page, title=record["id"], subject=title, lang=words.language
    )


def _page(record: Record, pictures: Sequence[bytes], words: PhotographWording) -> list[Flowable]:
    verdict, labels = record["verdict"], words.labels
    said = words.verdicts[verdict].capitalize()
    page = [
        *page_head(labels["title"], record["id"], words.particulars(record)),
        verdict_banner(said, record["summary"], VERDICT_COLOURS[verdict]),
        Spacer(0, 6),
        *warning_paragraphs(record, words),
        *(Paragraph(markup(remark), BODY) for remark in words.remarks(record)),
    ]
    if rules := " ".join(each["text"] for each in record["failed_rules"]):
        page.append(Paragraph(f"<b>{labels['failed']}.</b> {markup(rules)}", BODY))
    page += [Spacer(0, 6), picture_pair(pictures, (labels["photograph"], labels["overlay"]))]
    if not record["cells"]:
        return page
    keys = (
        f"<font color='{CELL_COLOURS[key]}'>■</font>&nbsp;{words.findings[key]}"
        for key in FINDINGS
        if record[f"{key}_cells"]
    )
    page.append(Paragraph(" &nbsp; ".join([*keys, words.sentence("numbering")]), SMALL))
    if record["curve"]:
        page += [Paragraph(labels["beside_curve"], HEADING), *_beside_curve(record, words)]
    small_print = {
        "limits": words.sentence("limits_elsewhere"),
        "scope": f"{record['not_covered']} {words.sentence('power_basis')}",
    }
    for label, text in small_print.items():
        page += [Spacer(0, 5), Paragraph(f"<b>{labels[label]}.</b> {markup(text)}", SMALL)]
    return page


def _beside_curve(record: Record, words: PhotographWording) -> list[Flowable]:
    texts = words.words["agreement"]
    rows = [
        [
            texts[each["seen"]]["name"],
            ", ".join(each["conditions"]),
            texts["states"][each["state"]],
            Paragraph(markup(each["text"]), BODY),
        ]
        for each in record["agreement"]
    ]
    said = Paragraph(markup(record["curve"]["summary"]), BODY)
    if not rows:
        return [said]
    header = [words.labels["photograph"], words.labels["curve"], "", ""]
    return [said, Table([header, *rows], [85, 45, 85, WIDTH - 215], style=RULED)]


def _cells_with_a_finding(
    record: Record, words: PhotographWording
) -> list[Callable[[], list[Flowable]]]:
    found = [cell for cell in record["cells"] if cell["findings"]]
    # A dark substring would push everything else back, and the picture shows it well.
    found.sort(key=lambda cell: (cell["verdict"] == "dark", list(FINDINGS).index(cell["verdict"])))
    rows = [
        (cell, [words.findings[each] for each in cell["findings"]], words.measures(cell))
        for cell in found
    ]
    header = [words.labels["cell"], words.labels["finding"], *words.words["measures"].values()]
    note = words.sentence("modes") if record["cracked_cells"] else ""
    return cell_pages(words.labels["with_finding"], header, rows, note)
