"""Sinton's flash testers: their .mfr files hold raw readings, which could pass for a curve."""

from collections.abc import Iterator

from pvtriage.iv.readers.options import UnreadableError
from pvtriage.iv.readers.sheets import Sheet
from pvtriage.iv.readers.sweeps import Sweep


def recognises(sheet: Sheet) -> bool:
    start = [row.text for row in sheet.head[:3]]
    return sheet.path.suffix.lower() == ".mfr" or "[Cell Inputs]" in start


def read(sheet: Sheet) -> Iterator[Sweep]:
    way_out = "Export the I-V curve as text from Sinton's software."
    raise UnreadableError(f"a Sinton .mfr file holds raw flashes, not a curve. {way_out}")
