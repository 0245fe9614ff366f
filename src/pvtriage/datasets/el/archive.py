"""Cells on disk: one ZIP file of PNGs and a manifest.

One file keeps DVC quick, and any file manager can look inside. Equal cells give equal bytes.
"""

import json
import zipfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from pvtriage.datasets.el.cells import Annotation, Cell
from pvtriage.errors import InputError
from pvtriage.files import atomic_file
from pvtriage.provenance import Origin, Split

FORMAT_VERSION = 1
_MANIFEST = "manifest.json"

Record = dict[str, Any]


def write_cells(cells: Iterable[Cell], path: Path) -> None:
    """Write cells as they come, holding one in memory at a time."""
    with atomic_file(path) as draft, zipfile.ZipFile(draft, "w") as archive:
        records = [_write_cell(archive, cell) for cell in cells]
        manifest = {"format_version": FORMAT_VERSION, "cells": records}
        archive.writestr(zipfile.ZipInfo(_MANIFEST), json.dumps(manifest))


def read_manifest(path: Path) -> list[Record]:
    """Every cell's fields but its pixels."""
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read(_MANIFEST))
    except (OSError, KeyError, ValueError, zipfile.BadZipFile) as error:
        raise InputError(path, f"not a cell archive ({error}). Run `dvc repro`.") from None
    if manifest["format_version"] > FORMAT_VERSION:
        raise InputError(path, "written by a newer pvtriage. Upgrade to read it.")
    return manifest["cells"]


def read_cells(path: Path, keep: Callable[[Record], bool] = lambda _: True) -> Iterator[Cell]:
    """Yield the cells whose manifest record passes `keep`; the others are never decoded."""
    records = read_manifest(path)
    with zipfile.ZipFile(path) as archive:
        for record in filter(keep, records):
            yield _read_cell(archive, record)


def _write_cell(archive: zipfile.ZipFile, cell: Cell) -> Record:
    def add(folder: str, pixels: np.ndarray) -> str:
        member = f"{folder}/{cell.id}.png"
        archive.writestr(zipfile.ZipInfo(member), cv2.imencode(".png", pixels)[1].tobytes())
        return member

    return {
        "id": cell.id,
        "source": cell.source,
        "module": cell.module,
        "split": cell.split,
        "grade": cell.grade,
        "tags": sorted(cell.tags),
        "image": add("images", cell.image),
        "enhanced": None if cell.enhanced is None else add("enhanced", cell.enhanced),
        "annotations": {
            name: {
                "mask": add(f"masks/{name}", annotation.mask),
                "classes": annotation.classes,
                "known": sorted(annotation.known),
                "origin": annotation.origin,
            }
            for name, annotation in cell.annotations.items()
        },
    }


def _read_cell(archive: zipfile.ZipFile, record: Record) -> Cell:
    def pixels(member: str) -> Any:
        return cv2.imdecode(np.frombuffer(archive.read(member), np.uint8), cv2.IMREAD_UNCHANGED)

    return Cell(
        id=record["id"],
        source=record["source"],
        module=record["module"],
        split=Split(record["split"]),
        grade=record["grade"],
        tags=frozenset(record["tags"]),
        image=pixels(record["image"]),
        enhanced=pixels(record["enhanced"]) if record["enhanced"] else None,
        annotations={
            name: Annotation(
                pixels(entry["mask"]),
                tuple(entry["classes"]),
                frozenset(entry["known"]),
                Origin(entry["origin"]),
            )
            for name, entry in record["annotations"].items()
        },
    )
