"""The curve that a sound module would give at a measurement's irradiance and temperature."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pvtriage.iv.curves import Curve, Datasheet
from pvtriage.iv.physics.coefficients import coefficients_of
from pvtriage.iv.physics.datasheet_fit import USUAL_SHARPNESS, fit_datasheet
from pvtriage.iv.physics.diode import Diode, RatedPoints, Values, current_at, rated_points

STC_IRRADIANCE = 1000.0  # W/m²
STC_TEMPERATURE = 25.0  # °C
USUAL_BIFACIALITY = 0.7
_KELVIN = 273.15


@dataclass(frozen=True)
class Ideals:
    """Arrays with one entry a curve, NaN where there is no datasheet or no light."""

    points: RatedPoints
    diode: Diode
    physical: np.ndarray  # of the datasheet's fit; if False, Rs and Rsh mean nothing
    knee_gain: Values = 1.0  # of Pmp, by which the power coefficient moved the knee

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
    Where the datasheet has a power coefficient, the knee is then moved to meet it.
    """
    columns = np.array([_numbers(sheet) for sheet in datasheets], float).reshape(-1, 7).T
    rated, (alpha, beta, gamma) = RatedPoints(*columns[:4]), columns[4:] / 100
    suns = _or_standard(irradiance, STC_IRRADIANCE) / STC_IRRADIANCE
    warming = _or_standard(temperature, STC_TEMPERATURE) - STC_TEMPERATURE
    with np.errstate(all="ignore"):
        model, physical = physical_model(rated)
        moved = move(model, rated.voc, suns, warming, alpha, beta)
        at_stc = rated_points(model)
        factors = np.divide(rated_points(moved), at_stc)
        factors[:, ~(factors > 0).all(axis=0)] = np.nan
        points = RatedPoints(*(columns[:4] * factors))
        gain = np.ones_like(gamma)
        if np.isfinite(gamma).any():
            warm = rated_points(move(model, rated.voc, 1.0, warming, alpha, beta))
            wanted = (1 + gamma * warming) * at_stc.pmp / warm.pmp
            gain = np.where(wanted > 0, wanted, 1.0)
            points = _with_power(points, gain)
        diode = fit_datasheet(points, points.voc / moved.thermal_voltage).diode
    return Ideals(points, diode, physical, gain)


def _with_power(points: RatedPoints, gain: np.ndarray) -> RatedPoints:
    """The knee, moved as by another ideality factor: a third in current, the rest in voltage."""
    imp = np.minimum(points.imp * np.cbrt(gain), (points.imp + points.isc) / 2)
    return points._replace(imp=imp, vmp=points.vmp * (gain * points.imp / imp))


def ideals_of(curves: Sequence[Curve]) -> Ideals:
    """Each curve's datasheet, wired as the curve was and under its light and temperature."""
    return ideal_curves(
        [
            string_of(curve.datasheet, curve.modules_in_string or 1, curve.strings_in_parallel or 1)
            for curve in curves
        ],
        [effective_irradiance(curve) for curve in curves],
        [curve.temperature for curve in curves],
    )


def effective_irradiance(curve: Curve) -> float | None:
    """The light on the front alone that would give the same current, as in IEC TS 60904-1-2."""
    if curve.irradiance is None or not curve.rear_irradiance:
        return curve.irradiance
    stated = curve.datasheet.bifaciality if curve.datasheet else None
    bifaciality = USUAL_BIFACIALITY if stated is None else stated
    return curve.irradiance + bifaciality * max(curve.rear_irradiance, 0)


def string_of(sheet: Datasheet | None, modules: int, strings: int = 1) -> Datasheet | None:
    """The datasheet of `strings` in parallel, each of so many `modules` in series."""
    if sheet is None or modules == strings == 1:
        return sheet
    times = dict.fromkeys(("voc", "vmp", "cells", "substrings"), modules)
    times |= dict.fromkeys(("isc", "imp"), strings)
    wired = {key: count * one for key, count in times.items() if (one := getattr(sheet, key))}
    kind = {"thin_film": sheet.is_thin_film, "half_cut": sheet.is_half_cut}
    return sheet.model_copy(update=wired | kind)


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
        return (np.nan,) * 7
    return sheet.isc, sheet.voc, sheet.imp, sheet.vmp, *coefficients_of(sheet)


def _or_standard(values: Values, standard: float) -> np.ndarray:
    values = np.asarray(values, float)
    return np.where(np.isnan(values), standard, values)
