"""A plant of like strings, some faulty, traced with sensors that are wrong for all of them."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from pvlib import pvsystem

from pvtriage.iv.curves import Curve
from pvtriage.iv.readers.cec import cec_table

MODULES = 26
SUBSTRINGS = 3 * MODULES
_POINTS = 100
_NOISE = 0.001  # of Isc
_MODEL = ["alpha_sc", "a_ref", "I_L_ref", "I_o_ref", "R_sh_ref", "R_s", "Adjust"]


class Fault(NamedTuple):
    substrings_lost: int = 0
    light_lost: float = 0.0


class Sensors(NamedTuple):
    """The sensors' errors: those of the irradiance as shares, and those of the temperature in K."""

    light_bias: float = 0.05
    heat_bias: float = 5.0
    light_scatter: float = 0.01
    heat_scatter: float = 1.0


FAULTS = {
    "sound": Fault(),
    "module missing": Fault(substrings_lost=3),
    "soiled by 7 %": Fault(light_lost=0.07),
    "diode shorted": Fault(substrings_lost=1),
}


class Plants:
    """pvlib models the modules, so that our ideal vouches for nothing."""

    def __init__(self) -> None:
        self._models = pvsystem.retrieve_sam("CECMod").T[_MODEL].to_numpy(float)
        self._rows = [
            row
            for row, entry in enumerate(cec_table())
            if entry.crystalline and entry.listed_cells in (60, 72, 120, 144)
        ]

    def draw(self, faults: list[Fault], sensors: Sensors, rng: Generator) -> list[Curve]:
        """A string for each of `faults`. Each bias has a sign of its own for the whole plant."""
        row, count = int(rng.choice(self._rows)), len(faults)
        light, heat = rng.uniform(700, 1000, count), rng.uniform(35, 60, count)
        signs = rng.choice([-1, 1], 2)
        read_light = light * rng.normal(
            1 + signs[0] * sensors.light_bias, sensors.light_scatter, count
        )
        read_heat = heat + rng.normal(signs[1] * sensors.heat_bias, sensors.heat_scatter, count)

        bypassed, soiling = np.array(faults).T
        diode = pvsystem.calcparams_cec(light * (1 - soiling), heat, *self._models[row])
        voltage = np.linspace(0, pvsystem.v_from_i(0, *diode), _POINTS)
        current = rng.normal(pvsystem.i_from_v(voltage, *diode), _NOISE * diode[0])
        voltage *= MODULES * (1 - bypassed / SUBSTRINGS)
        sheet = cec_table()[row].datasheet()
        return [
            Curve(f"string-{n + 1}", *measured, sheet, modules_in_string=MODULES)
            for n, measured in enumerate(
                zip(voltage.T, current.T, read_light, read_heat, strict=True)
            )
        ]
