"""Which of a job's entries a file replaces, and which ids its measurements get."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Generic, TypeVar

from pvtriage.discovery import UniqueIds
from pvtriage.job.entries import Entry, address_of

Kept = TypeVar("Kept", bound=Entry)


class Roster(Generic[Kept]):
    """The ids of one kind of entry, while one run adds to them."""

    def __init__(self, entries: Iterable[Kept] = (), ids_once_used: Iterable[str] = ()) -> None:
        """An id that a correction names is never handed to another file."""
        self._by_name: dict[str, dict[str, list[Kept]]] = defaultdict(lambda: defaultdict(list))
        self._ids, taken = UniqueIds(), set(ids_once_used)
        for entry in entries:
            self._by_name[entry.path.name][entry.address].append(entry)
            taken.add(entry.id)
        for name in taken:
            self._ids.reserve(name)

    def may_know(self, file: Path) -> bool:
        return bool(self._by_name.get(file.name))

    def earlier(self, file: Path, sha256: str | None) -> list[Kept]:
        """The entries of the same file, which may have been moved since. Each is given once."""
        namesakes = self._by_name[file.name]
        if entries := namesakes.pop(address_of(file), None):
            return entries
        gone = (
            (address, each[0])
            for address, each in namesakes.items()
            if each[0].sha256 in (sha256, None) and not os.path.exists(each[0].path)  # noqa: PTH110
        )
        # An earlier release noted no hash, and only the path as the user wrote it.
        moved = (at for at, entry in gone if entry.sha256 or _ends_alike(entry.file, file))
        return namesakes.pop(next(moved, ""), [])

    def named(
        self, entries: Sequence[Kept], earlier: Sequence[Kept]
    ) -> tuple[list[Kept], list[str]]:
        """A file's `entries` with their ids, and the ids of its `earlier` ones that are no more.

        A camera numbers its files anew on each card, so one of another serial number is kept.
        """
        seen: Counter[str] = Counter()
        before = defaultdict(list)
        for entry in earlier:
            before[entry.name].append(entry)
        named, others = [], set()
        for entry in entries:
            namesakes = before[entry.name]
            others |= {each.id for each in namesakes if _is_another_module(each, entry)}
            own = [each for each in namesakes if not _is_another_module(each, entry)]
            at, seen[entry.name] = seen[entry.name], seen[entry.name] + 1
            if at >= len(own):
                named.append(entry.but(id=self._ids.claim(entry.name)))
                continue
            is_same = own[at].content in (None, entry.content)
            named.append((entry.knowing(own[at]) if is_same else entry).but(id=own[at].id))
        staying = others | {entry.id for entry in named}
        return named, [entry.id for entry in earlier if entry.id not in staying]


def _is_another_module(earlier: Entry, entry: Entry) -> bool:
    serials = {earlier.serial, entry.serial}
    return None not in serials and len(serials) == 2 and earlier.content != entry.content


def _ends_alike(written: str, file: Path) -> bool:
    return Path(written).parent.name in ("", file.absolute().parent.name)
