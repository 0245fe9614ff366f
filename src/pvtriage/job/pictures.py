"""The pictures that a job stores. They are PNG files, so nothing of them is lost."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from pvtriage.errors import InputError
from pvtriage.job.entries import Measured

Box = tuple[int, int, int, int]
_MARGIN = 32  # px, around the cells of a picture that an earlier release's folder lacked


@dataclass(frozen=True)
class StoredPicture:
    """Read when it is needed. On its way to another machine, it takes its bytes along."""

    source: Path | bytes | np.ndarray | tuple[int, int]  # the last is the shape of a blank one
    patches: Sequence[tuple[Box, "StoredPicture"]] = ()  # that cover parts of it

    def read(self) -> np.ndarray:
        picture = self._whole()
        for (left, top, right, bottom), patch in self.patches:
            size, how = (right - left, bottom - top), cv2.INTER_NEAREST_EXACT
            picture[top:bottom, left:right] = cv2.resize(patch.read(), size, interpolation=how)
        return picture

    def _whole(self) -> np.ndarray:
        if isinstance(self.source, np.ndarray):
            return self.source
        if isinstance(self.source, tuple):
            return np.zeros(self.source, np.uint8)
        picture = cv2.imdecode(
            np.frombuffer(self.content() or b" ", np.uint8), cv2.IMREAD_UNCHANGED
        )
        if picture is None:
            raise InputError("", "its picture in the job is missing or damaged. Inspect it again.")
        return picture

    def content(self) -> bytes:
        """The bytes of its PNG file; empty if it has none."""
        with suppress(OSError):
            if isinstance(self.source, Path) and not self.source.is_symlink():
                return self.source.read_bytes()
        return self.source if isinstance(self.source, bytes) else b""

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (
            self.content() if isinstance(self.source, Path) else self.source,
            self.patches,
        )


Pictures = tuple[StoredPicture, StoredPicture]


def pictures_of(measured: Measured, folder: Path, masks: Mapping[tuple[int, int], str]) -> Pictures:
    """The module head on, and its layers with the `masks` of some cells. `folder` has the files."""
    _, _, right, bottom = measured.measures.cells[-1].box if measured.measures.cells else (0,) * 4
    blank = bottom + _MARGIN, right + _MARGIN
    picture, layers = (
        folder / name if name else blank for name in (measured.picture, measured.layers)
    )
    cells = (each for each in measured.measures.cells if each[:2] in masks) if masks else ()
    patches = [(each.box, StoredPicture(folder / masks[each[:2]])) for each in cells]
    return StoredPicture(picture), StoredPicture(layers, patches)


def png(picture: np.ndarray) -> bytes:
    return cv2.imencode(".png", picture)[1].tobytes()
