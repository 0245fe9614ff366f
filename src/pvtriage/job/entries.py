"""A measurement as a job keeps it: with its file, its module, its time and its model."""

import hashlib
import os
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, Self
from urllib.parse import quote, unquote_to_bytes

from pydantic import BaseModel, ConfigDict, Field

from pvtriage.el.measure.measures import ModuleMeasures
from pvtriage.iv.curves import Curve
from pvtriage.iv.diagnosis.findings import Opinion
from pvtriage.job.history import is_unnamed

Kind = Literal["photograph", "curve"]
Place = tuple[str, ...]  # the folders that say where a module stands, such as (inverter-1, west)


# A job may come from someone else, so its files' names lead nowhere but into it.
FileName = Annotated[str, Field(pattern=r"^[0-9a-f]{32}(\.\w+)?$")]


class Stored(BaseModel):
    model_config = ConfigDict(frozen=True, ser_json_inf_nan="constants")

    def but(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)


def address_of(path: Path) -> str:
    """The absolute path as ASCII, since a file's name need not be valid text."""
    return quote(os.fsencode(os.path.normpath(path.absolute())))


def path_at(address: str) -> Path:
    return Path(os.fsdecode(unquote_to_bytes(address)))


class Named(NamedTuple):
    kind: Kind
    id: str
    address: str
    name: str


class Entry(Stored):
    kind: ClassVar[Kind]
    told: ClassVar[tuple[str, ...]] = ("serial", "time")

    id: str  # unique among the job's entries of its kind, and kept for good
    name: str  # the file's stem, with `#label` for one of several in the file
    file: str  # as the user wrote it
    address: str
    sha256: str | None = None  # of the file
    serial: str | None = None
    time: datetime | None = None
    version: str = ""  # of pvtriage
    place: Place = ()

    @property
    def path(self) -> Path:
        return path_at(self.address)

    @property
    def moment(self) -> datetime | None:
        """When it was measured, by the clock on site, which is all that a camera knows."""
        return self.time and self.time.replace(tzinfo=None)

    @property
    def content(self) -> str | None:
        """Changes when something else was measured."""
        return self.sha256

    @property
    def subject(self) -> object:
        """A key that entries of one module share even if they have no serial number."""
        return self.kind, self.address, self.id

    @property
    def files(self) -> list[str]:
        """The job's own that it needs."""
        return []

    def knowing(self, earlier: Self) -> Self:
        """This entry, with the facts that an earlier run was given and this run was not."""
        return self.but(
            **{name: getattr(self, name) or getattr(earlier, name) for name in self.told}
        )

    def __str__(self) -> str:
        return f"{self.file} ({self.id})" if "#" in self.name else self.file


class Measured(Stored):
    """A photograph under one model and one grid. The pictures are names of the job's files."""

    measures: ModuleMeasures = ModuleMeasures()
    model: str | None = None  # the hash of its file
    picture: FileName | None = None  # the module head on, or the photograph if it shows none
    layers: FileName | None = None
    wafer_print: str = ""  # in Base64

    @property
    def files(self) -> list[str]:
        return [name for name in (self.picture, self.layers) if name]


class PhotographEntry(Entry):
    kind = "photograph"
    told = ("serial", "time", "test_current", "rated_cells")

    measured: Measured = Measured()
    part: int | None = None  # its number, if the photograph was inspected for several modules
    taken: datetime | None = None  # by the camera or the file's name; `time` goes first
    camera: str | None = None
    test_current: float | None = None
    rated_cells: int | None = None  # by the datasheet
    original: FileName | None = None  # the job's copy of the file
    model_address: str | None = None  # None for the shipped model
    recipe: str = ""  # the fingerprint of all else that the measuring depended on
    earlier_curve: dict[str, Any] | None = None  # of a release that stored no points with it

    @property
    def moment(self) -> datetime | None:
        return super().moment or self.taken

    @property
    def files(self) -> list[str]:
        return [*self.measured.files, *filter(None, [self.original])]

    @property
    def subject(self) -> object:
        return self.kind, self.address.rpartition(".")[0] or self.address, self.part


class CurveEntry(Entry):
    kind = "curve"

    curve: Curve
    opinion: Opinion | None = None
    model: str | None = None  # the hash of that classifier's files
    beside_photographs: bool = False  # it came with --curves, and has no object of its own

    def knowing(self, earlier: Self) -> Self:
        known = super().knowing(earlier)
        if (known.serial, known.time) == (self.serial, self.time):
            return self
        return known.but(curve=replace(self.curve, serial=known.serial, time=known.time))

    @property
    def content(self) -> str:
        """A logger's file grows, and its earlier sweeps stay what they were."""
        points = (
            self.curve.voltage.astype(float).tobytes() + self.curve.current.astype(float).tobytes()
        )
        return hashlib.sha256(points).hexdigest()

    @property
    def is_string(self) -> bool:
        return (self.curve.modules_in_string or 1) * (self.curve.strings_in_parallel or 1) > 1

    @property
    def subject(self) -> object:
        return (self.kind, self.address) if is_unnamed(self.curve) else super().subject


class Compared(Stored):
    """Two photographs that a user has called one module's, before and after. All by their ids."""

    name: str
    photographs: tuple[str, str]
    curves: tuple[str, str] | None = None
    earlier_changes: dict[str, Any] | None = None  # by a release that stored no pictures with them
