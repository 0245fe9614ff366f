"""Whether repeated sweeps of one module agree."""

from collections import defaultdict
from collections.abc import Iterable
from statistics import fmean

from pvtriage.iv.diagnosis.findings import UNJUDGED, Diagnosis, Repeatability

MAX_ISC_SPREAD_PCT = 2.0  # as in the thesis


def repeatability(diagnoses: Iterable[Diagnosis]) -> list[Repeatability]:
    """One entry for each serial number with two or more sweeps that could be judged.

    Isc is compared at STC if every sweep could be corrected, else per unit of irradiance if every
    sweep has one, else as measured.
    """
    sweeps = defaultdict(list)
    for diagnosis in diagnoses:
        curve, isc = diagnosis.curve, diagnosis.measured.isc
        judged = diagnosis.verdict not in UNJUDGED
        if curve.serial and judged:
            at_stc = diagnosis.corrected.points.isc if diagnosis.corrected else None
            light = None if curve.irradiance_origin == "derived" else curve.irradiance
            per_light = isc / light if light else None
            sweeps[curve.serial].append((at_stc, per_light, isc))
    found = []
    for serial, rows in sweeps.items():
        if len(rows) > 1:
            currents = next(column for column in zip(*rows, strict=True) if None not in column)
            spread = 100 * (max(currents) - min(currents)) / fmean(currents)
            found.append(Repeatability(serial, len(rows), spread, spread <= MAX_ISC_SPREAD_PCT))
    return found
