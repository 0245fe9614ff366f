"""Keeping duplicates, and the modules they belong to, from crossing splits."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pvtriage.provenance import Split, stable_hash

_HELD_OUT_RANK = {Split.TRAIN: 0, Split.VALIDATION: 1, Split.TEST: 2}


class Member(NamedTuple):
    id: str
    source: str
    module: str
    split: Split
    fixed: bool  # its source chose the split


class Change(NamedTuple):
    action: str
    what: str
    reason: str


@dataclass(frozen=True)
class Placement:
    splits: dict[str, Split]  # by cell; a dropped cell is absent
    shares_module: set[str]
    changes: list[Change]


def place(
    members: Sequence[Member],
    duplicates: Sequence[tuple[int, int]],
    fill: bool = False,
    guests: Collection[str] = (),
) -> Placement:
    """Settle each cell's split. `members` come source by source; `duplicates` index into them.

    A module gives way to fixed splits and to earlier sources: it joins its copies there, or the
    most held out of them. Of two duplicates that still lie apart, the one that gives way is
    dropped, or else the one nearer to training. Fixed held-out cells always stay.

    The sources in `guests` have fixed splits, but no module gives way to them.
    """
    sources = list(dict.fromkeys(member.source for member in members))
    rank = {m.id: -1 if m.fixed else sources.index(m.source) for m in members}
    pairs = [(members[i], members[j]) for i, j in duplicates]
    pairs += [(other, one) for one, other in pairs]
    splits = {member.id: member.split for member in members}
    changes = _fill_empty_splits(members, splits) if fill else []

    copies = defaultdict(list)
    for one, other in pairs:
        if rank[other.id] < rank[one.id] and other.source not in guests:
            copies[rank[one.id], one.module].append(other)
    for (_, module), others in sorted(copies.items()):
        leader = max(others, key=lambda other: _HELD_OUT_RANK[splits[other.id]])
        cells = [member for member in members if member.module == module and not member.fixed]
        old, new = splits[cells[0].id], splits[leader.id]
        if old != new:
            splits.update((cell.id, new) for cell in cells)
            changes.append(Change(f"moved from {old} to {new}", module, f"holds {leader.id}"))

    for member in members:
        if member.source in guests and member.split == Split.TRAIN:
            rank[member.id] = len(sources)
    dropped = {}
    for one, other in pairs:
        own, others_split = splits[one.id], splits[other.id]
        yields = (-rank[one.id], _HELD_OUT_RANK[own]) < (
            -rank[other.id],
            _HELD_OUT_RANK[others_split],
        )
        if own != others_split and yields and not (one.fixed and own != Split.TRAIN):
            reason = f"duplicate of {other.id} in {others_split}"
            dropped[one.id] = Change(f"dropped from {own}", one.id, reason)
    changes += dropped.values()
    splits = {cell: split for cell, split in splits.items() if cell not in dropped}
    return Placement(splits, _sharing_a_module(members, pairs, splits), changes)


def _fill_empty_splits(members: Sequence[Member], splits: dict[str, Split]) -> list[Change]:
    """Move into each empty split the module that its hash had put nearest."""
    modules = sorted({member.module for member in members if not member.fixed}, key=stable_hash)
    changes = []
    for split, nearest in ((Split.TEST, 0), (Split.TRAIN, -1)):
        if len(modules) > 1 and split not in splits.values():
            splits.update((m.id, split) for m in members if m.module == modules[nearest])
            changes.append(Change(f"moved to {split}", modules[nearest], "that split was empty"))
    return changes


def _sharing_a_module(
    members: Sequence[Member], pairs: Sequence[tuple[Member, Member]], splits: dict[str, Split]
) -> set[str]:
    trained = {member.module for member in members if splits.get(member.id) == Split.TRAIN}
    # A fixed split is judged by its own module names, so that its subsets stay as published.
    trained |= {one.module for one, other in pairs if other.module in trained and not one.fixed}
    return {
        member.id
        for member in members
        if member.module in trained and splits.get(member.id, Split.TRAIN) != Split.TRAIN
    }
