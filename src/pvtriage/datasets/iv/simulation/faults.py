"""Giving a sound module faults, each by its cause in the circuit and with a known severity."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.random import Generator

from pvtriage.datasets.iv.labels import BANDS
from pvtriage.datasets.iv.simulation.circuit import Circuit, Substring
from pvtriage.iv.physics.diode import Diode

_ALONG_A_ROW = 0.3  # the share of shadows that cross every substring


def draw_faults(
    module: Diode, cells: int, substrings: int, chance: float, rng: Generator
) -> tuple[Circuit, list[float]]:
    """The circuit and the severities of F1 to F6. Each cause strikes by itself, with `chance`."""
    shorted, dimmed, shunted, resistive = rng.random(4) < chance
    counts = [len(part) for part in np.array_split(range(cells), substrings)]
    if shorted:
        counts = _short_cells(counts, rng)
    working = sum(counts)
    lost_light = log_uniform(0.03, 0.75, rng) if dimmed else 0.0
    leak = log_uniform(0.03, 0.7, rng) if shunted else 0.0
    drop = log_uniform(0.02, 0.45, rng) if resistive else 0.0

    light, dark, series, shunt, thermal = module
    cell = Diode(light * (1 - lost_light), dark, series / cells, shunt / cells, thermal / cells)
    cell_ohms = cell.thermal_voltage * np.log(cell.photocurrent / dark) / cell.photocurrent
    circuit = Circuit(
        cell,
        tuple(Substring(count) for count in counts),
        leak=leak / cell_ohms,
        resistance=drop * cell_ohms * working,
    )
    steps = [0.0, 0.0]
    # One draw serves two conditions.
    if rng.random() < 1.5 * chance:
        circuit = _shade(circuit, rng)
        steps = _step_depths(circuit)
        if all(part.light < 1 for part in circuit.substrings):
            lost_light = np.nan  # Isc is low, though not every cell has lost light
    return circuit, [1 - working / cells, lost_light, leak, drop, *steps]


def log_uniform(low: float, high: float, rng: Generator) -> float:
    return low * (high / low) ** rng.random()


def _short_cells(counts: list[int], rng: Generator) -> list[int]:
    """Whole substrings behind shorted bypass diodes, or single cells all over the module."""
    if len(counts) > 1 and rng.random() < 0.55:
        lost = 1 if rng.random() < 0.7 else int(rng.integers(1, len(counts)))
        return [0] * lost + counts[lost:]
    share = log_uniform(0.03, 0.4, rng)
    return [max(1, round(count * (1 - share))) for count in counts]


def _shade(circuit: Circuit, rng: Generator) -> Circuit:
    """One or two depths of shade, dirt or broken cells, below the best substring's.

    Shade along a row reaches that one too. Single cells then set every plateau, and make steps
    far sharper than whole substrings do.
    """
    light = rng.uniform(0.4, 0.9) if rng.random() < _ALONG_A_ROW else 1.0
    parts = [
        Substring(cells, min(cells, int(rng.integers(1, 3))), light)
        for cells, _, _ in circuit.substrings
    ]
    free = [index for index, part in enumerate(parts) if part.cells][1:]
    depths = min(len(free), 2 if rng.random() < 0.6 else 1)
    for remaining in range(depths, 0, -1):
        depth = rng.uniform(0.08, 0.9) if rng.random() < 0.6 else log_uniform(0.015, 0.3, rng)
        light *= 1 - depth * (0.7 if remaining > 1 else 1)
        for _ in range(rng.integers(1, len(free) - remaining + 2)):
            index = free.pop()
            cells = parts[index].cells
            parts[index] = Substring(cells, round(log_uniform(1, cells, rng)), light)
    return replace(circuit, substrings=tuple(parts))


def _step_depths(circuit: Circuit) -> list[float]:
    """The two largest drops from one plateau's end to the next one's start, as shares of Isc.

    A shaded cell that leaks in reverse tilts its plateau and fills the step in, perhaps wholly.
    Such a ramp is neither a step nor sound, and gets a borderline severity.
    """
    lights = np.array([part.light for part in circuit.substrings])
    shares = np.linspace(0, 1, 201)
    delivering = circuit.substring_voltages(shares * circuit.cell.photocurrent) > 0
    bypassed_from = shares[delivering.sum(axis=1) - 1]
    levels = np.unique(lights)[::-1]
    borderline = 1.5 * BANDS["F5"].no_up_to
    depths = [
        max(
            (upper - bypassed_from[lights == lower].max()) / levels[0],
            min((upper - lower) / levels[0], borderline),
        )
        for upper, lower in pairwise(levels)
    ]
    return sorted([*depths, 0.0, 0.0], reverse=True)[:2]
