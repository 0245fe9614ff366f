"""How many injected faults are found, and how many untouched cells are blamed.

    python -m benchmarks.el_faults DATA [test|train] [ROUNDS]

The faults are drawn into real modules: the first photograph of each UCF module under DATA, and
ELPV's modules of that split, rebuilt from their cells of grade 0. Then a drawn camera takes them,
whole or cut in halves. The grid is given, since `el_grid` scores the search.
"""

import json
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from scipy.ndimage import grey_closing
from scipy.signal import find_peaks

from benchmarks.injected_faults import FAULTS
from benchmarks.module_photographs import Build, Camera, laminate, photograph
from pvtriage.datasets.el.sources.elpv import graded_cells
from pvtriage.el.grid.geometry import Grid
from pvtriage.el.grid.search import find_grid
from pvtriage.el.images import read_image
from pvtriage.el.judge.verdict import judge
from pvtriage.el.measure.inspection import inspect_grid
from pvtriage.el.segmenter import Segmenter
from pvtriage.provenance import split_of
from pvtriage.settings.inspection import Limits

SIDE, SHAPE = 192, (6, 6)
AREAS = {"dark", *FAULTS.values()}


class Case(NamedTuple):
    host: str
    image: np.ndarray
    grid: Grid
    injected: dict[int, str]  # by the cell's index


def hosts(data: Path, split: str) -> Iterator[tuple[str, list[np.ndarray]]]:
    """Sound cells of one module each, with vertical ribbons."""
    firsts: dict[str, Path] = {}
    for path in sorted((data / "el-modules" / "ucf").glob("*.jpg")):
        firsts.setdefault(path.name.split("_")[4], path)
    for path in list(firsts.values())[split == "test" :: 2]:
        image = read_image(path)
        grid = find_grid(image)
        assert grid is not None
        flat = grid.flatten(image, SIDE, 0)
        inner = [window for row, column, window in flat.cells() if 1 < row < 6 and 1 < column < 10]
        yield "UCF mono", [flat.image[window].T for window in inner]
    modules = defaultdict(list)
    for path, module, grade, wafer in graded_cells():
        if grade == 0 and (split_of(module, 0.15, 0.2) == "test") == (split == "test"):
            modules[module, wafer].append(read_image(path).T.astype(np.float32))
    yield from ((f"ELPV {key[1]}", cells) for key, cells in modules.items() if len(cells) >= 20)


def ribbon_places(cell: np.ndarray) -> np.ndarray:
    """Where the vertical ribbons of a sound cell run, in shares of its width."""
    light, margin = cell.mean(0), SIDE // 25
    depths = (1 - light / grey_closing(light, SIDE // 11))[margin:-margin]
    return (find_peaks(depths, prominence=max(0.4 * depths.max(), 0.02))[0] + margin + 0.5) / SIDE


def case(host: str, sound: list[np.ndarray], rng: np.random.Generator) -> Case:
    count = SHAPE[0] * SHAPE[1]
    picked = [sound[each] for each in np.resize(rng.permutation(len(sound)), count)]
    cells = np.array([cv2.resize(each, (SIDE, SIDE), interpolation=3) for each in picked])
    # Their brightness was that of another camera, at another place in its picture.
    cells *= rng.normal(1, 0.05, (count, 1, 1)) / np.median(cells, (1, 2), keepdims=True)
    ribbons = ribbon_places(np.median(cells, 0))
    if halved := rng.random() < 0.3:
        cells = np.array([np.split(cell, 2)[n // SHAPE[1] % 2] for n, cell in enumerate(cells)])
    faults = [fault for fault in FAULTS if len(ribbons) > 1 or "ribbon" not in fault.__name__]
    kinds = rng.choice(len(faults), rng.integers(1, 4))
    injected = {}
    for index in rng.permutation(count)[: rng.integers(2, 15)].tolist():
        fault = faults[rng.choice(kinds)]
        cells[index] *= fault(cells.shape[1:], ribbons, rng.random(), rng)
        injected[index] = FAULTS[fault]
    build = Build(gap=0.005, backsheet=rng.uniform(0.05, 0.4))
    sheet, margin = laminate(cells.reshape(*SHAPE, *cells.shape[1:]), build)
    camera = Camera(
        side=int(rng.choice([900, 1500])),
        angles=tuple(rng.normal(0, (8, 8, 2))),
        vignetting=rng.uniform(0, 0.6),
        noise=rng.choice([0.01, 0.03]),
        exposure=rng.uniform(0.3, 0.75),
    )
    box = margin, margin, sheet.shape[1] - margin, len(sheet) - margin
    image, corners = photograph(sheet, box, camera, rng)
    grid = find_grid(image, SHAPE, corners)
    assert grid is not None
    return Case(host + " halves" * halved, image, grid, injected)


def scores(counts: Counter[str]) -> dict[str, float]:
    wrong = counts["missed"] + counts["blamed"]
    return {**counts, "f1": round(2 * counts["found"] / max(2 * counts["found"] + wrong, 1), 3)}


def main(data: str, split: str = "test", rounds: str = "8") -> None:
    rng, limits, segmenter = np.random.default_rng(split == "test"), Limits(), Segmenter.shipped()
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for host, sound in hosts(Path(data), split):
        for known in (case(host, sound, rng) for _ in range(int(rounds))):
            found = judge(inspect_grid(known.image, known.grid, segmenter).measures, limits)
            for index, cell in enumerate(found.cells):
                given, fault = AREAS & {*cell.findings}, known.injected.get(index)
                outcome = ["left alone", "blamed", "missed", "found"][2 * bool(fault) + bool(given)]
                for group in filter(None, ("all", known.host, fault)):
                    counts[group].update([outcome, *["named"] * (fault in given)])
    print(json.dumps({group: scores(counts[group]) for group in sorted(counts)}, indent=2))


if __name__ == "__main__":
    main(*sys.argv[1:])
