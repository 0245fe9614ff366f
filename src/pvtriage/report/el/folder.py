"""The tables and the page on all photographs of a job."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import takewhile
from pathlib import Path

from pvtriage.errors import InputError
from pvtriage.job.judged import JudgedPhotograph
from pvtriage.output.folder import OutputFolder
from pvtriage.output.journal import Done
from pvtriage.report.el.comparison import COLUMNS, comparison_row
from pvtriage.report.el.records import (
    CELL_COLUMNS,
    MODULE_COLUMNS,
    Record,
    cell_rows,
    module_row,
    result_of,
)
from pvtriage.report.el.wording import PhotographWording
from pvtriage.report.outputs import csv_table, json_list
from pvtriage.settings.inspection import Limits
from pvtriage.settings.job import Presentation

PAGE = "inspections.html"
NAMES = r"inspections\.(csv|json|html)|cells\.csv"
_MOST_ROWS = 2000


@contextmanager
def tables(out: OutputFolder, unread: Sequence[InputError]) -> Iterator[Callable[[Record], None]]:
    """Yield a function that adds one module to each of them."""
    with (
        out.draft("inspections.csv") as modules,
        out.draft("cells.csv") as cells,
        out.draft("inspections.json") as listing,
        csv_table(modules, MODULE_COLUMNS) as module_table,
        csv_table(cells, CELL_COLUMNS) as cell_table,
        json_list(listing, "modules", unread) as write_object,
    ):

        def write(record: Record) -> None:
            module_table.add(module_row(record))
            cell_table.add_rows(cell_rows(record))
            write_object(json.dumps(record))

        yield write


def page(
    photographs: Sequence[JudgedPhotograph],
    record_of: Callable[[JudgedPhotograph, bool], Record],
    unread: Sequence[InputError],
    limits: Limits,
    presentation: Presentation,
    folder: Path,
) -> Done:
    from pvtriage.report.el.page import batch_page  # slow to import

    words, most = PhotographWording(presentation.language), presentation.max_pictures
    ranked = sorted(photographs, key=lambda each: each.urgency)[: max(_MOST_ROWS, most)]
    rows = [record_of(each, rank < most) for rank, each in enumerate(ranked)]
    shown = list(takewhile(lambda record: record["pictures"], rows[:most]))
    curves = {
        each.entry.id: result_of(each.curve, words.language) for each in ranked[:most] if each.curve
    }
    verdicts = Counter(str(each.verdict) for each in photographs)
    return Done(
        files={PAGE: batch_page(folder, rows, shown, verdicts, unread, curves, limits, words)}
    )


def write_comparisons(
    records: Iterable[Record], unread: Sequence[InputError], out: OutputFolder
) -> None:
    with (
        out.draft("comparisons.csv") as table,
        out.draft("comparisons.json") as listing,
        csv_table(table, COLUMNS) as rows,
        json_list(listing, "comparisons", unread) as write_object,
    ):
        for record in records:
            rows.add(comparison_row(record))
            write_object(json.dumps(record))
