"""Pictures of what an anomaly model sees."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from pvtriage.datasets.el.cells import Cell
from pvtriage.report.el.palette import class_colours, overlay

_GREY = {"cmap": "gray", "vmin": 0, "vmax": 255}
_MOST_MISSING = 50  # grey levels


def steps_figure(stacks: Sequence[np.ndarray], name: str) -> Figure:
    """A row a cell: its image, each reconstruction, and the light that the image lacks."""
    steps = [f"reconstruction {number}" for number in range(1, len(stacks[0]))]
    titles = ["image", *steps, "mean − image"]
    figure, grid = _picture_grid(len(stacks), len(titles))
    for row, stack in zip(grid, stacks, strict=True):
        for axes, picture in zip(row[:-1], stack, strict=True):
            axes.imshow(picture, **_GREY)
        row[-1].imshow(stack[1:].mean(0) - stack[0], cmap="inferno", vmin=0, vmax=_MOST_MISSING)
    for axes, title in zip(grid[0], titles, strict=True):
        axes.set_title(title, size=9)
    figure.suptitle(f"{name}, on validation cells", size=10, parse_math=False)
    return figure


def maps_figure(
    cells: Sequence[Cell],
    truths: Sequence[np.ndarray],
    maps: Mapping[str, Sequence[np.ndarray]],
    truth_label: str,
) -> Figure:
    """A column a cell: its image, its defects if they are known, and each model's map."""
    colours = class_colours(["background", "crack"])
    rows = {"image": [np.dstack([cell.image] * 3) for cell in cells]}
    if truths:
        pairs = zip(cells, truths, strict=True)
        rows[truth_label] = [overlay(cell.image, t.view(np.uint8), colours) for cell, t in pairs]
    figure, grid = _picture_grid(len(rows) + len(maps), max(len(cells), 3))
    for row, (label, pictures) in zip(grid, {**rows, **maps}.items(), strict=True):
        row[0].set_ylabel(label, size=9, parse_math=False)
        for axes, picture in zip(row, pictures, strict=False):
            axes.imshow(picture, cmap="inferno", vmin=0, vmax=1)
    for axes, cell in zip(grid[0], cells, strict=False):
        axes.set_title(cell.id[-26:], size=8, parse_math=False)
    if cells:
        scale = grid[-1, 0].images[0]
        figure.colorbar(scale, ax=grid[len(rows) :], label="flagged above 0.5", pad=0.01)
    return figure


def _picture_grid(rows: int, columns: int) -> tuple[Figure, np.ndarray]:
    figure = Figure((0.6 + 2.1 * columns, 0.5 + 2.1 * rows), layout="constrained")
    return figure, figure.subplots(
        rows, columns, squeeze=False, subplot_kw={"xticks": [], "yticks": []}
    )
