"""Instruments whose files are known by their names or marks, and need more than their layout."""

import re
from pathlib import Path
from statistics import fmean

from pvtriage.iv.readers.facts import Facts
from pvtriage.iv.readers.options import UnreadableError
from pvtriage.iv.readers.sheets import Sheet

_STAMP = r"\d{6}(?:_\d\d){3}"
_SWINGER_CURVE = re.compile(rf"iv_swinger2?_({_STAMP})")
_SWINGER_OTHER = re.compile(rf"((unfiltered_)?adc_pairs|run_info|sys_info|log)_{_STAMP}")
_NUMBER = r"(-?\d+(?:\.\d+)?)"


def is_companion(path: Path) -> bool:
    """Whether it is one of the files that IV Swinger 2 keeps beside a curve."""
    return bool(_SWINGER_OTHER.fullmatch(path.stem))


def refuse_raw_data(path: Path, sheet: Sheet | None = None) -> None:
    """Raise for the uncalibrated readings of an instrument, which could pass for a curve."""
    start = [row.text for row in sheet.head[:3]] if sheet else []
    if path.suffix.lower() == ".mfr" or "[Cell Inputs]" in start:
        raise UnreadableError(
            "a Sinton .mfr file holds raw flashes, not a curve. Export the I-V curve as text from "
            "Sinton's software."
        )
    if is_companion(path) or any(re.match(r"CH0 \(voltage\)\W+CH1 ", line) for line in start):
        raise UnreadableError("not IV Swinger's curve, which is in the iv_swinger2 file beside it.")


def facts_beside(path: Path) -> Facts:
    """What IV Swinger 2 noted of its sensors, in the run's own file."""
    stamp = _SWINGER_CURVE.fullmatch(path.stem)
    notes = stamp and path.with_name(f"run_info_{stamp[1]}.txt")
    if not notes or not notes.is_file():
        return {}
    with notes.open(encoding="utf-8", errors="replace") as file:
        text = file.read(1 << 16)
    facts: Facts = {}
    if light := re.search(rf"Irradiance: {_NUMBER}", text):
        facts["irradiance"] = float(light[1])
    readings = map(float, re.findall(rf"Temperature at sensor #\d+ is {_NUMBER}", text))
    if heat := [each for each in readings if -70 < each != 85]:  # a DS18B20 fails as −127 or 85
        facts["temperature"] = fmean(heat)
    return facts


def has_ht_samples(sheet: Sheet) -> bool:
    """HT's tracers put all curves on one sheet. The others are summaries, however they look."""
    return any(row.cell(0).lower() == "vopc" and len(row.cells) > 10 for row in sheet.head[:50])
