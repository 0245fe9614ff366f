"""Inspecting photograph files: one from Python, or each of a batch as a job."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from pvtriage.el.findings.inspection import Inspection, inspect_grid
from pvtriage.el.grid.search import Shape, find_grid
from pvtriage.el.images import read_image, to_uint8
from pvtriage.errors import InputError
from pvtriage.iv.diagnosis.findings import Diagnosis
from pvtriage.report.el.agreement import agreement
from pvtriage.report.el.overlays import jpeg, layers_png, module_overlay
from pvtriage.report.el.records import Record, record_of
from pvtriage.report.iv.records import record as curve_record
from pvtriage.report.iv.results import Result
from pvtriage.report.iv.wording import Wording
from pvtriage.report.text import printable
from pvtriage.settings.base import validate
from pvtriage.settings.el_set import Corners
from pvtriage.settings.inspection import GridHints, Limits
from pvtriage.triage.batch.jobs import Done
from pvtriage.triage.model_cache import load_segmenter

MODULES_FOLDER = "modules"
_PDF_PIXELS = 1600
_THUMBNAIL_PIXELS = 800


@dataclass(frozen=True)
class Setup:
    model: Path | None = None  # None for the shipped one
    hints: GridHints = field(default_factory=GridHints)
    limits: Limits = field(default_factory=Limits)


def inspect(
    path: str | Path,
    *,
    model: str | Path | None = None,
    grid: Shape | None = None,
    corners: Corners | None = None,
    curve: Diagnosis | None = None,
    **limits: float,
) -> dict[str, Any]:
    """The object that `pvtriage el inspect --json` prints for one photograph.

    The arguments are the command's options, such as `grid=(6, 10)` or `max_cracked_share=0.05`.
    `curve` is the same module's result from `diagnose`.
    """
    setup = Setup(
        Path(model) if model else None,
        validate(GridHints, {"grid": grid, "corners": corners}, "inspect"),
        validate(Limits, limits, "inspect"),
    )
    file = Path(path)
    return Photograph(file, file, file.stem, None, setup, Result(curve) if curve else None)().record


@dataclass(frozen=True)
class Photograph:
    """All the work on one file, wherever it is done."""

    path: Path
    named: Path  # as the user wrote it
    id: str
    output_name: str | None  # None to make no pictures and no PDF
    setup: Setup
    curve: Result | None

    def __call__(self) -> Done:
        image, setup = read_image(self.path), self.setup
        found = self._inspect(image)
        record = record_of(self.id, printable(self.named.as_posix()), found, setup.limits)
        if self.curve:
            record["curve"] = curve_record(self.curve, Wording("en"))
            record["agreement"] = agreement(record, record["curve"]["conditions"], setup.limits)
        return Done(record, self._files(record, image, found) if self.output_name else {})

    def _inspect(self, image: np.ndarray) -> Inspection | None:
        hints = self.setup.hints
        corners = None if hints.corners is None else np.array(hints.corners)
        height, width = image.shape
        if corners is not None and np.abs(corners / (width, height) - 0.5).max() > 0.6:
            cause = f"the corners lie outside its {width}×{height} pixels. Give x before y."
            raise InputError(self.path, cause)
        grid = find_grid(image, hints.grid, corners)
        if grid is None:
            return None
        return inspect_grid(image, grid, load_segmenter(self.setup.model), self.setup.limits)

    def _files(
        self, record: Record, image: np.ndarray, found: Inspection | None
    ) -> dict[str, bytes]:
        from pvtriage.report.el.pdf import inspection_pdf  # --json alone need not wait for it

        if found:
            drawn = module_overlay(found.picture, found.layers, record)
            shown = jpeg(drawn, _PDF_PIXELS)
            pictures = {
                "flat.jpg": jpeg(found.picture),
                "defects.png": layers_png(found.layers),
                "overlay.jpg": jpeg(drawn),
            }
        else:
            shown = jpeg(to_uint8(image), _THUMBNAIL_PIXELS)
            pictures = {"flat.jpg": shown}
        stem = f"{MODULES_FOLDER}/{self.output_name}"
        record["pictures"] = {ending.split(".")[0]: f"{stem}.{ending}" for ending in pictures}
        files = pictures | {"report.pdf": inspection_pdf(record, shown, self.curve)}
        return {f"{stem}.{ending}": content for ending, content in files.items()}
