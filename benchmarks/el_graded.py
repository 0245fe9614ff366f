"""How many of ELPV's cells get a finding from `el inspect`, by their expert's grade.

    python -m benchmarks.el_graded [test|others]

Each cell is inspected alone. The default limits were set on the modules other than the test's.
"""

import json
import sys
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

import pvtriage
from pvtriage.datasets.el.sources.elpv import graded_cells
from pvtriage.provenance import split_of


def blamed_cells(test: bool) -> Iterator[tuple[float, str, bool]]:
    for path, module, grade, wafer in graded_cells():
        if grade in (0, 1) and (split_of(module, 0.15, 0.2) == "test") == test:
            yield grade, wafer, any(cell["findings"] for cell in pvtriage.inspect(path)["cells"])


def main(part: str = "test") -> None:
    groups = defaultdict(list)
    for grade, wafer, blamed in blamed_cells(part == "test"):
        for group in (f"grade {grade:.0f}", f"grade {grade:.0f}, {wafer}"):
            groups[group].append(blamed)
    shares = {
        group: {"cells": len(cells), "with a finding": round(float(np.mean(cells)), 3)}
        for group, cells in sorted(groups.items())
    }
    print(json.dumps(shares, indent=1))


if __name__ == "__main__":
    main(*sys.argv[1:])
