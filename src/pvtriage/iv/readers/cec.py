"""The California Energy Commission's table of modules: pvlib's copy, or a newer one."""

import re
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from pvtriage.errors import InputError, PvtriageError
from pvtriage.iv.curves import Datasheet
from pvtriage.iv.physics.ideal import USUAL_BIFACIALITY
from pvtriage.iv.readers.options import ReadOptions
from pvtriage.iv.readers.sheets import Row, Sheet, sheets_of

_SILICON_CELL_VOLTS = (0.5, 0.76)  # Voc of a crystalline cell, from the poorest to the best
_USUAL_CELL_VOLTS = 0.635
_USUAL_CELL_COUNTS = (36, 48, 54, 60, 66, 72, 96)
# As SAM's library names them, then as the Commission's own list does.
_NUMBERS = {
    "listed_cells": "n_s",
    "isc": "i_sc_ref|nameplate isc",
    "voc": "v_oc_ref|nameplate voc",
    "imp": "i_mp_ref|nameplate ipmax",
    "vmp": "v_mp_ref|nameplate vpmax",
    "alpha_pct": "alpha_sc|αisc",
    "beta_pct": "beta_oc|βvoc",
    "gamma_pct": "gamma_r|gamma_pmp|γpmax",
}
_TEXTS = {
    "name": "name|model number",
    "maker": "manufacturer",
    "technology": "technology",
    "bifacial": "bifacial",
}


class Entry(NamedTuple):
    name: str
    crystalline: bool
    listed_cells: int
    isc: float
    voc: float
    imp: float
    vmp: float
    alpha_pct: float
    beta_pct: float
    gamma_pct: float
    bifacial: bool | None

    def datasheet(self) -> Datasheet:
        listed = self.listed_cells
        cells = cells_in_series(listed, self.voc) if self.crystalline else listed
        return Datasheet(
            name=self.name,
            isc=self.isc,
            voc=self.voc,
            imp=self.imp,
            vmp=self.vmp,
            cells=cells,
            alpha_pct=round(self.alpha_pct, 4),
            beta_pct=round(self.beta_pct, 4),
            gamma_pct=round(self.gamma_pct, 4),
            bifaciality=None if self.bifacial is None else USUAL_BIFACIALITY * self.bifacial,
            half_cut=listed == 2 * cells,
            thin_film=not self.crystalline,
        )


@cache
def cec_table(path: Path | None = None) -> tuple[Entry, ...]:
    """The modules in `path`, or else in pvlib's copy. Rows that lack a number are left out."""
    path = path or _bundled()
    entries = tuple(entry for sheet in sheets_of(path, ReadOptions()) for entry in _entries(sheet))
    if not entries:
        way_out = "Give SAM's \"CEC Modules.csv\", or the Commission's full list of PV modules."
        raise InputError(path, f"holds no table of modules. {way_out}")
    return entries


def _bundled() -> Path:
    # Found without importing pvlib, which would add a second to every command.
    package = find_spec("pvlib")
    folder = Path(package.origin).parent if package and package.origin else Path("pvlib")
    tables = sorted(folder.glob("data/sam-library-cec-modules-*.csv"))
    if not tables:
        raise PvtriageError("pvlib's table of CEC modules is missing. Install pvlib again.")
    return tables[-1]


def _entries(sheet: Sheet) -> Iterator[Entry]:
    header = next((row for row in sheet.head[:50] if _columns(row).keys() >= _NUMBERS.keys()), None)
    if header is None:
        return
    columns = _columns(header)
    per_kelvin = header.cell(columns["alpha_pct"]).lower() == "alpha_sc"  # in A/K and V/K
    for row in sheet.rows:
        numbers = sheet.notation.array([row.cell(columns[name]) for name in _NUMBERS])
        if numbers is None:
            continue
        cells, isc, voc, imp, vmp, alpha, beta, gamma = numbers.tolist()
        if not (cells >= 1 and 0 < imp < isc and 0 < vmp < voc and abs(alpha + beta + gamma) >= 0):
            continue
        if per_kelvin:
            alpha, beta = 100 * alpha / isc, 100 * beta / voc
        name, maker, technology, sides = (
            row.cell(columns[key]) if key in columns else "" for key in _TEXTS
        )
        yield Entry(
            name if name.startswith(maker) else f"{maker} {name}",
            not re.search("(?i)thin|cdte|cig?s|a-si", technology),
            int(cells), isc, voc, imp, vmp, alpha, beta, gamma,
            {"0": False, "1": True}.get(sides),
        )  # fmt: skip


def _columns(header: Row) -> dict[str, int]:
    return {
        field: column
        for field, names in (_NUMBERS | _TEXTS).items()
        for column, cell in enumerate(header.cells)
        if re.fullmatch(names, cell.lower())
    }


def cells_in_series(listed: int, voc: float) -> int:
    """A crystalline module's cells in series. The listed number may count cut cells in parallel."""
    low, high = _SILICON_CELL_VOLTS
    if low <= voc / listed <= high:
        return listed
    estimate = max(1, round(voc / _USUAL_CELL_VOLTS))
    divided = [listed // strings for strings in range(2, 7) if listed % strings == 0]
    for counts in (divided, _USUAL_CELL_COUNTS):
        if fitting := [count for count in counts if 0.58 <= voc / count <= high]:
            return min(fitting, key=lambda count: abs(count - estimate))
    return estimate
