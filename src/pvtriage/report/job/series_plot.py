"""One module's key points at STC, over time."""

import io

import numpy as np
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from pvtriage.job.history import Series
from pvtriage.report.iv.chart import COLOURS
from pvtriage.report.iv.results import KEY_POINTS
from pvtriage.report.job.wording import JobWording
from pvtriage.report.pdf_layout import MUTED, RULE

# In numbers, which need no translation. From years down to seconds.
_TICKS = ["%Y", "%Y-%m", "%m-%d", "%H:%M", "%H:%M", "%H:%M:%S"]
_TICKS_AT_ZERO = ["%Y", "%Y-%m", "%m-%d", "%m-%d", "%H:%M", "%H:%M:%S"]
_LEAST_SPAN = 0.04  # of the value: a narrower axis would make noise look like a change


def series_plot(series: Series, words: JobWording) -> bytes:
    """A module's key points over time, as PNG."""
    titles = KEY_POINTS | {"fill_factor": words.of_curves.labels["fill_factor"]}
    figure = Figure((7, 3.1), dpi=200, layout="constrained")
    size = 2 if len(series.times) > 100 else 4
    for axes, (name, values) in zip(
        figure.subplots(2, 2, sharex=True).flat, series.values.items(), strict=True
    ):
        axes.plot(
            series.times, values, "o", markersize=size, markeredgewidth=0, color=COLOURS["measured"]
        )
        middle, (low, high) = np.nan_to_num(np.median(values)), axes.get_ylim()
        axes.set_ylim(
            min(low, middle * (1 - _LEAST_SPAN / 2)), max(high, middle * (1 + _LEAST_SPAN / 2))
        )
        axes.set_title(titles[name], fontsize=7.5, loc="left", color=MUTED, pad=3)
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: words.exactly(value)))
        axes.xaxis.set_major_locator(locator := AutoDateLocator(minticks=3, maxticks=7))
        axes.xaxis.set_major_formatter(
            ConciseDateFormatter(
                locator, formats=_TICKS, zero_formats=_TICKS_AT_ZERO, show_offset=False
            )
        )
        axes.tick_params(labelsize=6.5, length=0, colors=MUTED)
        axes.grid(color=RULE, linewidth=0.5)
        axes.spines[:].set_visible(False)
    figure.savefig(file := io.BytesIO(), format="png", metadata={"Software": None})
    return file.getvalue()
