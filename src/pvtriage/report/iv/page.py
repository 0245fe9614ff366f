"""One HTML page for a batch: the plant, then each curve. It loads nothing and runs no script."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from pvtriage.errors import InputError
from pvtriage.iv.diagnosis.findings import Repeatability
from pvtriage.report.iv.chart import COLOURS, chart_of
from pvtriage.report.iv.plant import Part, headline, to_look_for, warnings_of
from pvtriage.report.iv.plant_charts import histograms_of, overlay_of
from pvtriage.report.iv.results import key_point_table, particulars
from pvtriage.report.iv.wording import CurveWording
from pvtriage.report.pages import TEMPLATES

MOST_CHARTS = 500  # at about 4 kB each; the tables list every curve
MOST_FOLDERS_DRAWN = 100


def batch_page(
    plant: Part,
    folders: Sequence[Part],
    repeats: Sequence[Repeatability],
    unread: Sequence[InputError],
    words: CurveWording,
) -> str:
    ranked, drawn = plant.results, plant.results[:MOST_CHARTS]
    places = {id(result): place for place, result in enumerate(drawn, start=1)}
    worded = (headline, warnings_of, to_look_for, particulars, key_point_table)
    return TEMPLATES.get_template("iv.html").render(
        words=words,
        labels=words.labels,
        colours=COLOURS,
        plant=plant,
        folders=folders,
        folders_drawn=MOST_FOLDERS_DRAWN,
        ranked=ranked,
        drawn=drawn,
        place_of=lambda result: places.get(id(result)),
        found=Counter(
            finding.condition for result in ranked for finding in result.diagnosis.findings
        ),
        repeats=sorted(repeats, key=lambda result: -result.isc_spread_pct),
        unread=unread,
        chart_of=partial(chart_of, words=words, width=380, height=250),
        overlay_of=partial(overlay_of, words=words, width=480, height=310),
        histograms_of=partial(histograms_of, words=words, width=190, height=135),
        **{function.__name__: partial(function, words=words) for function in worded},
    )
