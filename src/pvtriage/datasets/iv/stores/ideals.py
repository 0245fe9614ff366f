"""Ideal curves in a file, as their rated points and diode parameters."""

from pathlib import Path

import numpy as np

from pvtriage.datasets.iv.stores.array_files import read_arrays, write_arrays
from pvtriage.iv.physics.diode import Diode, RatedPoints
from pvtriage.iv.physics.ideal import Ideals


def write_ideals(ideals: Ideals, path: Path) -> None:
    arrays = ideals.points._asdict() | ideals.diode._asdict() | {"physical": ideals.physical}
    write_arrays({name: np.asarray(values) for name, values in arrays.items()}, path)


def read_ideals(path: Path) -> Ideals:
    arrays = read_arrays(path)
    points = RatedPoints(*(arrays[name] for name in RatedPoints._fields))
    return Ideals(points, Diode(*(arrays[name] for name in Diode._fields)), arrays["physical"])
