"""How well wafer prints tell one module from another: `python -m benchmarks.el_twins DATA`.

The method and its threshold were chosen on UCF's modules 181, 404 and 410 and on every other
module of ELPV. UCF's labels are serial numbers; ELPV's modules are model-inferred.
"""

import sys
import time
import tracemalloc
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path

import cv2
import numpy as np

from pvtriage.datasets.el.sources.elpv import graded_cells
from pvtriage.el.images import read_image
from pvtriage.el.photograph import Photograph
from pvtriage.el.wafer_print import HEADER, wafer_print
from pvtriage.job.twins import SAME_WAFERS, likeness, twins
from pvtriage.triage.measure import Setup

HELD_OUT = "408", "691"


def resaved(image: np.ndarray) -> np.ndarray:
    return cv2.imdecode(cv2.imencode(".jpg", image, [cv2.IMWRITE_JPEG_QUALITY, 60])[1], 0)


def all_edits(image: np.ndarray) -> np.ndarray:
    for name in ("cropped", "turned", "mirrored", "resized", "brightened", "JPEG"):
        image = EDITS[name](image)
    return image


EDITS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "JPEG": resaved,
    "resized": lambda image: cv2.resize(image, None, fx=0.6, fy=0.6, interpolation=cv2.INTER_AREA),
    "cropped": lambda image: image[25:-10, 40:-15].copy(),
    "brightened": lambda image: cv2.convertScaleAbs(image, alpha=1.2, beta=10),
    "turned": lambda image: np.rot90(image).copy(),
    "upside down": lambda image: np.rot90(image, 2).copy(),
    "mirrored": lambda image: np.fliplr(image).copy(),
    "all of these": all_edits,
}


def print_of(light: np.ndarray) -> bytes:
    setup = Setup()
    found = setup.inspected(Photograph(light), setup.grids_in(light, Path()))
    return wafer_print(
        found.picture, [cell.box for cell in found.measures.cells], found.measures.shape
    )


def laid_out(cells: np.ndarray) -> tuple[np.ndarray, list, tuple[int, int]]:
    """The arguments of `wafer_print`, from cells by (row, column, y, x)."""
    rows, columns, height, width = cells.shape
    picture = cells.swapaxes(1, 2).reshape(rows * height, -1).clip(0, 255).astype(np.uint8)
    corners = [(column * width, row * height) for row, column in np.ndindex(rows, columns)]
    return picture, [(x, y, x + width, y + height) for x, y in corners], (rows, columns)


def random_prints(count: int, rng: np.random.Generator) -> list[bytes]:
    return [HEADER.pack(1, 6, 10, 16) + rng.bytes(60 * 16 * 16 // 8) for _ in range(count)]


def show(name: str, scores: Sequence[float] | np.ndarray) -> None:
    print(
        f"{name}: {np.sum(np.greater(scores, SAME_WAFERS))} of {len(scores)} above the threshold;",
        f"likeness {np.min(scores):.3f} to {np.max(scores):.3f},",
        f"mean {np.mean(scores):.3f}, deviation {np.std(scores):.4f}",
    )


def all_pairs(prints: list[bytes]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    scores = [likeness(prints[later], prints[:later]) for later in range(1, len(prints))]
    return np.concatenate(scores), *np.tril_indices(len(prints), -1)


def ucf(folder: Path) -> None:
    paths = sorted(folder.glob("*.jpg"))
    serials = np.array([path.name.split("_")[4][-3:] for path in paths])
    prints = [print_of(read_image(path)) for path in paths]
    scores, one, other = all_pairs(prints)
    unseen = np.isin(serials[one], HELD_OUT) | np.isin(serials[other], HELD_OUT)
    show("UCF, different modules", scores[unseen & (serials[one] != serials[other])])
    show("UCF, other photographs of a module", scores[unseen & (serials[one] == serials[other])])
    pairs = twins(prints)
    false = sum(serials[first] != serials[later] for first, later in pairs)
    print(f"UCF, all {len(paths)}: {len(paths) - len(pairs)} groups, {false} false pairs")
    edited = np.flatnonzero(np.isin(serials, HELD_OUT))[::6]
    for name, edit in EDITS.items():
        copies = [(print_of(edit(read_image(paths[each]))), prints[each]) for each in edited]
        show(f"UCF, {name}", [likeness(copy, [first])[0] for copy, first in copies])


def elpv() -> None:
    """Modules are also cut into smaller ones, which then share their make, batch and camera."""
    modules = defaultdict(list)
    for path, module, *_ in graded_cells():
        modules[module].append(cv2.imread(str(path), cv2.IMREAD_GRAYSCALE))
    held_out = [np.array(cells[:60]) for cells in list(modules.values())[1::2]]
    for rows, columns in (6, 10), (4, 6), (3, 4):
        prints = [
            wafer_print(*laid_out(cells[stop - rows * columns : stop].reshape(rows, -1, 300, 300)))
            for cells in held_out
            for stop in range(rows * columns, len(cells) + 1, rows * columns)
        ]
        prints = list(filter(None, prints))  # one dark cell in twelve leaves too few
        show(f"ELPV, {len(prints)} different modules of {rows}×{columns}", all_pairs(prints)[0])


def speed() -> None:
    for count in 1000, 10_000:
        prints, start = random_prints(count, np.random.default_rng(0)), time.process_time()
        twins(prints)
        seconds = time.process_time() - start
        tracemalloc.start()
        twins(prints)
        print(f"{count} prints: {seconds:.2f} s, {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB")
        tracemalloc.stop()


def main(data: str) -> None:
    speed()
    elpv()
    ucf(Path(data) / "el-modules" / "ucf")


if __name__ == "__main__":
    main(*sys.argv[1:])
