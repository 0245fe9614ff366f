"""Which curves are peers, and how far each lies from the sound ones among them.

Every value is first divided by its ideal's, which corrects it to the same conditions. What the
sensors or the datasheet get wrong for all of a group then cancels. An unknown irradiance is
read off the current, and an unknown temperature widens the limits by its whole range.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pvtriage.iv.curves import Curve, Datasheet
from pvtriage.iv.diagnosis.causes import substring_counts
from pvtriage.iv.diagnosis.exposure import COLDEST, GOOD_LIGHT, HOTTEST
from pvtriage.iv.diagnosis.sound_majority import sound_trend
from pvtriage.iv.physics.ideal import STC_IRRADIANCE, ideals_of
from pvtriage.iv.physics.keypoints import KeyPoints


class Measures(NamedTuple):
    isc: float
    voc: float
    fill_factor: float
    pmp: float


class Standing(NamedTuple):
    """One curve in its group. All measures are shares."""

    size: int  # of the group
    centre: Measures  # of the sound curves, over their ideals
    lost: Measures  # how far this curve lies below them
    limit: Measures  # how far a sound one may
    in_like_light: bool  # if not, its current says nothing


FEWEST = 4  # curves in a group
_SIGMAS = 3.3
_USUAL_SPREAD = Measures(0.01, 0.004, 0.005, 0.012)  # of sound strings, under good sensors
_COEFFICIENT_ERROR = Measures(0.0002, 0.0004, 0.0004, 0.0004)  # for each kelvin
_BY_HEAT = Measures(0.0005, 0.0035, 0.0015, 0.0045)  # what a kelvin does to a usual module
_LEAST_LOSS = Measures(0.04, 0.03, 0.04, 0.05)  # less is not worth a visit, however alike the rest
_LEAST_VOLTAGE_LOSS = 0.009  # where a substring is less than that: about three kelvin
_LIGHT_BANDS = (400.0, GOOD_LIGHT)  # W/m²: a sensor's bias changes with the light
_LIKE_LIGHT = 0.7  # of the group's median
# Without a datasheet, this one says how a curve moves with light and heat. Its size cancels.
_ANY_MODULE = Datasheet(voc=40, isc=10, vmp=33, imp=9.4, cells=60)


def standings(curves: Sequence[Curve], measured: Sequence[KeyPoints]) -> list[Standing | None]:
    """One for each curve; None where it has too few peers."""
    lit = [_in_some_light(curve, each.isc) for curve, each in zip(curves, measured, strict=True)]
    ideal = ideals_of(lit).points
    points = np.array([(each.isc, each.voc, each.pmp) for each in measured]).reshape(-1, 3)
    isc, voc, pmp = np.log(points.T / [ideal.isc, ideal.voc, ideal.pmp])
    logs = np.transpose([isc, voc, pmp - isc - voc, pmp])

    groups = defaultdict(list)
    for row in np.flatnonzero(np.isfinite(logs).all(axis=1)).tolist():
        groups[_kind(curves[row])].append(row)
    found: dict[int, Standing] = {}
    for rows in (rows for rows in groups.values() if len(rows) >= FEWEST):
        found |= zip(rows, _in_group([lit[row] for row in rows], logs[rows]), strict=True)
    return [found.get(row) for row in range(len(curves))]


def _in_some_light(curve: Curve, isc: float) -> Curve:
    sheet = curve.datasheet or _ANY_MODULE
    if curve.irradiance is not None:
        return replace(curve, datasheet=sheet)
    light = STC_IRRADIANCE * isc / sheet.isc / (curve.strings_in_parallel or 1)
    return replace(curve, datasheet=sheet, irradiance=light, rear_irradiance=None)


def _kind(curve: Curve) -> Hashable:
    wiring = curve.modules_in_string, curve.strings_in_parallel
    return curve.datasheet, wiring, curve.irradiance is None, curve.temperature is None


def _in_group(curves: list[Curve], logs: np.ndarray) -> Iterator[Standing]:
    """Each beside those in its own band of light, if they are enough, or else beside all."""
    heat = np.array([curve.temperature or 0.0 for curve in curves])
    light = np.array([curve.irradiance for curve in curves])
    bands = np.digitize(light, _LIGHT_BANDS)
    parts = (curves[0].modules_in_string or 1) * max(
        substring_counts(curves[0].datasheet), default=3
    )
    voltage = min(max(0.7 / parts, _LEAST_VOLTAGE_LOSS), _LEAST_LOSS.voc)

    sizes, centres, limits = np.empty(len(curves), int), np.empty_like(logs), np.empty_like(logs)
    crowded = np.bincount(bands) >= 2 * FEWEST
    for rows in (np.ones(len(curves), bool), *(bands == band for band in np.flatnonzero(crowded))):
        warming = heat[rows] - np.median(heat[rows])
        sizes[rows] = rows.sum()
        sigmas = _SIGMAS * np.sqrt(1 + 3 / rows.sum())  # centre and slope are estimates too
        for column, usual in enumerate(zip(_USUAL_SPREAD, _COEFFICIENT_ERROR, strict=True)):
            trend = sound_trend(logs[rows, column], warming, *usual)
            centres[rows, column] = trend.centre + trend.slope * warming
            limits[rows, column] = -np.expm1(-sigmas * trend.spread)
    limits = np.maximum(limits, _LEAST_LOSS._replace(voc=voltage))
    if curves[0].temperature is None:
        limits = 1 - (1 - limits) * np.exp(-np.multiply(_BY_HEAT, HOTTEST - COLDEST))
    alike = crowded[bands] | (light >= min(_LIKE_LIGHT * np.median(light), GOOD_LIGHT))
    shares = np.stack([np.exp(centres), -np.expm1(logs - centres), limits], axis=1).tolist()
    for row, (centre, lost, limit) in enumerate(shares):
        measures = Measures(*centre), Measures(*lost), Measures(*limit)
        yield Standing(int(sizes[row]), *measures, bool(alike[row]))
