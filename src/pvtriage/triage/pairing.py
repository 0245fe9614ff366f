"""Which curve belongs to which photograph. A wrong pair is worse than none, so none is guessed."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path
from unicodedata import normalize

from pvtriage.errors import InputError
from pvtriage.report.iv.results import Result, worst_first

Folders = tuple[str, ...]
Rank = tuple[bool, float]  # whether a serial number matches, and how alike the folders are
# Such folders say what a file is, not where its module stands: string-1/el/ and string-1/iv/.
_KIND = re.compile(r"((el|i[-_]?v|(photo|photograph|foto|image|picture|curve|curva)s?)[-_ ]?)+")


@dataclass
class Pairs:
    curves: dict[Path, Result] = field(default_factory=dict)  # by the photograph
    refused: list[InputError] = field(default_factory=list)  # curves that fit more than one way
    notes: list[str] = field(default_factory=list)  # on all else that stays alone


@dataclass(frozen=True, eq=False)
class _Measurement:
    file: Path
    name: str
    serial: str | None
    folders: Folders
    module: object  # equal for those that are known to be of one module
    result: Result | None = None  # of a curve

    def __str__(self) -> str:
        curve = self.result and self.result.diagnosis.curve.id
        return f"{self.file} ({curve})" if curve and "#" in curve else str(self.file)


def pair(
    photographs: Mapping[Path, str | None],
    curves: Sequence[Result],
    named: tuple[Sequence[Path], Sequence[Path]],
) -> Pairs:
    """By serial number, or by name within like folders. Of a module's sweeps, the worst is taken.

    `photographs` gives each one's serial number. `named` holds the paths under which the user
    has named the photographs, and the curves.
    """
    files = list(photographs), [result.file or Path() for result in curves]
    places = _places(files, named)
    shots = [_photograph(file, serial, places[file]) for file, serial in photographs.items()]
    sweeps = [_curve(result, places[result.file or Path()]) for result in worst_first(curves)]
    nearest = _nearest(shots, sweeps)

    pairs, doubts = Pairs(), {}
    for shot in shots:
        for sweep in nearest[shot]:
            if len({each.module for each in nearest[sweep]}) > 1:
                doubts[sweep] = f"it fits {_listed(nearest[sweep])} alike"
            elif nearest[sweep][0].module != shot.module:
                continue  # it belongs to a nearer photograph
            elif len({each.module for each in nearest[shot]}) > 1:
                doubts[sweep] = f"{_listed(nearest[shot])} fit {shot} alike"
            elif sweep.result:
                pairs.curves.setdefault(shot.file, sweep.result)
    advice = "Put each curve in a folder named like its photograph's, or give serial numbers."
    pairs.refused = [
        InputError(sweep.file, f"not used, as {doubt}. {advice}") for sweep, doubt in doubts.items()
    ]
    used = set(map(id, pairs.curves.values()))
    settled = {sweep.module for sweep in sweeps if id(sweep.result) in used or sweep in doubts}
    for kind, alone in (
        ("curve", (shot for shot in shots if shot.file not in pairs.curves)),
        ("photograph", (sweep for sweep in sweeps if sweep.module not in settled)),
    ):
        pairs.notes += [
            f"{each}: no {kind} is paired with it, by serial number or by folder and name."
            for each in alone
        ]
    return pairs


def _photograph(file: Path, serial: str | None, folders: Folders) -> _Measurement:
    serial = _fold(serial) if serial else None
    return _Measurement(file, _fold(file.stem), serial, folders, serial or file.with_suffix(""))


def _curve(result: Result, folders: Folders) -> _Measurement:
    curve, file = result.diagnosis.curve, result.file or Path()
    name = curve.id if curve.id == file.stem else re.sub(r"~\d+$", "", curve.id)
    serial = _fold(curve.serial) if curve.serial else None
    return _Measurement(file, _fold(name), serial, folders, serial or (file, curve.id), result)


def _nearest(
    shots: Iterable[_Measurement], sweeps: Iterable[_Measurement]
) -> dict[_Measurement, list[_Measurement]]:
    """For each measurement, those of the other kind that fit it best."""
    by_name = defaultdict(list)
    for sweep in sweeps:
        for name in {sweep.name, sweep.serial} - {None}:
            by_name[name].append(sweep)
    best: dict[_Measurement, Rank] = {}
    nearest: dict[_Measurement, list[_Measurement]] = defaultdict(list)
    for shot in shots:
        for sweep in dict.fromkeys(by_name[shot.name] + by_name[shot.serial]):
            if (rank := _rank(shot, sweep)) is None:
                continue
            for one, other in ((shot, sweep), (sweep, shot)):
                if one not in best or rank > best[one]:
                    best[one], nearest[one] = rank, []
                if rank == best[one]:
                    nearest[one].append(other)
    return nearest


def _rank(shot: _Measurement, sweep: _Measurement) -> Rank | None:
    """None if they are of different modules. A serial number holds in any folder."""
    if shot.serial and sweep.serial:
        if not (by_serial := shot.serial == sweep.serial):
            return None
    else:
        by_serial = shot.name != sweep.name  # so one is named like the other's serial number
    fewer, more = sorted((shot.folders, sweep.folders), key=len)
    remaining = iter(more)
    if all(folder in remaining for folder in fewer):
        return by_serial, len(fewer) - len(more)
    return (True, -float("inf")) if by_serial else None


def _places(
    files: Iterable[Sequence[Path]], named: Iterable[Sequence[Path]]
) -> dict[Path, Folders]:
    """For each file, the folders that say where its module stands, such as (inverter-1, west).

    Those are the folders below what the user named. One above counts if it stands beside such a
    folder's namesake: with curves/east/ and photos/east/, a named photos/west/ is a place too.
    """
    roots = [
        _shared([_parts(path if path.is_dir() else path.parent) for path in paths])
        for paths in named
    ]
    folders = {
        file: (_parts(file.parent), root)
        for side, root in zip(files, roots, strict=True)
        for file in side
    }
    below = {name for parts, root in folders.values() for name in parts[len(root) :]}
    below = {name for name in below if not _KIND.fullmatch(_fold(name))}
    start = len(_shared(roots))
    above = {
        root[depth]
        for root in roots
        for depth in range(max(start, 1), len(root))
        if any(Path(*root[:depth], name).is_dir() for name in below)
    }
    places = {name for name in map(_fold, below | above) if not _KIND.fullmatch(name)}
    return {
        file: tuple(name for name in map(_fold, parts[start:]) if name in places)
        for file, (parts, _) in folders.items()
    }


def _parts(folder: Path) -> Folders:
    return Path(os.path.normpath(folder.absolute())).parts


def _shared(paths: Sequence[Folders]) -> Folders:
    levels = zip(*paths, strict=False)
    return tuple(names[0] for names in takewhile(lambda names: len(set(names)) == 1, levels))


def _fold(name: str) -> str:
    return normalize("NFC", name).casefold()  # macOS stores accents apart from their letters


def _listed(measurements: Sequence[_Measurement]) -> str:
    first, second, *others = map(str, measurements)
    return f"{first}, {second} and {len(others)} more" if others else f"{first} and {second}"
