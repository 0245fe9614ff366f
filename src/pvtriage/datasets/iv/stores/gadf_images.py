"""GADF images as PNG files in one archive, since DVC is slow on thousands of files.

The archive holds a folder a curve, named by its id, with I.png, V.png, IV.png, sweep.png (the
voltage in the tracer's order), and ideal-I.png, ideal-V.png and ideal-IV.png if there is an ideal.
"""

import io
import zipfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PIL import Image

from pvtriage.discovery import UniqueNames
from pvtriage.files import atomic_file
from pvtriage.iv.gadf.fields import Field, gadf_images, palette, series_by_name
from pvtriage.iv.gadf.normalize import Normalized
from pvtriage.progress import track


def write_gadf_archive(ids: Sequence[str], series: Normalized, field: Field, path: Path) -> None:
    """The images of the first curves of `series`, one for each of `ids`."""
    measured = series_by_name(series.shape) | {"sweep": series.sweep}
    ideal = {f"ideal-{name}": rows for name, rows in series_by_name(series.ideal).items()}
    names, has_ideal = UniqueNames(), series.has_ideal
    with atomic_file(path) as draft, zipfile.ZipFile(draft, "w") as archive:
        for row, name in enumerate(track(ids, "Drawing GADF images")):
            folder = names.claim(name)
            kinds = measured | ideal if has_ideal[row] else measured
            images = gadf_images(np.array([rows[row] for rows in kinds.values()]), field)
            for kind, image in zip(kinds, images, strict=True):
                archive.writestr(zipfile.ZipInfo(f"{folder}/{kind}.png"), _png(image))


def read_gadf_archive(path: Path, kind: str) -> np.ndarray:
    """Every curve's image of one kind, in the order they were written."""
    with zipfile.ZipFile(path) as archive:
        names = [name for name in archive.namelist() if name.endswith(f"/{kind}.png")]
        return np.array([Image.open(io.BytesIO(archive.read(name))) for name in names])


def _png(indices: np.ndarray) -> bytes:
    image, file = Image.fromarray(indices), io.BytesIO()
    image.putpalette(palette().tobytes())
    image.save(file, "PNG", compress_level=1)
    return file.getvalue()
