"""The California Energy Commission's table of modules, as pvlib ships it."""

import csv
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from pvtriage.errors import PvtriageError
from pvtriage.iv.curves import Datasheet

_SILICON_CELL_VOLTS = (0.5, 0.76)  # Voc of a crystalline cell, from the poorest to the best
_USUAL_CELL_VOLTS = 0.635
_USUAL_CELL_COUNTS = (36, 48, 54, 60, 66, 72, 96)


class Entry(NamedTuple):
    name: str
    crystalline: bool
    listed_cells: int
    isc: float
    voc: float
    imp: float
    vmp: float
    alpha: float  # A/K
    beta: float  # V/K

    def datasheet(self) -> Datasheet:
        return Datasheet(
            name=self.name,
            isc=self.isc,
            voc=self.voc,
            imp=self.imp,
            vmp=self.vmp,
            cells=cells_in_series(self.listed_cells, self.voc)
            if self.crystalline
            else self.listed_cells,
            alpha_pct=round(100 * self.alpha / self.isc, 4),
            beta_pct=round(100 * self.beta / self.voc, 4),
        )


@cache
def cec_table() -> tuple[Entry, ...]:
    # Found without importing pvlib, which would add a second to every command.
    package = find_spec("pvlib")
    folder = Path(package.origin).parent if package and package.origin else Path("pvlib")
    tables = sorted(folder.glob("data/sam-library-cec-modules-*.csv"))
    if not tables:
        raise PvtriageError("pvlib's table of CEC modules is missing. Install pvlib again.")
    with tables[-1].open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))[2:]  # after two more lines of header
    numbers = ("I_sc_ref", "V_oc_ref", "I_mp_ref", "V_mp_ref", "alpha_sc", "beta_oc")
    return tuple(
        Entry(
            row["Name"],
            row["Technology"].endswith("c-Si"),
            int(row["N_s"]),
            *(float(row[column]) for column in numbers),
        )
        for row in rows
    )


def cells_in_series(listed: int, voc: float) -> int:
    """Of a crystalline module whose count may include the parallel strings of cut cells."""
    low, high = _SILICON_CELL_VOLTS
    if low <= voc / listed <= high:
        return listed
    estimate = max(1, round(voc / _USUAL_CELL_VOLTS))
    divided = [listed // strings for strings in range(2, 7) if listed % strings == 0]
    for counts in (divided, _USUAL_CELL_COUNTS):
        if fitting := [count for count in counts if 0.58 <= voc / count <= 0.72]:
            return min(fitting, key=lambda count: abs(count - estimate))
    return estimate
