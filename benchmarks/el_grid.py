"""How often the grid is found, on photographs whose grid is known.

    python -m benchmarks.el_grid [FIRST_SEED [COUNT]]

Of three modules, one is put together from ELPV's real cells, whole or cut. One is drawn plainly,
with up to 12 busbars. One comes from the renderer, and may be small or shattered.
Seeds below 2000 served to develop the search, so the default starts there.
"""

import json
import sys
from collections import Counter, defaultdict
from importlib.resources import files
from typing import NamedTuple

import cv2
import numpy as np

from benchmarks.module_photographs import Build, Camera, drawn_cell, laminate, photograph
from pvtriage.datasets.el.rendering import damage
from pvtriage.datasets.el.rendering.designs import random_design
from pvtriage.datasets.el.rendering.modules import MARGIN, laid_out, random_plan
from pvtriage.datasets.el.rendering.stock import Stock
from pvtriage.el.grid.geometry import Doubt
from pvtriage.el.grid.modules import find_modules

SIDE = 144
# Cells along a string, strings, and the pieces that a wafer is cut into.
LAYOUTS = [
    *[(10, 6, 1), (12, 6, 1), (20, 6, 2), (24, 6, 2)] * 3,
    *[(18, 6, 2), (9, 4, 1), (12, 8, 1), (2, 2, 1), (3, 3, 1), (7, 5, 1)],
    *[(9, 4, 2), (12, 3, 3), (18, 4, 3), (30, 5, 3)],
]
SMALL_LAYOUTS = [(2, 2, 1), (2, 2, 1), (3, 3, 1), (4, 4, 1), (4, 2, 2), (3, 2, 1)]


class Case(NamedTuple):
    image: np.ndarray
    corners: np.ndarray
    shape: tuple[int, int]
    traits: list[str]


def wafers(count: int, real: bool, rng: np.random.Generator, side: int = SIDE) -> list[np.ndarray]:
    if not real:
        busbars, mono = rng.choice([0, 2, 3, 4, 5, 5, 6, 9, 10, 12]), rng.random() < 0.6
        spread = rng.uniform(0.01, 0.1)
        return [drawn_cell(side, busbars, mono, rng) * rng.normal(1, spread) for _ in range(count)]
    first = rng.choice([*range(1, 1561, 60), *range(1845, 2145, 60), 2217, 2337, 2505, 2565])
    folder = files("elpv_dataset") / "data" / "images"
    cells = [cv2.imread(str(folder / f"cell{first + n % 60:04}.png"), 0).T for n in range(count)]
    level = np.float32(np.median(cells))
    return [cv2.resize(cell, (side, side), interpolation=cv2.INTER_AREA) / level for cell in cells]


def case(seed: int) -> Case:
    rng = np.random.default_rng(seed)
    return rendered_case(rng) if seed % 3 == 2 else laminated_case(seed % 3 == 0, rng)


def rendered_case(rng: np.random.Generator) -> Case:
    is_small, state = rng.random() < 0.4, rng.choice(["damaged", "shattered", "dim edge"])
    layouts = SMALL_LAYOUTS if is_small else LAYOUTS[:4]
    rows, columns, cuts = layouts[rng.integers(len(layouts))]
    plan = random_plan(rng, 0.3)
    if state == "shattered":
        plan = lambda *_: [damage.shattered] * (rng.random() < 0.8)  # noqa: E731
    sheet = laid_out(random_design(rng, cuts=cuts), (rows, columns), plan, Stock(), rng).light
    if state == "dim edge":
        edge = MARGIN + (len(sheet) - 2 * MARGIN) // rows * cuts
        sheet[:edge] *= rng.uniform(0.25, 0.55)
    near, far = np.array([MARGIN] * 2), np.array(sheet.shape) - MARGIN
    traits = ["rendered", str(state), *["small"] * is_small]
    return photographed(sheet, near, far, (rows, columns), [*traits, "alone"], rng)


def laminated_case(real: bool, rng: np.random.Generator) -> Case:
    rows, columns, cuts = LAYOUTS[rng.integers(len(LAYOUTS))]
    height = SIDE // cuts
    traits = ["ELPV cells" if real else "drawn cells", ["full", "half-cut", "third-cut"][cuts - 1]]
    whole = np.reshape(wafers(rows * columns, real, rng), (rows, columns, SIDE, SIDE))
    cells = np.array([row[:, n % cuts * height :][:, :height] for n, row in enumerate(whole)])
    if rows > 3 and rng.random() < 0.35:
        traits.append("dark cells")
        for _ in range(rng.integers(1, 7)):
            cells[rng.integers(rows), rng.integers(columns)] *= rng.uniform(0, 0.3)
    if columns == 6 and rng.random() < 0.3:
        first, left = 2 * rng.integers(3), rng.choice([0, 0.05, 0.15])
        length = rows // 2 if cuts == 2 and rng.random() < 0.4 else rows
        cells[:length, first : first + 2] *= left
        unseen = left == 0 and first != 2 and length == rows
        traits.append("black substring at the edge" if unseen else "dark substring")
    build = Build(
        gap=rng.uniform(0.02, 0.2)
        if rows <= 3
        else rng.uniform(0 if real and cuts == 1 else 0.008, 0.03),
        centre_gap=rng.uniform(0.03, 0.16) * (rows >= 18 and cuts > 1),
        margin=rng.uniform(0.1, 0.22),
        backsheet=rng.uniform(0.02, 0.5),
    )
    sheet, margin = laminate(cells, build)
    scene, origin = sheet, np.zeros(2, int)
    surroundings = rng.choice(["alone", "neighbours", "tight crop"], p=[0.55, 0.3, 0.15])
    traits.append(str(surroundings))
    if surroundings == "neighbours":
        framed = np.pad(sheet, round(rng.uniform(0.05, 0.2) * SIDE))
        below = np.roll(np.tile(framed, 3), rng.choice([0, rng.integers(SIDE)]), 1)
        scene = np.vstack([below * rng.integers(2), np.tile(framed, 3), below * rng.integers(2)])
        origin = (np.array(scene.shape) - sheet.shape) // 2
    near, far = origin + margin, origin + sheet.shape - margin
    return photographed(scene, near, far, (rows, columns), traits, rng)


def photographed(
    scene: np.ndarray,
    near: np.ndarray,
    far: np.ndarray,
    shape: tuple[int, int],
    traits: list[str],
    rng: np.random.Generator,
) -> Case:
    """`near` and `far` are y and x of the cells' corners. The last trait is their surroundings."""
    if rng.random() < 0.6:
        scene, near, far, shape = scene.T.copy(), near[::-1], far[::-1], shape[::-1]
    surroundings = traits[-1]
    tight = surroundings == "tight crop"
    camera = Camera(
        side=int(rng.choice([800, 1300, 1800])),
        fill=rng.uniform(0.65 if surroundings == "neighbours" else 0.45, 0.95),
        angles=tuple(rng.normal(0, (14, 14, 5)) * (0.02 if tight else 1)),
        shift=tuple(rng.uniform(-1, 1, 2) * (0.5 if surroundings == "neighbours" else 0.9)),
        barrel=rng.choice([0, rng.uniform(-0.03, 0.3)]) * (not tight),
        vignetting=rng.uniform(0, 0.65),
        blur=rng.uniform(0.5, 1.5),
        noise=rng.choice([0.01, 0.03, 0.1]),
        exposure=rng.uniform(0.2, 0.9),
        tight=tight,
    )
    return Case(*photograph(scene, (*near[::-1], *far[::-1]), camera, rng), shape, traits)


def outcome(known: Case) -> str:
    """Right means the rows, the columns, and every corner within a quarter of a cell's length."""
    grid = next(iter(find_modules(known.image, None, None, every=False)), None)
    if grid is None:
        return "wrong, flagged"
    cell = max(np.linalg.norm(known.corners[[3, 1]] - known.corners[0], axis=1) / known.shape)
    near = np.linalg.norm(grid.corners - known.corners, axis=1).max() < cell / 4
    if grid.shape == known.shape and near:
        if grid.doubts == (Doubt.STRINGS_ADDED,):
            return "right, strings assumed"
        return "right, flagged" if grid.doubts else "right"
    return "wrong, flagged" if grid.doubts else "wrong, silent"


def main(first: int = 2000, count: int = 300) -> None:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for known in map(case, range(first, first + count)):
        result = outcome(known)
        for trait in ("all", *known.traits):
            counts[trait][result] += 1
    print(json.dumps(counts, indent=2, sort_keys=True))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
