"""IV Swinger 2: a folder for each run, with the curve, its sensors' readings and much else."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from statistics import fmean

from pvtriage.decoding import read_text
from pvtriage.iv.readers.facts import Facts
from pvtriage.iv.readers.options import UnreadableError
from pvtriage.iv.readers.sheets import Sheet
from pvtriage.iv.readers.sweeps import Sweep
from pvtriage.iv.readers.tables.columns import sweeps_in_columns

_STAMP = r"\d{6}(?:_\d\d){3}"
_CURVE = re.compile(rf"iv_swinger2?_({_STAMP})")
# Raw counts, logs, the modules' datasheets and the curve that they predict.
_OTHER = re.compile(rf"(\w*adc_pairs|run_info|sys_info|log)_{_STAMP}|\w*(PV_model|pv_spec)\w*")
_NUMBER = r"(-?\d+(?:\.\d+)?)"


def is_companion(path: Path) -> bool:
    in_a_run = re.fullmatch(_STAMP, path.parent.name) and not _CURVE.match(path.stem)
    beside_its_curve = in_a_run and any(path.parent.glob("iv_swinger*_[0-9][0-9].csv"))
    return bool(_OTHER.fullmatch(path.stem) or beside_its_curve)


def recognises(sheet: Sheet) -> bool:
    raw = any(row.cell(0) == "CH0 (voltage)" for row in sheet.head[:3])
    return raw or bool(_CURVE.fullmatch(sheet.path.stem) or _OTHER.fullmatch(sheet.path.stem))


def read(sheet: Sheet) -> Iterator[Sweep]:
    if not (stamp := _CURVE.fullmatch(sheet.path.stem)):
        raise UnreadableError("not IV Swinger's measured curve, which is its iv_swinger2 file.")
    notes = sheet.path.with_name(f"run_info_{stamp[1]}.txt")
    text = read_text(notes) if notes.is_file() else ""
    light = re.findall(rf"(?m)^Irradiance: {_NUMBER}", text)[:1]
    heat = re.findall(rf"Temperature at sensor #\d+ is {_NUMBER}", text)
    readings = {
        "irradiance": [each for each in map(float, light) if 0 < each < 9999],
        # A DS18B20 fails as −127, 0 or 85.
        "temperature": [
            each for each in map(float, heat) if -70 < each < 130 and each not in (0, 85)
        ],
    }
    facts: Facts = {name: fmean(values) for name, values in readings.items() if values}
    with suppress(ValueError):
        facts["time"] = datetime.strptime(stamp[1], "%y%m%d_%H_%M_%S")
    return (replace(sweep, facts=facts | sweep.facts) for sweep in sweeps_in_columns(sheet))
