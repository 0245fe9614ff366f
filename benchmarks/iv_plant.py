"""The command on a large simulated plant: `python benchmarks/iv_plant.py FOLDER [STRINGS]`.

Writes the tracer's files to FOLDER/curves and the reports to FOLDER/reports, for a tenth of the
strings and then for all. Exits with 1 if the time grows faster than the plant.
"""

import resource
import subprocess
import sys
from pathlib import Path

import numpy as np

from pvtriage.datasets.iv.simulation.plant import FAULTS, MODULES, Plants, Sensors

STRINGS_A_BOX, BOXES_AN_INVERTER = 20, 10


def write_plant(folder: Path, count: int) -> str:
    """Return the module's name."""
    rng, faults = np.random.default_rng(0), list(FAULTS.values())
    drawn = rng.choice(len(faults), count, p=[0.97, 0.01, 0.01, 0.01])
    curves = Plants().draw([faults[kind] for kind in drawn], Sensors(0.02, 1), rng)
    for number, curve in enumerate(curves):
        inverter, box = divmod(number // STRINGS_A_BOX, BOXES_AN_INVERTER)
        path = folder / f"inverter-{inverter + 1}" / f"box-{box + 1}" / f"{curve.id}.csv"
        path.parent.mkdir(parents=True, exist_ok=True)
        notes = f"Irradiance,{curve.irradiance:.0f}\nTemperature,{curve.temperature:.1f}\nV,I"
        np.savetxt(
            path, np.c_[curve.voltage, curve.current], "%.3f", ",", header=notes, comments=""
        )
    return curves[0].datasheet.name


def main(folder: str, strings: str = "20000") -> None:
    curves, reports, seconds = Path(folder) / "curves", Path(folder) / "reports", []
    for count in (int(strings) // 10, int(strings)):
        call = ["pvtriage", "iv", "diagnose", curves, "--module", write_plant(curves, count)]
        call += ["--modules-in-string", str(MODULES), "--peers", "--out", reports, "--json"]
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        subprocess.run([*call, "--max-pdfs", "0"], check=True, capture_output=True)
        used = resource.getrusage(resource.RUSAGE_CHILDREN)
        seconds.append(used.ru_utime - before)
        page = (reports / "report.html").stat().st_size
        print(
            f"{count} strings: {seconds[-1]:.0f} s of CPU, {used.ru_maxrss / 1e6:.2f} GB, "
            f"a page of {page / 1e6:.1f} MB"
        )
    print(f"time for ten times the strings: {seconds[1] / seconds[0]:.1f} (at most 11)")
    sys.exit(seconds[1] > 11 * seconds[0])


if __name__ == "__main__":
    main(*sys.argv[1:])
