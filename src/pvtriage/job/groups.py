"""What belongs together. SciPy's graphs take longer to import than a job takes to group."""

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

Item = TypeVar("Item", bound=Hashable)


class Groups(Generic[Item]):
    """`groups[item]` is the same for all items that links join, and else the item itself."""

    def __init__(self, links: Iterable[tuple[Item, Item]]) -> None:
        self._parents: dict[Item, Item] = {}
        for one, other in links:
            self._parents[self[other]] = self[one]

    def __getitem__(self, item: Item) -> Item:
        while (parent := self._parents.get(item, item)) != item:
            self._parents[item] = item = self._parents.get(parent, parent)
        return item
