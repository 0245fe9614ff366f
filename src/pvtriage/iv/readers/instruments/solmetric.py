"""Solmetric's PVA: the sensor's readings and the model's inputs, above VOLTS, AMPS and WATTS.

The conditions "used in model" may be computed from Isc and Voc, wholly or in part (SmartTemp), so
they count as derived. They stand in only where the SolSensor has no reading.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from pvtriage.iv.readers.sheets import Sheet
from pvtriage.iv.readers.sweeps import Sweep
from pvtriage.iv.readers.tables.columns import sweeps_in_columns

_NOTES = 100  # rows
_SOURCES = re.compile(r"(?i)SolSensor|Thermocouple|Method|Smart ?Temp|From I-?V|PVA ")


def recognises(sheet: Sheet) -> bool:
    return any("used in model" in row.cell(0) for row in sheet.head[:_NOTES])


def read(sheet: Sheet) -> Iterator[Sweep]:
    # The PVA's own export always names its software and sensor. A file that has no such line
    # was put together by someone else, who states these conditions as any table does.
    exported = any(_SOURCES.search(row.text) for row in sheet.head[:_NOTES])
    for sweep in sweeps_in_columns(sheet):
        stated = {name.removeprefix("derived "): value for name, value in sweep.facts.items()}
        yield sweep if exported else replace(sweep, facts=stated | sweep.facts)
