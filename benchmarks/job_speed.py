"""How long a job takes to judge again: `python -m benchmarks.job_speed DIR [MODULES...]`.

Each module has 60 cells, and one in five has damage. Their measures are drawn by lot, so that no
photograph needs inspecting. The 50 pictures that the page shows have their real size; the others
are small, which only shortens the first drawing. Times are the CPU's, of the whole command.
"""

import base64
import os
import subprocess
import sys
from pathlib import Path

import cv2
import numpy as np

from benchmarks.browser import COMMAND
from benchmarks.el_twins import random_prints
from pvtriage.el.images import read_image
from pvtriage.el.measure.measures import CellMeasures, ModuleMeasures, Quality
from pvtriage.job.entries import Measured
from pvtriage.job.pictures import png
from pvtriage.job.store import Store, name_for
from pvtriage.triage.measure import entry_for

EXAMPLE = Path(__file__).parents[1] / "examples/el/roof-1.jpg"


def drawn_measures(
    rng: np.random.Generator, damage: float, side: int = 8, shape: tuple[int, int] = (6, 10)
) -> ModuleMeasures:
    """`damage` is about the share of the cells with each kind of it."""

    def some(most: float, rarer: float = 1) -> float:
        return round(rng.uniform(0, most), 4) if rng.random() < damage / rarer else 0.0

    cells = []
    for row, column in np.ndindex(shape):
        box = column * side, row * side, (column + 1) * side, (row + 1) * side
        uneven, cause = some(0.4, 4), str(rng.choice(["uneven", "corrosion", "broken_ribbon"]))
        cells.append(
            CellMeasures(
                *(row + 1, column + 1, box, round(rng.random(), 4), some(1), some(0.2, 3)),
                *(int(some(30)), round(rng.normal(1, 0.03) - some(0.8, 8), 4), uneven),
                *(
                    cause if uneven else None,
                    str(rng.choice([*"ABC"])),
                    (),
                    round(0.06 * uneven, 8),
                ),
            )
        )
    height, width = shape[0] * side, shape[1] * side
    corners = (0, 0), (width, 0), (width, height), (0, height)
    return ModuleMeasures(tuple(cells), corners, Quality(200, 50, 0.005, 0))


def drawn_job(folder: Path, modules: int) -> None:
    rng = np.random.default_rng(0)
    folder.mkdir(parents=True)
    with Store(folder) as store, store.saving():
        large = png(cv2.resize(read_image(EXAMPLE), (10 * 256, 6 * 256)))
        store.keep_file(name := name_for(large, ".png"), large)
        for number, wafers in enumerate(random_prints(modules, rng)):
            damage = 0.5 if number < 50 else 0.05 * (number % 6 == 0)
            measured = Measured(
                measures=drawn_measures(rng, damage, 256 if number < 50 else 8),
                picture=name if number < 50 else None,
                wafer_print=base64.b64encode(wafers).decode(),
            )
            store.put([entry_for(Path(f"m{number}.jpg"), serial=f"SN{number}", measured=measured)])


def timed(label: str, folder: Path, *arguments: object) -> None:
    before = {file: file.stat().st_mtime_ns for file in folder.glob("modules/*.pdf")}
    run = subprocess.Popen(
        [*COMMAND, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, used = os.wait4(run.pid, 0)
    assert status == 0
    drawn = sum(
        file.stat().st_mtime_ns != before.get(file) for file in folder.glob("modules/*.pdf")
    )
    seconds = used.ru_utime + used.ru_stime
    print(
        f"  {label}: {seconds:.1f} s, {used.ru_maxrss / 1024:.0f} MB, {drawn} PDFs drawn",
        flush=True,
    )


def main(root: str, *sizes: str) -> None:
    for modules in map(int, sizes or (1000, 10_000)):
        folder, limits = Path(root) / f"job-{modules}", Path(root) / "limits.yaml"
        if not folder.exists():
            drawn_job(folder, modules)
        print(f"{modules} modules")
        limits.write_text("{}")
        timed("first reports", folder, "report", folder, "--limits", limits)
        timed("the same limits", folder, "report", folder)
        limits.write_text("rules: [{finding: cracked, mode: C, max_cells: 13, class: critical}]")
        timed("another limit", folder, "report", folder, "--limits", limits)
        signed = "--by", "A", "--reason", "B"
        timed(
            "a correction",
            folder,
            "correct",
            folder,
            "m77",
            "--cell",
            "1,1",
            "--finding",
            "dark",
            *signed,
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
