"""Whole modules from the renderer, measured, with what each cell really has."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.datasets.el.rendering import damage
from pvtriage.datasets.el.rendering.cameras import Camera
from pvtriage.datasets.el.rendering.classes import CLASSES
from pvtriage.datasets.el.rendering.designs import random_design
from pvtriage.datasets.el.rendering.modules import MARGIN, laid_out
from pvtriage.datasets.el.rendering.stock import Stock
from pvtriage.el.measure.brush import measures_of
from pvtriage.el.measure.layers import defect_layers
from pvtriage.el.measure.measures import ModuleMeasures
from pvtriage.el.photograph import Photograph
from pvtriage.settings.inspection import GridHints, Limits
from pvtriage.triage.measure import Setup

FIRST_SEED = {False: 200_000, True: 300_000}  # by whether it is the test; training uses neither
_KINDS = (*[damage.cracks, damage.impact] * 3, damage.piece, damage.corroded_ribbons)


class Known(NamedTuple):
    name: str
    measures: ModuleMeasures
    truth: list[tuple[str, ...] | None]  # each cell's findings; None where either answer is right


def rendered_modules(count: int, is_test: bool, model: Path | None) -> Iterator[Known]:
    """Up to a fifth of the cells are damaged, so that many modules lie near a limit."""
    for seed in range(FIRST_SEED[is_test], FIRST_SEED[is_test] + count):
        yield _module(seed, model)


def _module(seed: int, model: Path | None) -> Known:
    rng = np.random.default_rng(seed)
    design, share = random_design(rng), 0.2 * rng.random() ** 2
    shape = 10 * design.cuts, 6
    kinds = rng.choice(len(_KINDS), shape)
    is_damaged = rng.random(shape) < share
    module = laid_out(
        design, shape, lambda *at: [_KINDS[kinds[at]]] * int(is_damaged[at]), Stock(), rng
    )
    image, mask = module.photographed(Camera.random(rng), rng)
    far = np.array(image.shape[::-1]) - 2 * MARGIN
    corners = MARGIN + np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * far
    setup = Setup(model, GridHints(grid=shape, corners=corners.tolist()))
    found = setup.inspected(Photograph(image), setup.grids_in(image, "")).measures
    rows = np.split(mask[MARGIN:-MARGIN, MARGIN:-MARGIN], shape[0])
    cells = (cell for row in rows for cell in np.split(row, shape[1], axis=1))
    return Known(str(seed), found, list(map(_findings, cells, is_damaged.flat)))


def _findings(mask: np.ndarray, is_damaged: bool) -> tuple[str, ...] | None:
    if not is_damaged:
        return ()
    drawn, limits = measures_of(defect_layers(mask * (mask != IGNORE), CLASSES)), Limits()
    found = {
        "inactive": drawn.inactive_share >= limits.min_inactive_share,
        "corrosion": drawn.uneven_share >= limits.min_uneven_share,
        "cracked": drawn.crack_length >= limits.min_crack_length,
    }
    return tuple(name for name, holds in found.items() if holds) or None
