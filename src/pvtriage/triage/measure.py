"""Measuring photographs. It is slow, needs the file and the model, and knows no limit."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from pvtriage.discovery import time_in_name
from pvtriage.el.grid.geometry import Grid
from pvtriage.el.grid.modules import find_modules
from pvtriage.el.images import to_uint8
from pvtriage.el.measure.inspection import Inspection, inspect_grid
from pvtriage.el.measure.measures import ModuleMeasures
from pvtriage.el.measure.survey import shrunk
from pvtriage.el.photograph import Notice, Photograph
from pvtriage.el.wafer_print import wafer_print
from pvtriage.errors import InputError
from pvtriage.job.entries import Measured, PhotographEntry, address_of
from pvtriage.job.pictures import png
from pvtriage.job.store import name_for
from pvtriage.output.journal import Done
from pvtriage.output.ledger import sha256_of
from pvtriage.report.text import printable
from pvtriage.settings.inspection import GridHints
from pvtriage.triage.arguments import Source, read_source
from pvtriage.triage.batch.tasks import fingerprint
from pvtriage.triage.model_cache import load_segmenter, model_hash

VERSION = version("pvtriage")
_THUMBNAIL_PIXELS = 800


@dataclass(frozen=True)
class Setup:
    model: Path | None = None  # None for the shipped one
    hints: GridHints = field(default_factory=GridHints)
    all_modules: bool = False

    @property
    def recipe(self) -> str:
        """A key that is equal wherever measuring one file again would give the same."""
        return fingerprint(self.hints, self.all_modules, model_hash(self.model))

    def grids_in(self, light: np.ndarray, path: Path | str) -> list[Grid]:
        """The one to inspect comes first."""
        corners = None if self.hints.corners is None else np.array(self.hints.corners)
        height, width = light.shape
        if corners is not None and np.abs(corners / (width, height) - 0.5).max() > 0.6:
            cause = f"the corners lie outside its {width}×{height} pixels. Give x before y."
            raise InputError(path, cause)
        return find_modules(light, self.hints.grid, corners, self.all_modules)

    def inspected(self, photograph: Photograph, grids: Sequence[Grid]) -> Inspection:
        """The first of `grids`. Without any, its picture is the photograph's."""
        if not grids:
            picture = to_uint8(photograph.light)
            picture = shrunk(picture, min(_THUMBNAIL_PIXELS, max(picture.shape)))
            return Inspection(
                ModuleMeasures(notices=photograph.notices), picture, np.zeros_like(picture)
            )
        found = inspect_grid(photograph.light, grids[0], load_segmenter(self.model))
        of_grid = {
            Notice.MORE_MODULES: len(grids) > 1,
            Notice.FAINT_STRINGS: grids[0].has_faint_strings,
        }
        notices = (*photograph.notices, *(notice for notice, holds in of_grid.items() if holds))
        measures = replace(found.measures, notices=notices, grid_is_stated=bool(self.hints.grid))
        return replace(found, measures=measures)

    def stored(self, found: Inspection, files: dict[str, bytes] | None) -> Measured:
        """The inspection as a job keeps it.

        Its pictures are added to `files`, unless that is None.
        """
        measures, names = found.measures, {}
        boxes = [cell.box for cell in measures.cells]
        wafers = wafer_print(found.picture, boxes, measures.shape) if boxes else b""
        for key in ("picture", "layers") if files is not None else ():
            content = png(getattr(found, key))
            names[key] = name_for(content, ".png")
            files[names[key]] = content  # type: ignore[index]
        printed = base64.b64encode(wafers).decode()
        return Measured(
            measures=measures, model=model_hash(self.model), wafer_print=printed, **names
        )


def entry_for(file: Path, **facts: Any) -> PhotographEntry:
    """The entry of a photograph that is not yet measured. `file` is as the user wrote it."""
    name = file.stem.encode(errors="replace").decode()
    written = printable(file.as_posix())
    return PhotographEntry(id=name, name=name, file=written, address=address_of(file), **facts)


@dataclass(frozen=True)
class Measuring:
    """All the work on one file, wherever it is done. It gives an entry for each module."""

    source: Source
    entry: PhotographEntry
    setup: Setup
    keeps_pictures: bool = False

    def __call__(self) -> Done:
        photograph = self.read()
        grids = self.setup.grids_in(photograph.light, self.entry.file)
        several = self.setup.all_modules and len(grids) > 1
        parts = [[grid] for grid in grids] if several else [grids]
        return self.done(photograph, [self.setup.inspected(photograph, each) for each in parts])

    def read(self) -> Photograph:
        try:
            return read_source(self.source)
        except InputError as error:
            raise InputError(self.entry.file, error.cause) from None

    def done(self, photograph: Photograph, modules: Sequence[Inspection]) -> Done:
        setup, files = self.setup, dict[str, bytes]()
        entry = self.entry.but(
            sha256=sha256_of(self.source) if isinstance(self.source, Path) else None,
            taken=photograph.taken or time_in_name(self.entry.path),
            camera=photograph.camera and printable(photograph.camera),
            version=VERSION,
            model_address=setup.model and address_of(setup.model),
            recipe=setup.recipe,
        )
        entries = [
            entry.but(measured=setup.stored(each, files if self.keeps_pictures else None))
            for each in modules
        ]
        if len(entries) > 1:  # which of them a serial number belongs to cannot be known
            entries = [
                each.but(
                    id=f"{each.name}#{part}", name=f"{each.name}#{part}", part=part, serial=None
                )
                for part, each in enumerate(entries, 1)
            ]
        return Done(entries, files)


def inspected_alike(
    sides: Sequence[Measuring], photographs: Sequence[Photograph]
) -> list[Inspection]:
    """One module's photographs. Damage can hide a grid, so the clearer says what the other has."""
    both = list(zip(sides, photographs, strict=True))
    found = [side.setup.grids_in(photograph.light, side.entry.file) for side, photograph in both]
    clearer = min(found, key=lambda grids: (not grids, bool(grids and grids[0].doubts)))
    inspections = []
    for (side, photograph), grids in zip(both, found, strict=True):
        if clearer and not (grids and sorted(grids[0].shape) == sorted(clearer[0].shape)):
            hints = side.setup.hints.model_copy(update={"grid": clearer[0].shape})
            grids = replace(side.setup, hints=hints).grids_in(photograph.light, side.entry.file)
        if not grids:
            raise InputError(side.entry.file, "shows no module that can be compared. Try --grid.")
        inspections.append(side.setup.inspected(photograph, grids))
    if sorted(inspections[0].measures.shape) != sorted(inspections[1].measures.shape):
        first, second = ("{}×{}".format(*each.measures.shape) for each in inspections)
        cause = f"has {first} cells, but {sides[1].entry.file} has {second}. Try --grid."
        raise InputError(sides[0].entry.file, cause)
    return inspections
