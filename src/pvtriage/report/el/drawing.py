"""The pictures and the PDF of one module, drawn from what a job has stored of it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np

from pvtriage.discovery import UniqueNames
from pvtriage.el.judge.findings import FINDINGS
from pvtriage.el.measure.layers import Layer
from pvtriage.job.entries import Named, path_at
from pvtriage.job.pictures import StoredPicture
from pvtriage.output.journal import Done
from pvtriage.report.el.overlays import PDF_PIXELS, jpeg, layers_png, module_overlay
from pvtriage.report.el.records import Record
from pvtriage.report.el.wording import PhotographWording
from pvtriage.report.iv.results import Result

MODULES_FOLDER = "modules"
NAMES = rf"{MODULES_FOLDER}/.*\.(flat\.jpg|defects\.png|overlay\.jpg|report\.pdf)"


def stems_of(entries: Iterable[Named]) -> dict[str, str]:
    """The stem of each photograph's files, by its id. The modules of one picture share a folder."""
    names, folders, stems = UniqueNames(), dict[str, str](), {}
    for entry in (each for each in entries if each.kind == "photograph"):
        stem = path_at(entry.address).stem
        if part := re.fullmatch(r"#(\d+)", entry.name[len(stem) :]):
            folder = folders[entry.address] = folders.get(entry.address) or names.claim(stem)
            stems[entry.id] = f"{folder}/{part[1]}"
        else:
            stems[entry.id] = names.claim(stem)
    return stems


def pdf_name(stem: str) -> str:
    return f"{MODULES_FOLDER}/{stem}.report.pdf"


def picture_names(stem: str, has_cells: bool) -> dict[str, str]:
    endings = ("flat.jpg", "defects.png", "overlay.jpg") if has_cells else ("flat.jpg",)
    return {each.split(".")[0]: f"{MODULES_FOLDER}/{stem}.{each}" for each in endings}


@dataclass(frozen=True)
class Drawing:
    """Its record has the names of the pictures."""

    stem: str
    record: Record  # without the limits, so that no other limit redraws what it does not change
    picture: StoredPicture
    layers: StoredPicture
    curve: Result | None
    language: str
    gadf: bool

    def __call__(self) -> Done:
        from pvtriage.report.el.pdf import inspection_pdf  # --json alone need not wait for it

        picture, names = self.picture.read(), picture_names(self.stem, bool(self.record["cells"]))
        files, shown = {names["flat"]: jpeg(picture)}, [jpeg(picture, PDF_PIXELS)]
        if self.record["cells"]:
            layers = as_judged(self.layers.read(), self.record["cells"])
            drawn = module_overlay(picture, layers, self.record)
            files |= {names["defects"]: layers_png(layers), names["overlay"]: jpeg(drawn)}
            shown.append(jpeg(drawn, PDF_PIXELS))
        words = PhotographWording(self.language)
        pdf = inspection_pdf(self.record, shown, self.curve, words, self.gadf)
        return Done(names, files | {pdf_name(self.stem): pdf})


def as_judged(layers: np.ndarray, cells: list[Mapping[str, Any]]) -> np.ndarray:
    """Faint lines and small pieces stay marked, unless the cell is dark or was corrected."""
    for cell in cells:
        left, top, right, bottom = cell["box"]
        kept = {FINDINGS[name].layer for name in cell["findings"]}
        if cell["verdict"] != "dark" and cell["findings"] == cell["machine_findings"]:
            kept |= {Layer.CRACK, Layer.INACTIVE, Layer.GRIDLINE}
        shown = np.zeros(256, np.uint8)
        shown[: len(Layer) + 1] = [0, *(layer * (layer in kept) for layer in Layer)]
        layers[top:bottom, left:right] = cv2.LUT(layers[top:bottom, left:right], shown)
    return layers
