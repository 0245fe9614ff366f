"""Figures of one segmentation model."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.evaluation.el.grades import Graded
from pvtriage.evaluation.el.scores import Example
from pvtriage.report.el.palette import class_colours, overlay
from pvtriage.scoring.segmentation import ratio

_ERRORS = {"false defect": (0, 230, 255), "missed defect": (255, 140, 0)}


def confusion_figure(confusion: np.ndarray, classes: Sequence[str], title: str) -> Figure:
    """Rows sum to 1. Classes that were neither present nor predicted are left out."""
    shown = np.flatnonzero(confusion.sum(0) + confusion.sum(1))
    shares = ratio(confusion, confusion.sum(1, keepdims=True))[np.ix_(shown, shown)]
    names = [classes[index] for index in shown.tolist()]
    side = 3.8 + 0.27 * len(shown)
    figure = Figure((side, side), layout="constrained")
    axes = figure.subplots()
    axes.imshow(shares, cmap="Blues", vmin=0, vmax=1)
    for (row, column), share in np.ndenumerate(shares):
        if share >= 0.005:
            colour, size = "white" if share > 0.5 else "black", 10 if len(shown) < 10 else 7
            axes.text(column, row, f"{share:.2f}", c=colour, size=size, ha="center", va="center")
    axes.set_xticks(range(len(names)), names, rotation=45, ha="right")
    axes.set_yticks(range(len(names)), names)
    axes.set(xlabel="predicted", ylabel="true")
    figure.suptitle(title, size=10)
    return figure


def learning_figure(history: Sequence[Mapping[str, float]], title: str) -> Figure:
    figure = Figure((8, 3.2), layout="constrained")
    loss, accuracy = figure.subplots(1, 2)
    epochs = range(1, len(history) + 1)
    for phase in ("train", "validation"):
        loss.plot(epochs, [each[f"{phase}/loss"] for each in history], ".-", label=phase)
    accuracy.plot(epochs, [each["validation/accuracy"] for each in history], ".-", c="C1")
    for axes, label in ((loss, "loss"), (accuracy, "pixel accuracy on validation crops")):
        axes.set(xlabel="epoch", ylabel=label)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    loss.legend()
    figure.suptitle(title, size=10)
    return figure


def examples_figure(
    examples: Sequence[Example], classes: Sequence[str], defects: Collection[str], title: str
) -> Figure:
    """A column a cell: the image, truth, prediction, defect probability and errors."""
    rows = ("image", "truth", "prediction", "P(defect)", "errors")
    figure = Figure((0.4 + 2.1 * max(len(examples), 3), 11.4), layout="constrained")
    grid = figure.subplots(len(rows), max(len(examples), 1), squeeze=False)
    colours = class_colours(classes)
    defect_indices = [index for index, name in enumerate(classes) if name in defects]
    for column, each in zip(grid.T, examples, strict=False):
        for axes in column[[0, 3]]:
            axes.imshow(each.image, cmap="gray", vmin=0, vmax=255)
        column[0].set_title(each.name[-26:], size=8, parse_math=False)
        column[1].imshow(overlay(each.image, each.truth, colours))
        column[2].imshow(overlay(each.image, each.labels, colours))
        column[3].imshow(each.defect_probability, cmap="inferno", vmin=0, vmax=1, alpha=0.7)
        column[4].imshow(_error_map(each, defect_indices))
    for axes in grid.flat:
        axes.set(xticks=[], yticks=[])
    for axes, label in zip(grid[:, 0], rows, strict=True):
        axes.set_ylabel(label)
    present = {int(index) for each in examples for index in np.union1d(each.truth, each.labels)}
    key = {classes[index]: colours[index] for index in sorted(present - {0, IGNORE})} | _ERRORS
    patches = [Patch(color=np.divide(rgb, 255).tolist(), label=name) for name, rgb in key.items()]
    figure.legend(handles=patches, loc="outside lower center", ncols=8, frameon=False)
    figure.suptitle(title, size=10)
    return figure


def _error_map(example: Example, defects: Sequence[int]) -> np.ndarray:
    actual, predicted = np.isin(example.truth, defects), np.isin(example.labels, defects)
    errors = (predicted & ~actual & (example.truth != IGNORE)) + 2 * (actual & ~predicted)
    return overlay(example.image, errors, np.array([(0, 0, 0), *_ERRORS.values()]))


def grades_figure(cells: Sequence[Graded], title: str) -> Figure:
    """The spread of defect scores at each expert grade, in a panel for each wafer type."""
    types = sorted({each.type for each in cells})
    figure = Figure((2 + 3 * len(types), 3.6), layout="constrained")
    panels = figure.subplots(1, len(types), sharex=True, sharey=True, squeeze=False)[0]
    for axes, name in zip(panels, types, strict=True):
        grades, scores = np.array([(x.grade, x.score) for x in cells if x.type == name]).T
        jitter = np.random.default_rng(0).uniform(-0.09, 0.09, len(grades))
        axes.scatter(grades + jitter, scores, s=6, alpha=0.5, linewidths=0)
        levels = np.unique(grades)
        medians = [np.median(scores[grades == level]) for level in levels]
        lines = axes.hlines(medians, levels - 0.12, levels + 0.12, "black", label="median")
        axes.set(xlabel="expert grade")
        axes.set_title(name, size=10, parse_math=False)
    levels = np.unique([each.grade for each in cells])
    panels[0].set_xticks(levels, [f"{level:.2g}" for level in levels])
    panels[0].set(ylabel="defect score")
    figure.legend(handles=[lines], loc="outside lower right", frameon=False)
    figure.suptitle(title, size=10)
    return figure
