"""The pictures that a job stores. They are PNG files, so nothing of them is lost."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from pvtriage.errors import InputError
from pvtriage.job.entries import Measured

_MARGIN = 32  # px, around the cells of a picture that an earlier release's folder lacked


@dataclass(frozen=True)
class StoredPicture:
    """Read when it is needed. On its way to another machine, it takes its bytes along."""

    source: Path | bytes | np.ndarray | tuple[int, int]  # the last is the shape of a blank one

    def read(self) -> np.ndarray:
        if isinstance(self.source, np.ndarray):
            return self.source
        if isinstance(self.source, tuple):
            return np.zeros(self.source, np.uint8)
        picture = cv2.imdecode(np.frombuffer(self._bytes() or b" ", np.uint8), cv2.IMREAD_UNCHANGED)
        if picture is None:
            raise InputError("", "its picture in the job is missing or damaged. Inspect it again.")
        return picture

    def _bytes(self) -> Any:
        try:
            return self.source.read_bytes() if isinstance(self.source, Path) else self.source
        except OSError:
            return b""

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._bytes(),)


Pictures = tuple[StoredPicture, StoredPicture]


def pictures_of(measured: Measured, folder: Path) -> Pictures:
    """The module head on, and its layers. `folder` holds the job's files."""
    _, _, right, bottom = measured.measures.cells[-1].box if measured.measures.cells else (0,) * 4
    blank = bottom + _MARGIN, right + _MARGIN
    picture, layers = (
        folder / name if name else blank for name in (measured.picture, measured.layers)
    )
    return StoredPicture(picture), StoredPicture(layers)


def png(picture: np.ndarray) -> bytes:
    return cv2.imencode(".png", picture)[1].tobytes()
