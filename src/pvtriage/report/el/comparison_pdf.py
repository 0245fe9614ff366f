"""A PDF that shows a module before and after."""

from collections.abc import Sequence
from functools import partial

from reportlab.platypus import Flowable, Paragraph, Spacer

from pvtriage.el.judge.verdict import Verdict
from pvtriage.report.el.comparison import remarks
from pvtriage.report.el.overlays import VERDICT_COLOURS
from pvtriage.report.el.pdf_parts import cell_pages, picture_pair, warning_paragraphs
from pvtriage.report.el.records import Record
from pvtriage.report.el.wording import PhotographWording
from pvtriage.report.pdf_layout import BODY, SMALL, document, page_head, verdict_banner
from pvtriage.report.pdf_text import markup
from pvtriage.report.text import printable


def comparison_pdf(record: Record, pictures: Sequence[bytes], words: PhotographWording) -> bytes:
    """`pictures` are JPEGs: the earlier photograph, and the later one with the changes marked."""
    labels, number = words.labels, words.number
    keys = ("cell", "change", "new_cracks", "lost_area")
    rows = [
        (
            cell,
            [words.words["changes"][change] for change in cell["changes"]],
            [number(cell["new_crack_length"], 2), number(100 * cell["lost_share"], 1)],
        )
        for cell in record["cells"]
    ]
    pages = cell_pages(labels["changed_cells"], [labels[key] for key in keys], rows)
    title = labels["comparison"]
    about = {"title": record["id"], "subject": title, "lang": words.language}
    pages.insert(0, partial(_page, record, pictures, words))
    return document(pages, title.lower(), labels["page"], **about)


def _page(record: Record, pictures: Sequence[bytes], words: PhotographWording) -> list[Flowable]:
    labels = words.labels
    shared = [labels[key] for key in ("serial", "test_current", "grid", "version")]
    facts = [fact for fact in words.particulars(record["before"]) if fact[0] in shared]
    captions = [
        " · ".join(
            [
                labels[when],
                *(
                    printable(record[when][key])
                    for key in ("file", "taken", "camera")
                    if record[when][key]
                ),
            ]
        )
        for when in ("before", "after")
    ]
    colour = VERDICT_COLOURS[Verdict.FAULTY if record["cells"] else Verdict.SOUND]
    said = labels["changed" if record["cells"] else "unchanged"]
    notes = (words.sentence(key) for key in ("marked", "numbering", "power_basis"))
    return [
        *page_head(labels["comparison"], record["id"], facts),
        verdict_banner(said, record["summary"], colour),
        Spacer(0, 6),
        *warning_paragraphs(record, words),
        *(Paragraph(markup(remark), BODY) for remark in remarks(record, words)),
        Spacer(0, 6),
        picture_pair(pictures, captions),
        Paragraph(markup(" ".join(notes)), SMALL),
    ]
