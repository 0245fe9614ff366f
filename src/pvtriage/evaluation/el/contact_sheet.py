"""A page of cells from the data set with their masks, a row for each source and origin."""

from collections import defaultdict
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from pvtriage.datasets.el.archive import read_cells
from pvtriage.datasets.el.cells import Cell
from pvtriage.datasets.el.selection import shuffled_records
from pvtriage.report.el.palette import class_colours, overlay

_COLUMNS = 4


def contact_sheet(dataset: Path, scheme: str) -> Figure:
    """Each chosen cell twice: as preprocessed, and under its mask in `scheme`."""
    groups = defaultdict(list)
    classes: list[str] = []
    for record in shuffled_records(dataset):
        mask = record["annotations"].get(scheme)
        lines = dict.fromkeys([record["source"], mask["origin"] if mask else "no mask"])
        groups["\n".join(lines)].append(record["id"])
        classes = mask["classes"] if mask else classes
    shown = {name for names in groups.values() for name in names[:_COLUMNS]}
    cells = {cell.id: cell for cell in read_cells(dataset, lambda record: record["id"] in shown)}

    colours = class_colours(classes)
    figure = Figure(figsize=(11, 1.35 * len(groups) + 0.5), layout="constrained")
    rows = figure.subplots(len(groups), _COLUMNS, squeeze=False)
    for row, (title, names) in zip(rows, sorted(groups.items()), strict=True):
        row[0].set_ylabel(f"{title}\n{len(names)} cells", fontsize=9)
        for axes in row:
            axes.set(xticks=[], yticks=[], frame_on=False)
        for axes, name in zip(row, names, strict=False):
            axes.imshow(_side_by_side(cells[name], scheme, colours))
    handles = [Patch(color=colours[i] / 255, label=name) for i, name in enumerate(classes) if i]
    figure.legend(handles=handles, loc="outside lower center", ncols=8, frameon=False)
    return figure


def _side_by_side(cell: Cell, scheme: str, colours: np.ndarray) -> np.ndarray:
    grey = np.dstack([cell.image] * 3)
    if scheme not in cell.annotations:
        return grey
    gap = np.full((len(grey), len(grey) // 50, 3), 255, np.uint8)
    return np.hstack([grey, gap, overlay(cell.image, cell.annotations[scheme].mask, colours)])
