"""The simulated fleet: modules of the CEC table, in the lab and the field, with known faults."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from pvtriage.datasets.iv.labels import BANDS
from pvtriage.datasets.iv.simulation.circuit import Circuit
from pvtriage.datasets.iv.simulation.faults import draw_faults, log_uniform
from pvtriage.datasets.iv.simulation.mishaps import break_continuity, fail_to_sweep
from pvtriage.datasets.iv.simulation.tracer import record, sample
from pvtriage.iv.curves import Curve, Datasheet
from pvtriage.iv.physics.coefficients import coefficients_of
from pvtriage.iv.physics.datasheet_fit import fit_datasheet
from pvtriage.iv.physics.diode import Diode, RatedPoints
from pvtriage.iv.physics.ideal import STC_IRRADIANCE, STC_TEMPERATURE, move, physical_model
from pvtriage.iv.readers.cec import Entry, cec_table
from pvtriage.progress import track
from pvtriage.provenance import stable_hash
from pvtriage.settings.fleet import FleetSettings

_MEASURED_IN_THE_FIELD = 0.6
_WITHOUT_DATASHEET = 0.1
_IN_A_STRING = 0.06


def simulate_fleet(settings: FleetSettings, seed: int) -> Iterator[tuple[Curve, str, np.ndarray]]:
    """Each curve with its module's name and the severities of the eight conditions.

    A severity is NaN where the curve cannot show it. A larger fleet holds the smaller one.
    """
    # One entry for each set of ratings, or twins would land on both sides of a split.
    distinct = {entry[3:7]: entry for entry in cec_table()}.values()
    entries = sorted(distinct, key=lambda entry: stable_hash(f"{seed} {entry.name}"))
    entries = entries[: settings.modules]
    modules = _as_built(entries, np.random.default_rng(seed))
    for number, entry in enumerate(track(entries, "Simulating modules")):
        sheet, module = _wired(entry), Diode(*map(float, modules.take(number)))
        for sweep in range(settings.curves_per_module):
            rng = np.random.default_rng([seed, number, sweep])
            curve, severity = _simulate(sheet, module, settings, rng)
            yield replace(curve, id=f"simulated-{number}-{sweep}"), entry.name, severity


def _as_built(entries: list[Entry], rng: Generator) -> Diode:
    """Real modules meet their datasheets only roughly, and not with our fit's parameters."""
    rated = RatedPoints(*np.array([entry[3:7] for entry in entries]).T)
    sharpness, leak, coin = rng.uniform([19, 0.002, 0], [26, 0.02, 1], (len(entries), 3)).T
    fitted, physical = fit_datasheet(rated, sharpness)
    pairs = zip(fitted, physical_model(rated)[0], strict=True)
    built = Diode(*(np.where(physical | (coin < 0.3), own, other) for own, other in pairs))
    conductance = 1 / built.shunt_resistance + leak * rated.isc / rated.voc
    return built._replace(shunt_resistance=1 / conductance)


def _wired(entry: Entry) -> Datasheet:
    """The table does not count bypass diodes. Thin film has none inside the module.

    The simulated module has one face, and its power follows from α and β alone.
    """
    sheet = entry.datasheet()
    usual = 2 if sheet.cells < 45 else 4 if sheet.cells > 100 or sheet.cells == 80 else 3
    substrings = usual if entry.crystalline and sheet.cells >= 30 else 1
    return sheet.model_copy(update={"substrings": substrings, "gamma_pct": None, "bifaciality": 0})


def _simulate(
    sheet: Datasheet, module: Diode, settings: FleetSettings, rng: Generator
) -> tuple[Curve, np.ndarray]:
    assert sheet.substrings
    irradiance = temperature = None
    if rng.random() < _MEASURED_IN_THE_FIELD:
        irradiance = round(rng.uniform(*settings.irradiance))
        temperature = round(rng.uniform(*settings.temperature), 1)
    module = _exposed(module, sheet, irradiance, temperature, rng)
    length = int(rng.integers(2, 4)) if rng.random() < _IN_A_STRING else 1
    string = Diode(*module[:2], *(length * value for value in module[2:]))
    cells, substrings = length * sheet.cells, length * sheet.substrings
    circuit, faults = draw_faults(string, cells, substrings, settings.fault_chance, rng)
    voltage, current, errors = _measure(circuit, settings.error_chance, rng)

    severity = np.array([*errors, *faults])
    if errors[0] > BANDS["EM1"].no_up_to or errors[1] > BANDS["EM2"].no_up_to:
        severity[2:] = np.nan
    known = rng.random() >= _WITHOUT_DATASHEET
    if not known:
        severity[2:6] = np.nan  # F1 to F4 are judged against the ideal
    if irradiance is None:  # under a flasher
        irradiance, temperature = round(STC_IRRADIANCE), STC_TEMPERATURE
    curve = Curve("", voltage, current, irradiance, temperature, modules_in_string=length)
    return replace(curve, datasheet=sheet if known else None), severity


def _exposed(
    module: Diode,
    sheet: Datasheet,
    irradiance: float | None,
    temperature: float | None,
    rng: Generator,
) -> Diode:
    """The module, somewhat aged, under the true light and heat.

    The sensors miss those by a little.
    """
    alpha, beta, _ = coefficients_of(sheet)
    suns = (irradiance or STC_IRRADIANCE) / STC_IRRADIANCE * rng.normal(1, 0.015)
    warming = (
        rng.normal(0, 1) if temperature is None else rng.normal(temperature - STC_TEMPERATURE, 2)
    )
    voc = sheet.voc * rng.normal(1, 0.008)
    moved = move(module, voc, suns, warming, alpha / 100, beta / 100)
    leads = log_uniform(0.001, 0.015, rng) * sheet.voc / sheet.isc
    return moved._replace(series_resistance=moved.series_resistance * rng.uniform(0.9, 1) + leads)


def _measure(
    circuit: Circuit, error_chance: float, rng: Generator
) -> tuple[np.ndarray, np.ndarray, tuple[float, float]]:
    """A sweep in V and A, with the severities of EM1 and EM2."""
    voltage, current = circuit.curve()
    voc, isc = np.interp(0, -current, voltage), np.interp(0, voltage, current)
    voltage, current = sample(voltage / voc, current / isc, rng)
    broken = missing = 0.0
    draw = rng.random()
    if draw < error_chance * 0.6:
        voltage, current, broken = break_continuity(voltage, current, rng)
    elif draw < error_chance:
        voltage, current, missing = fail_to_sweep(voltage, current, rng)
        broken = np.nan
    voltage, current = record(voltage, current, rng)
    return voltage * voc, current * isc, (broken, missing)
