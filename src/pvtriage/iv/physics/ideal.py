"""The curve that a sound module would give at a measurement's irradiance and temperature."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pvtriage.iv.curves import Curve, Datasheet
from pvtriage.iv.physics.datasheet_fit import USUAL_SHARPNESS, fit_datasheet
from pvtriage.iv.physics.diode import Diode, RatedPoints, Values, current_at, rated_points

STC_IRRADIANCE = 1000.0  # W/m²
STC_TEMPERATURE = 25.0  # °C
# For datasheets that give none: about the medians of the CEC table, in %/K.
USUAL_ALPHA_PCT = 0.05
USUAL_BETA_PCT = -0.33
_KELVIN = 273.15


@dataclass(frozen=True)
class Ideals:
    """Arrays with one entry a curve, NaN where there is no datasheet or no light."""

    points: RatedPoints
    diode: Diode
    physical: np.ndarray  # of the datasheet's fit; if False, Rs and Rsh mean nothing

    def sample(self, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Voltages and currents of shape (curves, count), evenly from 0 V to Voc."""
        voltage = self.points.voc[:, None] * np.linspace(0, 1, count)
        return voltage, current_at(voltage, self.diode.take(np.s_[:, None]))


def ideal_curves(
    datasheets: Sequence[Datasheet | None],
    irradiance: Values = STC_IRRADIANCE,
    temperature: Values = STC_TEMPERATURE,
) -> Ideals:
    """Each datasheet at its irradiance (W/m²) and cell temperature (°C); None or NaN is standard.

    A model with physical parameters says by what factor each rated point moves, and the ideal is
    the fit through the moved points. So it meets the datasheet at standard conditions, and
    follows light and heat as a real module does even if the datasheet's own fit is not physical.
    """
    columns = np.array([_numbers(sheet) for sheet in datasheets], float).reshape(-1, 6).T
    rated, (alpha, beta) = RatedPoints(*columns[:4]), columns[4:] / 100
    suns = _or_standard(irradiance, STC_IRRADIANCE) / STC_IRRADIANCE
    warming = _or_standard(temperature, STC_TEMPERATURE) - STC_TEMPERATURE
    with np.errstate(all="ignore"):
        model, physical = physical_model(rated)
        moved = move(model, rated.voc, suns, warming, alpha, beta)
        factors = np.divide(rated_points(moved), rated_points(model))
        factors[:, ~(factors > 0).all(axis=0)] = np.nan
        points = RatedPoints(*(columns[:4] * factors))
        diode = fit_datasheet(points, points.voc / moved.thermal_voltage).diode
    return Ideals(points, diode, physical)


def ideals_of(curves: Sequence[Curve]) -> Ideals:
    """Each curve's datasheet at that curve's own irradiance, temperature and length of string."""
    return ideal_curves(
        [string_of(curve.datasheet, curve.modules_in_string or 1) for curve in curves],
        [curve.irradiance for curve in curves],
        [curve.temperature for curve in curves],
    )


def string_of(sheet: Datasheet | None, modules: int) -> Datasheet | None:
    """The datasheet of so many modules in series."""
    if sheet is None or modules == 1:
        return sheet
    added = {key: getattr(sheet, key) for key in ("voc", "vmp", "cells", "substrings")}
    return sheet.model_copy(update={key: modules * one for key, one in added.items() if one})


def physical_model(rated: RatedPoints) -> tuple[Diode, np.ndarray]:
    """The fit where it is physical (second value), else ordinary silicon of about that power."""
    fitted, physical = fit_datasheet(rated)
    dark = rated.isc / np.expm1(USUAL_SHARPNESS)
    lossless = Diode(rated.isc, dark, 0.0, np.inf, rated.voc / USUAL_SHARPNESS)
    best = rated_points(lossless)
    ordinary = lossless._replace(
        series_resistance=np.maximum(best.pmp - rated.pmp, 0) / best.imp**2
    )
    pairs = zip(fitted, ordinary, strict=True)
    return Diode(*(np.where(physical, own, other) for own, other in pairs)), physical


def move(
    diode: Diode, voc: Values, suns: Values, warming: Values, alpha: Values, beta: Values
) -> Diode:
    """`diode` under `suns` and `warming` K above standard; `alpha` and `beta` are shares per K.

    As in De Soto et al. (2006), except that I0 is whatever makes Voc follow `beta`, which needs
    no band gap and so holds for thin film too.
    """
    light = diode.photocurrent * (1 + alpha * warming)
    thermal = diode.thermal_voltage * (1 + warming / (STC_TEMPERATURE + _KELVIN))
    warm_voc = voc * (1 + beta * warming)
    dark = (light - warm_voc / diode.shunt_resistance) / np.expm1(warm_voc / thermal)
    return Diode(
        light * suns, dark, diode.series_resistance, diode.shunt_resistance / suns, thermal
    )


def _numbers(sheet: Datasheet | None) -> tuple[float, ...]:
    if sheet is None:
        return (np.nan,) * 6
    alpha = USUAL_ALPHA_PCT if sheet.alpha_pct is None else sheet.alpha_pct
    beta = USUAL_BETA_PCT if sheet.beta_pct is None else sheet.beta_pct
    return sheet.isc, sheet.voc, sheet.imp, sheet.vmp, alpha, beta


def _or_standard(values: Values, standard: float) -> np.ndarray:
    values = np.asarray(values, float)
    return np.where(np.isnan(values), standard, values)
