"""Gathering the pipeline's curves: the user's own, then the simulated fleet."""

from pathlib import Path

import numpy as np

from pvtriage.datasets.iv.simulation.fleet import simulate_fleet
from pvtriage.datasets.iv.stores.fleet import RAW, SIMULATED, Fleet
from pvtriage.errors import InputError, PvtriageError
from pvtriage.iv.curves import CONDITIONS, Curve
from pvtriage.iv.readers.batch import scan_folder
from pvtriage.provenance import Origin, split_of
from pvtriage.settings.base import SplitShares
from pvtriage.settings.fleet import FleetSettings


def ingest(raw: Path, settings: FleetSettings, shares: SplitShares, seed: int) -> Fleet:
    """The user's curves have no labels, so they are diagnosed but never trained or scored on."""
    unknown = np.full(len(CONDITIONS), np.nan)
    rows = [(curve, RAW, curve.serial or curve.id, "", unknown) for curve in _read_all(raw)]
    rows += [
        (curve, SIMULATED, module, Origin.SYNTHETIC.value, severity)
        for curve, module, severity in simulate_fleet(settings, seed)
    ]
    curves, sources, modules, origins, severities = zip(*rows, strict=True)
    splits = [split_of(module, shares.validation, shares.test).value for module in modules]
    return Fleet(list(curves), *map(np.array, (sources, modules, splits, origins, severities)))


def _read_all(folder: Path) -> list[Curve]:
    items = list(scan_folder(folder))
    if problems := [str(item) for item in items if isinstance(item, InputError)]:
        raise PvtriageError("\n".join([f"mend or remove these in {folder}:", *problems]))
    return [item for item in items if isinstance(item, Curve)]
