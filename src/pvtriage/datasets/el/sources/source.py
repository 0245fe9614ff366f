"""What every source is given, and what it gives back."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from pvtriage.datasets.el.cells import Cell
from pvtriage.datasets.el.preprocessing.capture import Capture
from pvtriage.errors import InputError
from pvtriage.provenance import Split, split_of
from pvtriage.settings.base import SplitShares
from pvtriage.settings.el_classes import ClassMaps


@dataclass(frozen=True)
class Context:
    raw: Path
    external: Path
    shares: SplitShares
    classes: ClassMaps
    rendered: int = 0  # how many pictures that source draws
    problems: list[InputError] = field(default_factory=list)

    def split_of(self, module: str) -> Split:
        return split_of(module, self.shares.validation, self.shares.test)

    @contextmanager
    def noting_problems(self) -> Iterator[None]:
        """Carry on past a bad file, so that one run names them all."""
        try:
            yield
        except InputError as problem:
            self.problems.append(problem)


Shots = Iterator[tuple[Cell, Capture]]
Source = Callable[[Context], Shots]
