"""The pipeline's curves, each with its source, module, split and the origin of its label."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from pydantic import TypeAdapter

from pvtriage.datasets.iv.labels import labels_of
from pvtriage.datasets.iv.stores.array_files import read_arrays, write_arrays
from pvtriage.iv.curves import Curve

SIMULATED, RAW = "simulated", "raw"
_COLUMNS = ("source", "module", "split", "origin", "severity")
_POINTS = ("voltage", "current")


@dataclass(frozen=True)
class Fleet:
    curves: list[Curve]
    source: np.ndarray
    module: np.ndarray
    split: np.ndarray
    origin: np.ndarray  # empty for a curve without labels
    severity: np.ndarray  # (curves, conditions); NaN where unknown

    @property
    def labels(self) -> np.ndarray:
        return labels_of(self.severity)

    def take(self, selection: np.ndarray | slice) -> "Fleet":
        """The curves of a mask, a slice or an array of indices."""
        rows = np.arange(len(self.curves))[selection]
        columns = (getattr(self, name)[rows] for name in _COLUMNS)
        return Fleet([self.curves[row] for row in rows], *columns)

    def census(self) -> dict[str, dict[str, dict[str, int]]]:
        """Counts of curves and modules, by source and split."""
        counts: dict[str, dict[str, dict[str, int]]] = {}
        for source, split in sorted(set(zip(self.source, self.split, strict=True))):
            modules = self.module[(self.source == source) & (self.split == split)]
            tally = {"curves": len(modules), "modules": len(set(modules))}
            counts.setdefault(str(source), {})[str(split)] = tally
        return counts


def write_fleet(fleet: Fleet, path: Path) -> None:
    curves = fleet.curves
    facts = TypeAdapter(list[Curve]).dump_python(
        curves, mode="json", exclude={"__all__": set(_POINTS)}
    )
    arrays = {
        "facts": np.frombuffer(json.dumps(facts).encode(), np.uint8),
        "ends": np.cumsum([len(curve.voltage) for curve in curves]),
        **{name: np.concatenate([getattr(curve, name) for curve in curves]) for name in _POINTS},
        **{name: getattr(fleet, name) for name in _COLUMNS},
    }
    write_arrays(arrays, path)


def read_fleet(path: Path) -> Fleet:
    arrays = read_arrays(path)
    points = (np.split(arrays[name], arrays["ends"][:-1]) for name in _POINTS)
    curves = []
    for facts, voltage, current in zip(json.loads(arrays["facts"].tobytes()), *points, strict=True):
        curves.append(Curve(voltage=voltage, current=current, **facts))
    return Fleet(curves, *(arrays[name] for name in _COLUMNS))
