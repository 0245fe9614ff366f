"""Inspecting photograph files: one from Python, or each of a batch as a job."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, overload

import numpy as np

from pvtriage.discovery import UniqueIds
from pvtriage.el.findings.inspection import Inspection, inspect_grid
from pvtriage.el.grid.geometry import Grid
from pvtriage.el.grid.modules import find_modules
from pvtriage.el.grid.search import Shape
from pvtriage.el.images import to_uint8
from pvtriage.el.photograph import Notice, Photograph
from pvtriage.errors import InputError, PvtriageError
from pvtriage.iv.diagnosis.findings import Diagnosis
from pvtriage.report.el.agreement import agreement
from pvtriage.report.el.overlays import jpeg, layers_png, module_overlay
from pvtriage.report.el.records import Record, record_of
from pvtriage.report.el.wording import Wording
from pvtriage.report.iv.records import record as curve_record
from pvtriage.report.iv.results import Result
from pvtriage.report.iv.wording import Wording as CurveWording
from pvtriage.report.text import printable
from pvtriage.settings.base import Settings
from pvtriage.settings.el_set import Corners
from pvtriage.settings.inspection import GridHints, Limits, Particulars, read_limits
from pvtriage.triage.arguments import (
    Checked,
    Source,
    SourceLike,
    checked,
    name_of,
    read_source,
    sources_in,
)
from pvtriage.triage.batch.jobs import Done
from pvtriage.triage.model_cache import load_segmenter

MODULES_FOLDER = "modules"
PDF_PIXELS = 1600
_THUMBNAIL_PIXELS = 800


class SharedSerialError(PvtriageError):
    """A serial number names one module."""


class _Choices(Settings):
    model: Path | None = None
    limits: Path | None = None
    language: str = "en"
    all_modules: bool = False


@dataclass(frozen=True)
class Setup:
    model: Path | None = None  # None for the shipped one
    hints: GridHints = field(default_factory=GridHints)
    limits: Limits = field(default_factory=Limits)
    particulars: Particulars = field(default_factory=Particulars)
    language: str = "en"
    all_modules: bool = False

    @classmethod
    def from_keywords(cls, caller: str, /, **options: Any) -> "Setup":
        """The command's options, as the Python API takes them."""

        def taken(kind: type[Checked]) -> Checked:
            own = {name: options.pop(name) for name in kind.model_fields if name in options}
            return checked(kind, own, caller)

        chosen, hints, particulars = taken(_Choices), taken(GridHints), taken(Particulars)
        stated = read_limits(chosen.limits) if chosen.limits else {}
        limits = checked(Limits, stated | options, caller)
        language = Wording(chosen.language).language
        return cls(chosen.model, hints, limits, particulars, language, chosen.all_modules)

    def check_serial(self, modules: int) -> None:
        if self.particulars.serial and modules > 1:
            raise SharedSerialError(f"one serial number was given for {modules} modules.")

    def grids_in(self, light: np.ndarray, path: Path) -> list[Grid]:
        """The one to inspect comes first."""
        corners = None if self.hints.corners is None else np.array(self.hints.corners)
        height, width = light.shape
        if corners is not None and np.abs(corners / (width, height) - 0.5).max() > 0.6:
            cause = f"the corners lie outside its {width}×{height} pixels. Give x before y."
            raise InputError(path, cause)
        return find_modules(light, self.hints.grid, corners, self.all_modules)

    def inspected(self, light: np.ndarray, grid: Grid) -> Inspection:
        return inspect_grid(light, grid, load_segmenter(self.model), self.limits)


@overload
def inspect(path: SourceLike, *, all_modules: Literal[True], **options: Any) -> list[Record]: ...
@overload
def inspect(path: SourceLike, **options: Any) -> Record: ...
@overload
def inspect(path: Iterable[SourceLike], **options: Any) -> list[Record]: ...
def inspect(
    path: SourceLike | Iterable[SourceLike],
    *,
    model: str | Path | None = None,
    grid: Shape | None = None,
    corners: Corners | None = None,
    curve: Diagnosis | None = None,
    all_modules: bool = False,
    **options: Any,
) -> Record | list[Record]:
    """The object that `pvtriage el inspect --json` prints for one photograph.

    `path` may also be the photograph as a grey or RGB array, or a list of paths or arrays. A list,
    or `all_modules`, gives a list of objects. The keywords are the command's options, such as
    `grid=(6, 10)` or `max_cracked_share=0.05`. `curve` is the same module's result from `diagnose`.
    """
    options |= {"model": model, "grid": grid, "corners": corners, "all_modules": all_modules}
    setup, (sources, is_list) = (
        Setup.from_keywords("inspect", **options),
        sources_in(path, "inspect"),
    )
    setup.check_serial(len(sources))
    if curve is not None and not isinstance(curve, Diagnosis):
        cause = f"curve is of type {type(curve).__name__}, but should be one result of `diagnose`."
        raise InputError("inspect", cause)
    if curve and len(sources) > 1:
        raise InputError("inspect", f"one curve was given for {len(sources)} photographs.")
    ids, records = UniqueIds(), []
    for source in sources:
        name, result = name_of(source), Result(curve) if curve else None
        records += Inspecting(source, name, ids.claim(name.stem), None, setup, result)().record
    return records if is_list or setup.all_modules else records[0]


@dataclass(frozen=True)
class Inspecting:
    """All the work on one file, wherever it is done. It gives a list of records."""

    source: Source
    named: Path  # as the user wrote it
    id: str
    output_name: str | None  # None to make no pictures and no PDF
    setup: Setup
    curve: Result | None
    listed_serial: str | None = None  # from a module table

    def __call__(self) -> Done:
        photograph = read_source(self.source)
        grids = self.setup.grids_in(photograph.light, self.named)
        if len(grids) < 2 or not self.setup.all_modules:
            return self._module(photograph, grids)
        if self.setup.particulars.serial:
            raise InputError(
                self.named, f"shows {len(grids)} modules, but one serial number was given."
            )
        # Which of them a curve or a row of a table belongs to cannot be known.
        anyone = replace(self, curve=None, listed_serial=None)
        each = [
            replace(
                anyone,
                id=f"{self.id}#{n}",
                output_name=self.output_name and f"{self.output_name}/{n}",
            )._module(photograph, [grid])
            for n, grid in enumerate(grids, 1)
        ]
        files = {name: content for done in each for name, content in done.files.items()}
        return Done([done.record[0] for done in each], files)

    def _module(self, photograph: Photograph, grids: list[Grid]) -> Done:
        setup, words = self.setup, Wording(self.setup.language)
        found = setup.inspected(photograph.light, grids[0]) if grids else None
        serial = self.listed_serial or (self.curve and self.curve.diagnosis.curve.serial)
        facts = facts_of(self.id, self.named, photograph, setup.particulars, serial)
        record = record_of(facts, found, notices_of(photograph, grids), setup.limits, words)
        if self.curve:
            record["curve"] = curve = curve_record(self.curve, CurveWording(setup.language))
            known = {curve["irradiance_origin"], curve["temperature_origin"]} <= {
                "measured",
                "given",
            }
            record["measured_power_lost_pct"] = curve["power_lost_pct"] if known else None
            record["agreement"] = agreement(record, curve["conditions"], setup.limits, words)
        files = self._files(record, photograph.light, found, words) if self.output_name else {}
        return Done([record], files)

    def _files(
        self, record: Record, light: np.ndarray, found: Inspection | None, words: Wording
    ) -> dict[str, bytes]:
        from pvtriage.report.el.pdf import inspection_pdf  # --json alone need not wait for it

        if found:
            drawn = module_overlay(found.picture, found.layers, record)
            shown = [jpeg(each, PDF_PIXELS) for each in (found.picture, drawn)]
            pictures = {
                "flat.jpg": jpeg(found.picture),
                "defects.png": layers_png(found.layers),
                "overlay.jpg": jpeg(drawn),
            }
        else:
            shown = [jpeg(to_uint8(light), _THUMBNAIL_PIXELS)]
            pictures = {"flat.jpg": shown[0]}
        stem = f"{MODULES_FOLDER}/{self.output_name}"
        record["pictures"] = {ending.split(".")[0]: f"{stem}.{ending}" for ending in pictures}
        files = pictures | {"report.pdf": inspection_pdf(record, shown, self.curve, words)}
        return {f"{stem}.{ending}": content for ending, content in files.items()}


def facts_of(
    name: str, file: Path, photograph: Photograph, given: Particulars, serial: str | None = None
) -> dict[str, Any]:
    return {
        "id": name,
        "file": printable(file.as_posix()),
        "serial": given.serial or serial or None,
        "taken": photograph.taken,
        "camera": photograph.camera and printable(photograph.camera),
        "test_current": given.test_current,
    }


def notices_of(photograph: Photograph, grids: list[Grid]) -> list[Notice]:
    """For the first of `grids`."""
    of_grid = {
        Notice.MORE_MODULES: len(grids) > 1,
        Notice.FAINT_STRINGS: bool(grids) and grids[0].has_faint_strings,
    }
    return [*photograph.notices, *(notice for notice, holds in of_grid.items() if holds)]
