"""Simulate this plant: `python examples/plant/draw.py`. It has 12 strings of 26 modules.

One string lacks a module and one is soiled by 7 %. Both sensors are off, for all strings alike.
"""

from pathlib import Path

import numpy as np

from pvtriage.datasets.iv.simulation.plant import FAULTS, Plants, Sensors

HERE, STRINGS_AN_INVERTER = Path(__file__).parent, 6
STATES = {2: "module missing", 10: "soiled by 7 %"}

faults = [FAULTS[STATES.get(number, "sound")] for number in range(2 * STRINGS_AN_INVERTER)]
curves = Plants().draw(faults, Sensors(0.02, 2, 0.005, 0.5), np.random.default_rng(3))
for number, curve in enumerate(curves):
    inverter = number // STRINGS_AN_INVERTER
    path = HERE / f"inverter-{inverter + 1}" / f"string-{number + 1:02}.csv"
    path.parent.mkdir(exist_ok=True)
    notes = (
        f"Source,simulated\nIrradiance (W/m2),{curve.irradiance:.0f}\n"
        f"Cell temperature (C),{curve.temperature:.1f}\n\nVoltage (V),Current (A)"
    )
    points = np.column_stack([curve.voltage, curve.current])
    np.savetxt(path, points, ["%.1f", "%.3f"], ",", header=notes, comments="")
print(curves[0].datasheet.name)
