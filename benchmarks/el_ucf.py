"""How near the power lost comes to the flasher's, and what `el compare` finds, on the UCF series.

    python -m benchmarks.el_ucf DATA

Each module's error is with the one fitted constant taken from the other two. A module's measured
loss, in ucf_losses.csv, is against its own best flash, at −0.4 %/K. `pvtriage data fetch ucf-el`
brings the photographs.
"""

import json
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from pvtriage.el.changes.differences import find_changes
from pvtriage.el.changes.matching import match
from pvtriage.el.judge.power import LIKELY, losses_pct, power_lost
from pvtriage.el.judge.verdict import judge
from pvtriage.el.measure.inspection import Inspection
from pvtriage.el.photograph import read_photograph
from pvtriage.settings.inspection import Limits
from pvtriage.triage.measure import Setup

SETUP = Setup()
CONSTANTS = np.arange(0.6, 1.21, 0.01)
REPEATS = [
    ("410_0PA-NO-INITIATION", "410_0PA"),
    ("691_0PA-NO-INITIATE", "691_200PA"),
    ("408_0PA-AFTER-INITIATE", "408_200PA"),
    ("408_200PA", "408_400PA"),
]
# Model-labelled, from the bare difference of each pair: the cells with a new crack, as row and
# column in hexadecimal. Other pairs of the same modules served in development.
NEWLY_CRACKED = {
    ("404_1000PA", "404_1600PA"): "11 19 22 26 28 2a 39 42 46 51 53 54 57 59 6a",
    ("408_400PA", "408_1000PA"): "22 24 33 35 37 42 43 44 46 48 53 55 59",
    ("691_800PA", "691_2200PA"): "11 33 39 48 49 6a",
}


@cache
def inspected(path: Path) -> Inspection:
    photograph = read_photograph(path)
    return SETUP.inspected(photograph, SETUP.grids_in(photograph.light, path))


def power(folder: Path) -> dict[str, object]:
    pairs = pd.read_csv(Path(__file__).with_name("ucf_losses.csv"))
    measured = pairs.power_lost_pct.to_numpy()
    modules = [judge(inspected(folder / name).measures, Limits()).cells for name in pairs.photo]
    trials = [LIKELY._replace(cut_off=constant) for constant in CONSTANTS]
    errors = np.transpose([losses_pct(cells, trials) for cells in modules])
    errors -= measured
    left_out = {}
    for serial in pairs.serial.unique():
        own = (pairs.serial == serial).to_numpy()
        fitted = np.square(errors[:, ~own]).sum(1).argmin()
        left_out[f"{serial} ({own.sum()})"] = round(np.abs(errors[fitted, own]).mean(), 2)
    _, low, high = np.transpose([power_lost(cells) for cells in modules])
    return {
        "mean_error_with_the_module_left_out": left_out,
        "constant_from_all": round(CONSTANTS[np.square(errors).sum(1).argmin()], 2),
        "within_the_range": f"{((low <= measured) & (measured <= high)).sum()} of {len(pairs)}",
    }


def changed(folder: Path, *names: str) -> set[str]:
    before, after = (inspected(min(folder.glob(f"*{name}_s_*"))) for name in names)
    matched = match(before, after)
    assert matched is not None
    cells = find_changes(before, after, matched, Limits()).cells
    return {f"{cell.row:x}{cell.column:x}" for cell in cells if cell.changes}


def main(data: str) -> None:
    folder = Path(data) / "el-modules" / "ucf"
    found = [(changed(folder, *pair), set(cells.split())) for pair, cells in NEWLY_CRACKED.items()]
    figures = {
        **power(folder),
        "changed_in_repeats": [len(changed(folder, *pair)) for pair in REPEATS],
        "newly_cracked": sum(len(known) for _, known in found),
        "found": sum(len(given & known) for given, known in found),
        "found_besides": sum(len(given - known) for given, known in found),
    }
    print(json.dumps(figures, indent=2))


if __name__ == "__main__":
    main(*sys.argv[1:])
