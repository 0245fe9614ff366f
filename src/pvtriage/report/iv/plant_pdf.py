"""The PDF for a plant's owner: what is lost, where, and what to do first."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from reportlab.platypus import Flowable, Paragraph, Spacer, Table

from pvtriage.iv.diagnosis.findings import Verdict
from pvtriage.report.iv.chart import COLOURS
from pvtriage.report.iv.pdf_figures import HistogramFigure, OverlayFigure
from pvtriage.report.iv.plant import Part, headline, to_look_for, warnings_of
from pvtriage.report.iv.plant_charts import histograms_of, overlay_of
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

_MOST_VISITS, _MOST_FOLDERS = 12, 38
_FLUSH = [(f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")]


def plant_pdf(plant: Part, folders: Sequence[Part], unread: int, words: CurveWording) -> bytes:
    """One page, and a second for the folders."""
    pages = [partial(_summary, plant, bool(folders), unread, words)]
    if folders:
        pages.append(partial(_folders, folders, words))
    title = words.labels["plant_title"]
    return document(pages, title, words.labels["page"], title=title, lang=words.language)


def _summary(plant: Part, has_folders: bool, unread: int, words: CurveWording) -> list[Flowable]:
    labels = words.labels
    counts = {words.verdicts[verdict]: count for verdict, count in plant.verdicts.items()}
    facts = {labels["curves"]: len(plant.results), **counts, labels["unread"]: unread}
    worst = next((each for each, count in plant.verdicts.items() if count), Verdict.UNCLASSIFIED)
    page = [
        *page_head("pvtriage", labels["plant_title"], [(k, str(n)) for k, n in facts.items() if n]),
        verdict_banner(labels["result"], headline(plant, words), COLOURS[worst]),
        Spacer(0, 6),
        *(Paragraph(markup(text), BODY) for text in warnings_of(plant.results, words)),
        Spacer(0, 6),
        _figures(plant, words),
        Paragraph(labels["plant_legend"], SMALL),
    ]
    if plant.visits:
        page += [Paragraph(labels["visit_first"], HEADING), _visits(plant, has_folders, words)]
        page += _rest(_MOST_VISITS, len(plant.visits), words)
    return page


def _figures(plant: Part, words: CurveWording) -> Table:
    side = 112
    overlay = OverlayFigure(overlay_of(plant.results, words, WIDTH - 2 * side, 210), words)
    charts: list[Any] = list(
        map(HistogramFigure, histograms_of(plant.results, words, side - 6, 100))
    )
    charts += [""] * (4 - len(charts))
    return Table(
        [[overlay, *charts[:2]], ["", *charts[2:]]],
        [WIDTH - 2 * side, side, side],
        [105, 105],
        style=[*_FLUSH, ("SPAN", (0, 0), (0, 1)), ("VALIGN", (0, 0), (-1, -1), "TOP")],
    )


def _visits(plant: Part, has_folders: bool, words: CurveWording) -> Table:
    labels = words.labels
    rows: list[list[Any]] = [[labels["curve"], f"{labels['lost']} (kW)", labels["look_for"]]]
    for result, folder, lost in plant.visits[:_MOST_VISITS]:
        name = result.diagnosis.curve.id
        place = f"{folder[-80:]}/{name[:80]}" if has_folders else name[:160]
        cause = to_look_for(result.diagnosis, words)
        rows.append([_cell(place), words.number(lost / 1000), _cell(cause)])
    padded = [("ALIGN", (1, 0), (1, -1), "RIGHT"), ("RIGHTPADDING", (0, 0), (1, -1), 12)]
    return Table(rows, [140, 70, WIDTH - 210], style=[*RULED, *padded])


def _folders(folders: Sequence[Part], words: CurveWording) -> list[Flowable]:
    labels, shown = words.labels, (Verdict.FAULTY, Verdict.MEASURE_AGAIN, Verdict.SOUND)
    headings = [labels["curves"], *(words.verdicts[each] for each in shown)]
    rows: list[list[Any]] = [[labels["folder"], *headings, f"{labels['lost']} (kW)"]]
    for part in folders[:_MOST_FOLDERS]:
        counts = [len(part.results), *(part.verdicts[each] for each in shown)]
        rows.append([_cell(part.name[-160:]), *counts, words.number(part.lost / 1000)])
    style = [*RULED, ("ALIGN", (1, 0), (-1, -1), "RIGHT")]
    return [
        Paragraph(labels["folders"], HEADING),
        Table(rows, [WIDTH - 350, 50, 70, 80, 80, 70], style=style),
        *_rest(_MOST_FOLDERS, len(folders), words),
    ]


def _cell(text: str) -> Paragraph:
    return Paragraph(markup(text), BODY)


def _rest(shown: int, total: int, words: CurveWording) -> list[Flowable]:
    sentence = words.sentence("visits_limited", shown=shown, total=total)
    return [Spacer(0, 4), Paragraph(sentence, SMALL)] if total > shown else []
