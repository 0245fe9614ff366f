"""A study's scores against the value that it varies."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure


def study_figure(result: dict[str, Any], series: dict[str, Sequence[Sequence[float]]]) -> Figure:
    """A panel for each of `series`, which hold a number by value and seed."""
    figure = Figure((0.8 + 2.9 * len(series), 3.4), layout="constrained")
    positions = range(len(result["values"]))
    panels = figure.subplots(1, len(series), squeeze=False)[0]
    for axes, (name, runs) in zip(panels, series.items(), strict=True):
        numbers = np.array(runs, float)
        axes.plot(positions, numbers, ".-", c="0.75", lw=0.7)
        axes.plot(positions, numbers.mean(1), "o-", c="C0")
        axes.set_xticks(positions, [_label(value) for value in result["values"]])
        axes.set(xlabel=result["key"], ylabel=name)
        axes.margins(x=0.2)
    data = result["data"]
    figure.suptitle(
        f"{result['network']}: {len(result['seeds'])} seeds and their mean\n"
        f"{data['images']} test images, masks: {data['label_origin']}",
        size=10,
    )
    return figure


def _label(value: Any) -> str:
    return "\n".join(map(str, value)) if isinstance(value, list) else str(value)


def score_series(result: dict[str, Any]) -> dict[str, Sequence[Sequence[float]]]:
    return {name: [each["runs"] for each in values] for name, values in result["scores"].items()}
