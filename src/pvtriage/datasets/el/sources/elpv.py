"""ELPV (Buerhop-Lutz, Deitsch et al.): 2,624 cells with an expert's grade, and no masks."""

from bisect import bisect_right
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from pvtriage.datasets.el.cells import Cell
from pvtriage.datasets.el.preprocessing.capture import Capture
from pvtriage.datasets.el.sources.source import Context, Shots
from pvtriage.el.images import read_image
from pvtriage.errors import PvtriageError

# ELPV names no modules, but lists its cells in module order. These first cells were inferred by
# a model from wafer type and appearance, and give the documented 44 modules.
_FIRST_CELLS = (
    *range(1, 1562, 60),
    *(1615, 1675, 1735, 1795),
    *range(1845, 2146, 60),
    *(2217, 2277, 2337, 2397, 2445, 2505, 2565),
)
_IMAGED_AGAIN = {39: 30}  # cells 2277 to 2336 show the same wafers as 1735 to 1794
_CAPTURE = Capture(ribbons="horizontal")


def graded_cells() -> Iterator[tuple[Path, str, float, str]]:
    """Each cell's file, module, grade and kind of wafer."""
    package = find_spec("elpv_dataset")
    if package is None or package.origin is None:
        raise PvtriageError("ELPV is not installed. Run `pip install elpv-dataset`.")
    folder = Path(package.origin).with_name("data")
    for line in (folder / "labels.csv").read_text().splitlines():
        name, grade, wafer = line.split()
        path = folder / name
        number = bisect_right(_FIRST_CELLS, int(path.stem.removeprefix("cell")))
        yield path, f"elpv-{_IMAGED_AGAIN.get(number, number):02}", float(grade), wafer


def read(context: Context) -> Shots:
    for path, module, grade, wafer in graded_cells():
        cell = Cell(
            id=f"elpv_{path.stem}",
            source="elpv",
            module=module,
            split=context.split_of(module),
            image=read_image(path),
            grade=grade,
            tags=frozenset([wafer]),
        )
        yield cell, _CAPTURE
