"""One HTML page for a batch, worst first. It loads nothing and runs no script."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from pvtriage.errors import InputError
from pvtriage.iv.diagnosis.findings import Repeatability
from pvtriage.report.iv.chart import COLOURS, chart_of
from pvtriage.report.iv.results import URGENCY, Result, key_point_table, particulars
from pvtriage.report.iv.wording import Wording
from pvtriage.report.pages import TEMPLATES

MOST_CHARTS = 500  # at about 4 kB each; the table lists every curve


def batch_page(
    ranked: Sequence[Result],
    repeats: Sequence[Repeatability],
    unread: Sequence[InputError],
    words: Wording,
) -> str:
    verdicts = Counter(result.diagnosis.verdict for result in ranked)
    return TEMPLATES.get_template("iv.html").render(
        words=words,
        labels=words.labels,
        colours=COLOURS,
        ranked=ranked,
        drawn=ranked[:MOST_CHARTS],
        verdicts={verdict: verdicts[verdict] for verdict in URGENCY},
        found=Counter(
            finding.condition for result in ranked for finding in result.diagnosis.findings
        ),
        repeats=sorted(repeats, key=lambda result: -result.isc_spread_pct),
        unread=unread,
        chart_of=partial(chart_of, words=words, width=380, height=250),
        particulars=partial(particulars, words=words),
        key_point_table=partial(key_point_table, words=words),
    )
