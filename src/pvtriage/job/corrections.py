"""What a person has changed. It is kept beside the measurement, with who, when and why."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from pvtriage.el.judge.findings import Restated
from pvtriage.el.measure.measures import ModuleMeasures
from pvtriage.errors import PvtriageError
from pvtriage.iv.curves import Curve
from pvtriage.job.entries import (
    CurveEntry,
    Entry,
    FileName,
    Kind,
    Measured,
    PhotographEntry,
    Stored,
)
from pvtriage.settings.base import Settings
from pvtriage.settings.inspection import GridHints

Cell = tuple[int, int]  # row and column, from 1
_LONGEST_TEXT = 1000


class Signature(Stored):
    by: str
    reason: str
    at: datetime

    @classmethod
    def now(cls, by: str, reason: str) -> Self:
        by, reason = (
            " ".join(each.encode(errors="replace").decode().split()) for each in (by, reason)
        )
        if not all(0 < len(each) <= _LONGEST_TEXT for each in (by, reason)):
            raise PvtriageError(f"a name and a reason take 1 to {_LONGEST_TEXT:,} characters.")
        return cls(by=by, reason=reason, at=datetime.now().astimezone().replace(microsecond=0))


class Conditions(Settings):
    irradiance: float | None = Field(None, ge=0, le=2000)
    temperature: float | None = Field(None, ge=-60, le=120)


class Change(Stored):
    """What a correction changes: one cell, the grid, a curve's conditions or the verdict.

    It may also drop the measurement.
    """

    cell: Cell | None = None
    said: Restated | None = None  # of that cell
    mask: FileName | None = None  # its marks, if they were repainted
    conditions: Conditions | None = None
    hints: GridHints | None = None
    verdict: str | None = None
    drop: bool = False

    @model_validator(mode="after")
    def _is_one(self) -> Self:
        given = (self.said, self.conditions, self.hints, self.verdict, self.drop)
        if sum(map(bool, given)) != 1 or bool(self.cell) != bool(self.said):
            raise ValueError(
                "a correction changes one cell, the grid, the conditions or the verdict"
            )
        return self

    @property
    def target(self) -> Cell | str:
        """A later change of the same thing replaces it."""
        kinds = {"grid": self.hints, "conditions": self.conditions, "verdict": self.verdict}
        return self.cell or next((name for name, given in kinds.items() if given), "drop")


class Correction(Stored):
    number: int
    kind: Kind
    id: str  # of the entry
    content: str | None  # likewise, as it was then
    change: Change
    signature: Signature
    was: tuple[str, ...] = ()  # the machine's findings, grid or verdict at that time
    grid: ModuleMeasures | None = None  # that a cell was in, with the last cell alone
    measured: Measured | None = None  # again, under a corrected grid
    measured_beside: str = ""  # the recipe of the entry, when that was done
    undone: Signature | None = None

    @property
    def files(self) -> list[str]:
        return [*(self.measured.files if self.measured else ()), *filter(None, [self.change.mask])]

    @property
    def confirms(self) -> bool:
        """Whether it only says that the machine is right about a cell."""
        return self.change.said == Restated(self.was)


class State(StrEnum):
    IN_FORCE = "in force"
    REPLACED = "replaced"
    UNDONE = "undone"
    # Set aside, until what it was about is back.
    OTHER_GRID = "other grid"
    OTHER_CONTENT = "other content"


SET_ASIDE = (State.OTHER_GRID, State.OTHER_CONTENT)


class Applied(NamedTuple):
    correction: Correction
    state: State


@dataclass
class Corrected:
    """What the corrections of one entry come to."""

    history: list[Applied] = field(default_factory=list)
    in_force: dict[Cell | str, Correction] = field(default_factory=dict)  # by their target

    @property
    def is_dropped(self) -> bool:
        return "drop" in self.in_force

    @property
    def verdict(self) -> str | None:
        return self.in_force["verdict"].change.verdict if "verdict" in self.in_force else None

    @property
    def cells(self) -> dict[Cell, Restated]:
        changes = (each.change for each in self.in_force.values())
        return {each.cell: each.said for each in changes if each.cell and each.said}

    @property
    def masks(self) -> dict[Cell, str]:
        changes = (each.change for each in self.in_force.values())
        return {each.cell: each.mask for each in changes if each.cell and each.mask}

    def curve(self, entry: CurveEntry) -> Curve:
        """The entry's curve, under the conditions that a person has given."""
        made = self.in_force.get("conditions")
        given = (
            made.change.conditions.model_dump(exclude_none=True)
            if made and made.change.conditions
            else {}
        )
        given |= {f"{name}_origin": "given" for name in given}
        return (
            replace(entry.curve, id=entry.id, **given)
            if given or entry.id != entry.curve.id
            else entry.curve
        )

    def measured(self, entry: PhotographEntry) -> Measured:
        regridded = self.in_force.get("grid")
        return (regridded and regridded.measured) or entry.measured


def corrected(entry: Entry | None, corrections: Sequence[Correction]) -> Corrected:
    """`corrections` are those of its id, the earliest first. The entry may have gone since."""
    found, states = Corrected(), {}
    content = entry and corrections and entry.content
    # The grid decides what a row and a column mean, so it goes first.
    for each in sorted(corrections, key=lambda each: each.change.target != "grid"):
        if each.undone:
            states[each.number] = State.UNDONE
        elif entry is None or (each.content and each.content != content):
            states[each.number] = State.OTHER_CONTENT
        elif (
            each.grid
            and isinstance(entry, PhotographEntry)
            and not _is_same_grid(each.grid, found.measured(entry).measures)
        ):
            states[each.number] = State.OTHER_GRID
        else:
            if earlier := found.in_force.get(each.change.target):
                states[earlier.number] = State.REPLACED
            found.in_force[each.change.target], states[each.number] = each, State.IN_FORCE
    found.history = [Applied(each, states[each.number]) for each in corrections]
    return found


def outline_of(measures: ModuleMeasures) -> ModuleMeasures:
    """Just as much of the measures as tells their grid from another."""
    return ModuleMeasures(measures.cells[-1:], measures.corners)


def _is_same_grid(one: ModuleMeasures, other: ModuleMeasures) -> bool:
    """A new model or release may move the corners a little, but not by half a cell."""
    if one.shape != other.shape:
        return False
    corners, others = np.array(one.corners), np.array(other.corners)
    width, height = np.linalg.norm(np.diff(corners[:3], axis=0), axis=1)
    cell = min(height / one.shape[0], width / one.shape[1])
    return bool(np.linalg.norm(corners - others, axis=1).max() < cell / 2)
