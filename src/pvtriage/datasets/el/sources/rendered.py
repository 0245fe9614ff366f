"""Drawn cells among their neighbours, each of another design and seen by another camera.

With E-SCDD at hand, their grain and much of their damage are real, from its training images.
"""

import numpy as np

from pvtriage.datasets.el.cells import ELPV_COPY, FIXED_SPLIT, Annotation, Cell
from pvtriage.datasets.el.preprocessing.capture import Capture
from pvtriage.datasets.el.registration import registered
from pvtriage.datasets.el.rendering.cameras import Camera
from pvtriage.datasets.el.rendering.classes import CLASSES
from pvtriage.datasets.el.rendering.designs import random_design
from pvtriage.datasets.el.rendering.modules import MARGIN, laid_out, random_plan
from pvtriage.datasets.el.rendering.stock import Stock
from pvtriage.datasets.el.sources import escdd
from pvtriage.datasets.el.sources.source import Context, Shots
from pvtriage.provenance import Origin, Split
from pvtriage.settings.base import CELL_WIDTH

SOURCE = "rendered"
_SIDE = CELL_WIDTH + 2 * MARGIN
_CAPTURE = Capture(ribbons="vertical", cell_width=CELL_WIDTH)
_HELD_OUT = {0: Split.VALIDATION, 1: Split.TEST}  # of every twenty
_KINDS_A_CELL = 1.1


def read(context: Context) -> Shots:
    stock = stock_of(context)
    for number in range(context.rendered):
        yield rendered_cell(stock, number), _CAPTURE


def rendered_cell(stock: Stock, number: int) -> Cell:
    image, mask = _rendered(stock, np.random.default_rng(number))
    drawn = {SOURCE: Annotation(mask, CLASSES, frozenset(CLASSES[1:]), Origin.SYNTHETIC)}
    name, split = f"{SOURCE}_{number}", _HELD_OUT.get(number % 20, Split.TRAIN)
    return Cell(name, SOURCE, name, split, image, annotations=drawn, tags=frozenset([FIXED_SPLIT]))


def stock_of(context: Context) -> Stock:
    if not (context.external / "escdd" / escdd.LEGEND).is_file():
        return Stock()
    cells = (cell for cell, _ in escdd.read(context))
    usable = (cell for cell in cells if cell.split == Split.TRAIN and ELPV_COPY not in cell.tags)
    masked = ((cell.image, cell.annotations["escdd"]) for cell in usable)
    # The renderer mirrors what it takes, which would turn a mask's offset into a blur.
    return Stock.of((registered(image, drawn, offset=0), drawn) for image, drawn in masked)


def _rendered(stock: Stock, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """A square of a module, which may take in its edge, or one cell cut to its outline."""
    design, is_lone = random_design(rng), rng.random() < 0.12
    shape = (design.cuts, 1) if is_lone else (2 * design.cuts, 2)
    module = laid_out(design, shape, random_plan(rng, _KINDS_A_CELL / design.cuts**0.5), stock, rng)
    if is_lone:
        top = left = MARGIN + int(rng.integers(-10, 4))
        side = _SIDE - 2 * top
    else:
        (top, left), side = rng.triangular(0, 128, 256, 2).astype(int), _SIDE
    return module.cut(np.s_[top : top + side, left : left + side]).photographed(
        Camera.random(rng), rng
    )
