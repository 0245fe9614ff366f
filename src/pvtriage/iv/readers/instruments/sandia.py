"""Sandia's outdoor sweeps, as pvlib has them: a row of figures, then voltages, then currents."""

from collections.abc import Iterator

import numpy as np

from pvtriage.iv.readers.facts import Facts
from pvtriage.iv.readers.sheets import Row, Sheet
from pvtriage.iv.readers.sweeps import FEWEST_IN_A_SWEEP, Sweep
from pvtriage.iv.readers.tables.rows import sweeps_in_rows

_FIGURES = 7  # Isc, Imp, Vmp, Voc, irradiance, cell temperature and effective irradiance


def recognises(sheet: Sheet) -> bool:
    rows = [row.cells for row in sheet.head[:12] if row.cells]
    return any(
        len(figures) == _FIGURES
        and len(voltages) == len(currents) >= FEWEST_IN_A_SWEEP
        and sheet.notation.array(figures + voltages) is not None
        for figures, voltages, currents in zip(rows, rows[1:], rows[2:], strict=False)
    )


def read(sheet: Sheet) -> Iterator[Sweep]:
    def stated(notes: list[Row]) -> Facts:
        values = sheet.notation.array(notes[-1].cells)
        if values is None or values.size != _FIGURES:
            return {}
        irradiance, temperature, effective = np.nan_to_num(values[4:]).tolist()
        readings = {"irradiance": effective or irradiance, "temperature": temperature}
        return {name: value for name, value in readings.items() if value}

    return sweeps_in_rows(sheet, stated)
