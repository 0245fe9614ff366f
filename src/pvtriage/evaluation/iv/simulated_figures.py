"""Plots of the simulated fleet and of how the classifiers do on it."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from pvtriage.datasets.iv.labels import BANDS
from pvtriage.datasets.iv.stores.fleet import Fleet
from pvtriage.evaluation.iv.simulated_scores import Comparison
from pvtriage.evaluation.saving import save_figure
from pvtriage.iv.curves import CONDITIONS, NO, YES
from pvtriage.iv.gadf.fields import pictures_of
from pvtriage.iv.gadf.normalize import normalize
from pvtriage.iv.gadf.voltage_steps import in_voltage_steps
from pvtriage.iv.physics.ideal import ideals_of

_COLOURS = ("#bbbbbb", "#e69f00", "#0072b2", "#009e73")
_NAMES = {
    "EM1": "broken sweep",
    "EM2": "no sweep",
    "F1": "low Voc",
    "F2": "low Isc",
    "F3": "low Rsh",
    "F4": "high Rs",
    "F5": "step",
    "F6": "two steps",
}
_SEVERITY_EDGES = np.array([0.015, 0.03, 0.05, 0.07, 0.1, 0.14, 0.2, 0.3, 0.42, 0.55, 0.75, 1.5])
_FEWEST_IN_A_BIN = 5
_IMAGE_SIZE = 120


def draw_evaluation(comparison: Comparison, folder: Path) -> None:
    save_figure(_examples(comparison.fleet), folder / "examples.png")
    save_figure(_f1_bars(comparison), folder / "f1.png")
    save_figure(_detection(comparison), folder / "severity.png")


def _examples(fleet: Fleet) -> Figure:
    """A curve of each condition alone, at about the median of its severities, with its images."""
    figure = Figure(figsize=(14, 6.4), layout="constrained")
    grid = figure.subplots(4, len(CONDITIONS) + 1)
    for axes, condition in zip(grid.T, (None, *CONDITIONS), strict=True):
        axes[0].set_title(f"{condition}\n{_NAMES[condition]}" if condition else "sound", size=9)
        for axis in axes:
            axis.set(xticks=[], yticks=[], box_aspect=1)
        if (row := _example_of(condition, fleet)) is None:
            continue
        curve = fleet.curves[row]
        ideal = ideals_of([curve])
        axes[0].plot(*np.concatenate(ideal.sample(100)), color=_COLOURS[0])
        axes[0].plot(curve.voltage, curve.current, ".-", color=_COLOURS[2], ms=3, lw=0.5)
        images = pictures_of(in_voltage_steps(normalize([curve], ideal, _IMAGE_SIZE)).shape[0])
        for axis, image in zip(axes[1:], images.values(), strict=True):
            axis.imshow(image)
    labels = ("curve, ideal in grey", "GADF of I", "GADF of V", "GADF of V·I")
    for axis, label in zip(grid[:, 0], labels, strict=True):
        axis.set_ylabel(label)
    return figure


def _example_of(condition: str | None, fleet: Fleet) -> int | None:
    wanted = np.isin(CONDITIONS, [condition or "", "F5" if condition == "F6" else ""])
    labels, severity = fleet.labels, np.nan_to_num(fleet.severity)
    alone = np.where(wanted, labels == YES, (labels == NO) | (severity == 0)).all(axis=1)
    if condition is None:
        alone &= (labels == NO).all(axis=1)
    rows = np.flatnonzero(alone & [curve.datasheet is not None for curve in fleet.curves])
    order = np.argsort(severity[rows][:, wanted].sum(axis=1), kind="stable")
    return int(rows[order[len(rows) // 2]]) if rows.size else None


def _f1_bars(comparison: Comparison) -> Figure:
    figure = Figure(figsize=(11, 4), layout="constrained")
    axis = figure.subplots()
    scores = comparison.counts(comparison.fleet.labels)
    for offset, (name, counts) in enumerate(scores.items()):
        places = np.arange(len(CONDITIONS)) + (offset - 1.5) * 0.21
        heights = [each.f1 for each in counts.values()]
        bars = axis.bar(places, heights, 0.2, color=_COLOURS[offset], label=name.replace("_", ", "))
        axis.bar_label(bars, fmt="%.2f", size=7, rotation=90, padding=2)
    axis.set_xticks(range(len(CONDITIONS)), [f"{c}\n{_NAMES[c]}" for c in CONDITIONS], size=8)
    axis.set(ylabel="F1 score", ylim=(0, 1.12))
    axis.set_title(f"{len(comparison.fleet.curves):,} simulated curves of the test modules")
    axis.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside lower center", ncols=len(scores), frameon=False)
    return figure


def _detection(comparison: Comparison) -> Figure:
    figure = Figure(figsize=(11, 5.4), layout="constrained")
    grid = figure.subplots(2, 4, sharey=True)
    for column, (axis, condition) in enumerate(zip(grid.flat, CONDITIONS, strict=True)):
        severity = comparison.fleet.severity[:, column]
        bins = np.digitize(severity, _SEVERITY_EDGES)
        members = [bins == number for number in range(1, len(_SEVERITY_EDGES))]
        members = [rows for rows in members if rows.sum() >= _FEWEST_IN_A_BIN]
        places = [100 * severity[rows].mean() for rows in members]
        for colour, (name, answers) in zip(_COLOURS, comparison.answers.items(), strict=True):
            found = [np.mean(answers[rows, column] == YES) for rows in members]
            axis.plot(places, found, ".-", color=colour, label=name.replace("_", ", "))
        axis.axvspan(*100 * np.array(BANDS[condition][:2]), color="#eeeeee", zorder=0)
        axis.set(xscale="log", xlim=(1.5, 110), ylim=(-0.03, 1.03))
        axis.set_xticks([3, 10, 30, 100], ["3", "10", "30", "100"])
        axis.set_title(f"{condition} {_NAMES[condition]}", size=10)
    for axis in grid[1]:
        axis.set_xlabel("severity, % (borderline shaded)")
    figure.supylabel("share of simulated test curves called yes", size=10)
    legend = grid[0, 0].get_legend_handles_labels()
    figure.legend(*legend, loc="outside lower center", ncols=len(_COLOURS), frameon=False)
    return figure
