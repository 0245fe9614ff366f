"""Which curves belong to which photograph. A wrong pair is worse than none, so none is guessed."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from pvtriage.errors import InputError
from pvtriage.job.entries import Entry, Place
from pvtriage.job.places import fold

Rank = tuple[bool, float]  # whether a serial number matches, and how alike the folders are
_ADVICE = "Put each curve in a folder named like its photograph's, or give serial numbers."


@dataclass
class Pairs:
    """All by the entries' ids."""

    curves: dict[str, list[str]] = field(default_factory=dict)  # of each photograph's module
    refused: dict[str, InputError] = field(default_factory=dict)  # curves that fit several ways
    lone_photographs: set[str] = field(default_factory=set)
    lone_curves: set[str] = field(default_factory=set)


@dataclass(frozen=True, eq=False)
class _Side:
    entry: Entry
    name: str
    serial: str | None
    place: Place
    module: object

    @classmethod
    def of(cls, entry: Entry) -> "_Side":
        serial = fold(entry.serial) if entry.serial else None
        return cls(entry, fold(entry.name), serial, tuple(map(fold, entry.place)), module_of(entry))


def module_of(entry: Entry) -> object:
    """A key that is equal for the entries that are known to be of one module."""
    return fold(entry.serial) if entry.serial else entry.subject


def pair(
    photographs: Sequence[Entry], curves: Sequence[Entry], stated: Mapping[str, str] | None = None
) -> Pairs:
    """Pair photographs with curves by serial number, or else by name within like folders.

    `stated` has the curves that the user has given to some photographs.
    """
    known = {each.id for each in curves}
    pairs = Pairs({shot: [sweep] for shot, sweep in (stated or {}).items() if sweep in known})
    taken = {names[0] for names in pairs.curves.values()}
    shots = [_Side.of(each) for each in photographs if each.id not in pairs.curves]
    sweeps = [_Side.of(each) for each in curves if each.id not in taken]
    # Which module of a photograph with several a curve is of, its name cannot say.
    nearest = _nearest((each for each in shots if not getattr(each.entry, "part", None)), sweeps)
    modules = {each: {other.module for other in others} for each, others in nearest.items()}

    doubts = {}
    for shot in shots:
        for sweep in nearest.get(shot, ()):
            if len(modules[sweep]) > 1:
                doubts[sweep] = f"it fits {_listed(nearest[sweep])} alike"
            elif modules[sweep] != {shot.module}:
                continue  # it belongs to a nearer photograph
            elif len(modules[shot]) > 1:
                doubts[sweep] = f"{_listed(nearest[shot])} fit {shot.entry} alike"
            else:
                pairs.curves.setdefault(shot.entry.id, []).append(sweep.entry.id)
    for sweep, doubt in doubts.items():
        pairs.refused[sweep.entry.id] = InputError(
            sweep.entry.file, f"not used, as {doubt}. {_ADVICE}"
        )
    used = {name for names in pairs.curves.values() for name in names}
    settled = {sweep.module for sweep in sweeps if sweep.entry.id in used or sweep in doubts}
    pairs.lone_photographs = {each.id for each in photographs} - pairs.curves.keys()
    pairs.lone_curves = {sweep.entry.id for sweep in sweeps if sweep.module not in settled}
    return pairs


def complaints(
    pairs: Pairs, photographs: Iterable[Entry], curves: Sequence[Entry]
) -> list[InputError | str]:
    """About these entries: an error for what fits several ways, and a note for what stays alone."""
    lone = [
        *((each, "curve") for each in photographs if each.id in pairs.lone_photographs),
        *((each, "photograph") for each in curves if each.id in pairs.lone_curves),
    ]
    return [
        *(pairs.refused[each.id] for each in curves if each.id in pairs.refused),
        *(
            f"{each}: no {kind} is paired with it, by serial number or by folder and name."
            for each, kind in lone
        ),
    ]


def _nearest(shots: Iterable[_Side], sweeps: Iterable[_Side]) -> dict[_Side, list[_Side]]:
    """For each measurement, those of the other kind that fit it best."""
    by_name = defaultdict(list)
    for sweep in sweeps:
        for name in {sweep.name, sweep.serial} - {None}:
            by_name[name].append(sweep)
    best: dict[_Side, Rank] = {}
    nearest: dict[_Side, list[_Side]] = {}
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


def _rank(shot: _Side, sweep: _Side) -> Rank | None:
    """None if they are of different modules. A serial number holds in any folder."""
    if shot.serial and sweep.serial:
        return (True, 0) if shot.serial == sweep.serial else None
    by_serial = shot.name != sweep.name  # so one is named like the other's serial number
    fewer, more = sorted((shot.place, sweep.place), key=len)
    remaining = iter(more)
    if all(folder in remaining for folder in fewer):
        return by_serial, len(fewer) - len(more)
    return (True, -float("inf")) if by_serial else None


def _listed(sides: Sequence[_Side]) -> str:
    first, second = (str(each.entry) for each in sides[:2])
    more = len(sides) - 2
    return f"{first}, {second} and {more} more" if more else f"{first} and {second}"
