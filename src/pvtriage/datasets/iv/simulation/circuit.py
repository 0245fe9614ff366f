"""A module as a circuit: cells in series, in substrings that each have a bypass diode."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pvtriage.iv.physics.diode import Diode, voltage_at

BYPASS_VOLTS = 0.4  # a conducting Schottky diode


class Substring(NamedTuple):
    cells: int  # those that work; none if the bypass diode is shorted
    shaded: int = 0  # how many of them get less light
    light: float = 1.0  # the share that those get


@dataclass(frozen=True)
class Circuit:
    cell: Diode  # in full light
    substrings: tuple[Substring, ...]
    leak: float = 0.0  # S, added across every cell
    resistance: float = 0.0  # Ω, added in series with the module

    def cell_in(self, light: float | np.ndarray) -> Diode:
        own = self.cell
        shunt = 1 / (light / own.shunt_resistance + self.leak)
        return own._replace(photocurrent=own.photocurrent * light, shunt_resistance=shunt)

    def substring_voltages(self, current: np.ndarray) -> np.ndarray:
        """Each substring's voltage at each current.

        Shaded cells reverse until the diode conducts.
        """
        cells, shaded, light = np.array(self.substrings).T[:, :, None]
        voltages = voltage_at(current, self.cell_in(np.vstack([[1.0], light])))
        total = (cells - shaded) * voltages[0] + shaded * voltages[1:]
        return np.maximum(total, -BYPASS_VOLTS)

    def curve(self) -> tuple[np.ndarray, np.ndarray]:
        """Voltage and current, densely, from just below 0 V to past open circuit."""
        lights = np.array(sorted({1.0, *(part.light for part in self.substrings)}))[:, None]
        light, dark, _, shunt, thermal = self.cell_in(lights)
        # A plateau spans next to no current, so currents are chosen by each cell's own voltage.
        open_circuit = thermal * np.log(self.cell.photocurrent / dark)
        longest = max(part.cells for part in self.substrings)
        shares = np.r_[-np.geomspace(longest + 1, 0.02, 24), np.linspace(0, 1, 100) ** 0.5 * 1.015]
        junction = open_circuit * shares
        current = np.unique(light - dark * np.expm1(junction / thermal) - junction / shunt)[::-1]
        current = current[current > -0.3 * self.cell.photocurrent]
        voltage = self.substring_voltages(current).sum(axis=0) - current * self.resistance
        start = max(np.searchsorted(voltage, -BYPASS_VOLTS / 2) - 1, 0)
        return voltage[start:], current[start:]
