"""A reader for each instrument whose files need more than the reader of ordinary tables.

Every module here is found by itself. It has `recognises(sheet) -> bool` and
`read(sheet) -> Iterator[Sweep]`. If the instrument keeps other files beside its curves, it also
has `is_companion(path) -> bool`, and a search of a folder passes them over.
"""

import pkgutil
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from pvtriage.iv.readers.sheets import Sheet
from pvtriage.iv.readers.sweeps import Sweep
from pvtriage.iv.readers.tables import sweeps_in_table

_READERS = [import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__)]


def sweeps_of_sheet(sheet: Sheet) -> Iterator[Sweep]:
    read = next((each.read for each in _READERS if each.recognises(sheet)), sweeps_in_table)
    yield from read(sheet)


def is_companion(path: Path) -> bool:
    return any(each.is_companion(path) for each in _READERS if hasattr(each, "is_companion"))
