"""Every command and Python function against the last release, on one input and on a batch.

    pvtriage data fetch all
    python -m benchmarks.speed [WORD...] [--data DIR] [--turns N]

Each job is a whole process, its start included. The release is taken from git, and the two run in
turns; the table has the medians. Only jobs with every WORD in their name are run.
"""

import compileall
import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np

from pvtriage.evaluation.markdown import table

RELEASE, ROOT = "f9e2833", Path(__file__).parents[1]
PHOTOGRAPHS, PAIRS, CELLS, SWEEPS = 16, 4, 200, 3585
_HEADER = ["", "inputs in the batch", "one input", "the batch", "each further input"]
_HEADER += ["peak MB (release 0.2)"]
_SANDIA_MODULE = "{voc: 21.8, isc: 7.9, vmp: 17.3, imp: 7.23, cells: 36}"
_COMMAND = ["-c", "from pvtriage.cli.main import main; main()"]
_CALLS = {  # `files` are the arguments; for curves, the last is the datasheet
    "inspect": "list(map(pvtriage.inspect, files))",
    "compare": "list(map(pvtriage.compare, files[::2], files[1::2]))",
    "segment": "list(map(pvtriage.segment, files))",
    "diagnose": "list(map(pvtriage.describe, pvtriage.diagnose("
    "pvtriage.load_curves(files[0], module=files[1]))))",
}
# It runs in a process of its own, since a child starts with its parent's peak memory.
_PEER = """
import time, torch
from segmentation_models_pytorch import Unet
fastest = {"memory_format": torch.channels_last}
peer = Unet("resnet18", encoder_weights=None).eval().requires_grad_(False).to(**fastest)
image, seconds = torch.rand(1, 3, 512, 512).to(**fastest), []
for _ in range(20):
    started = time.perf_counter()
    peer(image)
    seconds.append(time.perf_counter() - started)
print(min(seconds))
"""


class Job(NamedTuple):
    name: str
    count: int  # of the inputs in the batch
    one: list[object]  # Python's arguments
    batch: list[object]


def jobs(data: Path, scratch: Path) -> Iterator[Job]:
    everything = sorted((data / "el-modules/ucf").rglob("*.jpg"))
    photographs = everything[:: len(everything) // PHOTOGRAPHS][:PHOTOGRAPHS]
    pairs = [each for each in everything if "550404" in each.name][: 2 * PAIRS]
    cells = sorted((data / "escdd/el_images_train").glob("*.png"))[:CELLS]
    for index, file in enumerate(pairs):
        (folder := scratch / ("before", "after")[index % 2]).mkdir(exist_ok=True)
        (folder / f"{index // 2}.jpg").symlink_to(file)
    (scratch / "module.yaml").write_text(_SANDIA_MODULE)
    curve = [ROOT / "examples/iv/roof-2.csv", ROOT / "examples/iv/module.yaml"]
    curves = [data / "iv/sandia/PVsyst_demo.csv", scratch / "module.yaml"]

    def command(name: str, count: int, one: Sequence[object], batch: Sequence[object]) -> Job:
        words = [*_COMMAND, *name.split(), *[scratch / "out"] * name.endswith("--out")]
        return Job(name, count, [*words, *one], [*words, *batch])

    def call(name: str, count: int, one: Sequence[object], batch: Sequence[object]) -> Job:
        words = ["-c", f"import sys, pvtriage; files = sys.argv[1:]; {_CALLS[name]}"]
        return Job(f"pvtriage.{name}", count, [*words, *one], [*words, *batch])

    for output in ("--out", "--json"):
        yield command(f"el inspect {output}", PHOTOGRAPHS, photographs[:1], photographs)
    yield call("inspect", PHOTOGRAPHS, photographs[:1], photographs)
    yield command("el compare --out", PAIRS, pairs[:2], [scratch / "before", scratch / "after"])
    yield call("compare", PAIRS, pairs[:2], pairs)
    yield command("el segment --out", CELLS, cells[:1], cells)
    yield call("segment", CELLS, cells[:1], cells)
    for output in ("--out", "--json"):
        one, batch = ([file, "--module", module] for file, module in (curve, curves))
        yield command(f"iv diagnose {output}", SWEEPS, one, batch)
    yield call("diagnose", SWEEPS, curve, curves)


def cost(source: Path, arguments: list[object], out: Path) -> tuple[float, float]:
    """Seconds, and the megabytes of the largest process, as Linux counts them."""
    command, quiet = [sys.executable, *map(str, arguments)], subprocess.DEVNULL
    started = time.perf_counter()
    run = subprocess.Popen(
        command, stdout=quiet, stderr=quiet, env=os.environ | {"PYTHONPATH": str(source)}
    )
    _, status, usage = os.wait4(run.pid, 0)
    seconds = time.perf_counter() - started
    if status:
        raise click.ClickException(f"With {source}, this failed: {' '.join(command[3:9])}")
    shutil.rmtree(out, ignore_errors=True)
    return seconds, usage.ru_maxrss / 1e3


def row(job: Job, sources: Sequence[Path], turns: int, out: Path) -> tuple[list[str], float]:
    """With our seconds for each further input."""
    costs = [
        [[cost(source, each, out) for source in sources] for each in (job.one, job.batch)]
        for _ in range(turns)
    ]
    (one, batch), (_, peak) = np.median(costs, axis=0).transpose(2, 0, 1)
    further = (batch - one) / (job.count - 1)
    timed = (f"{ours:.3g} s, {theirs / ours:.1f}×" for theirs, ours in (one, batch))
    milliseconds = float(f"{1000 * further[1]:.3g}")
    each = f"{milliseconds:g} ms, {further[0] / further[1]:.1f}×"
    memory = f"{peak[1]:.0f} ({peak[0]:.0f})"
    return [f"`{job.name}`", f"{job.count:,}", *timed, each, memory], further[1]


@click.command(help=__doc__)
@click.argument("words", nargs=-1)
@click.option("--data", default="data/external", type=Path)
@click.option("--turns", default=3)
def main(words: tuple[str, ...], data: Path, turns: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch, rows, further = Path(name), [], {}
        archive = subprocess.check_output(["git", "archive", RELEASE, "src"], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as release:
            release.extractall(scratch, filter="data")
        sources = scratch / "src", ROOT / "src"
        for source in sources:
            compileall.compile_dir(source, quiet=1)
        for job in jobs(data.absolute(), scratch):
            if all(word in job.name for word in words):
                cells, further[job.name] = row(job, sources, turns, scratch / "out")
                rows.append(cells)
                print(*cells, sep=" | ", file=sys.stderr)
    print(table(_HEADER, rows))
    if ours := further.get("el segment --out"):
        peer = float(subprocess.check_output([sys.executable, "-c", _PEER]))
        print(f"`el segment` is {peer / ours:.1f} times as fast as smp's ResNet-18 U-Net at best.")


if __name__ == "__main__":
    main()
