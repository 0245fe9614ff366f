"""The published measured curves, each set halved into development and test.

Even blocks, days and serial numbers are development. Neighbouring sweeps are near twins, so no
split cuts between them at random.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import siegelslopes

from pvtriage.datasets.iv.shapes import shape_of
from pvtriage.errors import InputError
from pvtriage.iv.curves import Curve, Datasheet
from pvtriage.iv.physics.diode import current_at
from pvtriage.iv.physics.ideal import STC_IRRADIANCE, STC_TEMPERATURE, ideal_curves
from pvtriage.iv.readers.curve_files import read_curves
from pvtriage.iv.readers.datasheets import THESIS_MODULES
from pvtriage.settings.diagnosis import Partition

_BLOCK = 100  # curves of the Sandia file, which has no dates
_FULL_SUN = (900, 1100)  # W/m²
SANDIA_MODULE = Datasheet(
    name="Mitsubishi PV-UE125MF5N",
    voc=21.8,
    isc=7.9,
    vmp=17.3,
    imp=7.23,
    cells=36,
    alpha_pct=100 * 0.0054 / 7.9,
    beta_pct=100 * -0.0774 / 21.8,
)
UCF_MODULES = {"2617127550699": Datasheet(voc=40.08, isc=9.82, vmp=32.16, imp=9.34, cells=60)}


def read_sandia(folder: Path, partition: Partition | None = None) -> list[Curve]:
    """Outdoor sweeps of one sound module; all of them without a `partition`."""
    curves = read_curves(_fetched(folder / "sandia" / "PVsyst_demo.csv"))
    return [
        replace(curve, datasheet=SANDIA_MODULE)
        for row, curve in enumerate(curves)
        if partition in (None, _partition(row // _BLOCK))
    ]


def read_sunsvoc(folder: Path, partition: Partition) -> tuple[list[Curve], np.ndarray]:
    """The outdoor sweeps whose shape can be told, and that shape by `shape_of`."""
    curves = _by_label(read_curves(_fetched(folder / "sunsvoc" / "df_wbw.csv")))
    half = (curve for time, curve in curves.items() if _partition(int(time[8:10])) == partition)
    labelled = [(curve, shape) for curve in half if (shape := shape_of(curve))]
    return [curve for curve, _ in labelled], np.array([shape for _, shape in labelled])


def sunsvoc_module(folder: Path) -> Datasheet:
    """SunsVoc has no datasheet. This one is from the set's own key points in full sun.

    Each is a robust line against the temperature, through the development half.
    """
    table = pd.read_csv(_fetched(folder / "sunsvoc" / "df_wbw.csv"), usecols=lambda c: c != "ivdf")
    development = pd.to_datetime(table["tmst"]).dt.day.map(_partition) == "development"
    table = table[development & table["poa"].between(*_FULL_SUN)].dropna(subset=["modt", "pmp"])
    for name in ("isc", "pmp"):
        table[name] /= table["poa"] / STC_IRRADIANCE
    warming = table["modt"] - STC_TEMPERATURE
    lines = {name: siegelslopes(table[name], warming) for name in ("isc", "voc", "vmp", "pmp")}
    isc, voc, vmp, pmp = (line.intercept for line in lines.values())
    alpha, beta, _, gamma = (100 * line.slope / line.intercept for line in lines.values())
    coefficients = {"alpha_pct": alpha, "beta_pct": beta, "gamma_pct": gamma}
    return Datasheet(isc=isc, voc=voc, vmp=vmp, imp=pmp / vmp, cells=60, **coefficients)


def has_ucf(folder: Path) -> bool:
    """No download gives these curves, so whoever lacks a copy goes without."""
    return (folder / "ucf" / "curves_1sun.csv").is_file()


def read_ucf(folder: Path, partition: Partition) -> tuple[list[Curve], pd.DataFrame]:
    """Flasher sweeps of modules cracked under load, and their rows of the set's index."""
    curves = _by_label(read_curves(_fetched(folder / "ucf" / "curves_1sun.csv")))
    index = pd.read_csv(_fetched(folder / "ucf" / "index.csv"), dtype={"serial": str, "curve": str})
    index = index[index["serial"].map(int).map(_partition) == partition].reset_index(drop=True)
    rows = zip(index["curve"], index["serial"], strict=True)
    return [replace(curves[label], serial=serial) for label, serial in rows], index


def worked_case() -> Curve:
    """The thesis's module with a bypassed substring. Only its key points are published."""
    points = Datasheet(isc=9.30802, voc=30.1039, imp=8.72511, vmp=23.5284, cells=48)
    voltage = np.linspace(0, points.voc, 100)
    current = current_at(voltage, ideal_curves([points]).diode)
    module = THESIS_MODULES[0]
    return Curve("worked case", voltage, current, datasheet=module, irradiance=1000, temperature=25)


def _partition(number: int) -> Partition:
    return "test" if number % 2 else "development"


def _by_label(curves: list[Curve]) -> dict[str, Curve]:
    return {curve.id.partition("#")[2]: curve for curve in curves}


def _fetched(path: Path) -> Path:
    if not path.is_file():
        raise InputError(path, f"not found. Run `pvtriage data fetch {path.parent.name}` first.")
    return path
