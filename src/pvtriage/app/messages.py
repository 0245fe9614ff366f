"""What the page may ask for. Everything is checked before it reaches the job."""

from typing import Annotated, Any, Literal

from pydantic import Field

from pvtriage.el.measure.brush import Stroke
from pvtriage.job.corrections import Cell, Conditions
from pvtriage.job.entries import Kind
from pvtriage.settings.base import Settings
from pvtriage.settings.inspection import CrackMode, GridHints
from pvtriage.settings.job import Lot
from pvtriage.triage.uploads import Told

Line = Annotated[str, Field(max_length=2000)]
Particular = Literal[
    "customer", "site", "report_number", "date", "inspector", "equipment", "calibration"
]


class Signed(Settings):
    by: str
    reason: str = "–"


class Correcting(Signed):
    kind: Kind
    id: str
    cell: Cell | None = None
    findings: list[str] | None = None  # none of them is "sound"
    share: float | None = Field(None, gt=0, le=1)
    mode: CrackMode | None = None
    strokes: Annotated[list[Stroke], Field(max_length=100)] = []
    hints: GridHints | None = None
    conditions: Conditions | None = None
    verdict: str | None = None
    drop: bool = False
    undo: int | None = None  # a correction's number


class Measuring(Settings):
    files: Annotated[list[str], Field(min_length=1)]
    told: Told = Told()


class Settling(Settings):
    """Only what is named changes, so that two tabs do not undo each other."""

    particulars: dict[Particular, Line] = {}
    lot: Lot | None = None
    logo: str | None = None  # among the uploads, as is the contract
    contract: str | None = None
    limits: dict[str, Any] = {}
    language: Literal["en", "es"] | None = None
