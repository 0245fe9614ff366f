"""Where a module stands, such as inverter-1/west, from the folders that its files lie in."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import takewhile
from pathlib import Path
from typing import TypeVar
from unicodedata import normalize

from pvtriage.job.entries import Entry, Named, Place, address_of, path_at
from pvtriage.job.store import Store

Placed = TypeVar("Placed", bound=Entry)
# Such folders say what a file is, not where its module stands: string-1/el/ and string-1/iv/.
_KIND = re.compile(r"((el|i[-_]?v|(photo|photograph|foto|image|picture|curve|curva)s?)[-_ ]?)+")
_STAMP = re.compile(r"[\d_-]{10,}")


def places_of(
    entries: Iterable[Entry | Named], named: Mapping[str, Collection[Path]]
) -> dict[str, Place]:
    """Where in the plant each entry stands, by its address.

    `named` has, for each kind, the folders that the user has named.

    Places are the folders below those. One above counts if it stands beside such a folder's
    namesake: with curves/east/ and photos/east/, a named photos/west/ is a place too.
    """
    roots = {
        kind: _shared([each.parts for each in paths]) for kind, paths in named.items() if paths
    }
    folders = {
        entry.address: (_folders(path_at(entry.address)), roots[entry.kind]) for entry in entries
    }
    below = {name for parts, root in folders.values() for name in parts[len(root) :]}
    below = {name for name in below if not _KIND.fullmatch(fold(name))}
    start = len(_shared(list(roots.values())))
    above = {
        root[depth]
        for root in roots.values()
        for depth in range(max(start, 1), len(root))
        if any(Path(*root[:depth], name).is_dir() for name in below)
    }
    places = {name for name in map(fold, below | above) if not _KIND.fullmatch(name)}
    return {
        address: tuple(_as_text(name) for name in parts[start:] if fold(name) in places)
        for address, (parts, _) in folders.items()
    }


def folders_named(paths: Iterable[Path]) -> list[Path]:
    return [path_at(address_of(path if path.is_dir() else path.parent)) for path in paths]


def note_places(store: Store, named: Mapping[str, list[Path]]) -> None:
    """After a run, while the folders are still there to look at."""
    entries, roots = store.names(), store.note("folders")
    for kind, folders in named.items():
        roots[kind] = sorted({*roots.get(kind, ()), *map(address_of, folders)})
    known = {kind: set(map(path_at, each)) for kind, each in roots.items()}
    in_use: dict[str, set[Path]] = defaultdict(set)  # a file may have been moved out of one
    for kind, folder in {(entry.kind, path_at(entry.address).parent) for entry in entries}:
        # A stopped run has noted none, and nor has an earlier release.
        in_use[kind] |= known.get(kind, set()) & {folder, *folder.parents} or {folder}
    with store.saving():
        store.keep_note(
            "folders", {kind: sorted(map(address_of, each)) for kind, each in in_use.items()}
        )
        store.keep_note(
            "places", {at: list(each) for at, each in places_of(entries, in_use).items()}
        )


def placed(entries: Iterable[Placed], places: Mapping[str, Sequence[str]]) -> list[Placed]:
    return [entry.but(place=tuple(places.get(entry.address, ()))) for entry in entries]


def _folders(file: Path) -> Place:
    """A tracer that makes a folder for each sweep, named by its time, divides no plant."""
    is_its_own = _STAMP.fullmatch(file.parent.name) and file.parent.name in file.stem
    return (file.parent.parent if is_its_own else file.parent).parts


def _shared(paths: Sequence[Place]) -> Place:
    levels = zip(*paths, strict=False)
    return tuple(names[0] for names in takewhile(lambda names: len(set(names)) == 1, levels))


def _as_text(name: str) -> str:
    return name.encode(errors="replace").decode()


def fold(name: str) -> str:
    return normalize("NFC", name).casefold()  # macOS stores accents apart from their letters
