"""A flattened module with its defects and its cells' verdicts drawn in."""

import io
import zlib
from collections.abc import Iterable

import cv2
import numpy as np
from PIL import Image, ImageColor

from pvtriage.el.judge.findings import FINDINGS
from pvtriage.el.judge.verdict import Verdict
from pvtriage.el.measure.layers import Layer
from pvtriage.report.el.palette import class_colours, overlay
from pvtriage.report.el.records import Record

VERDICT_COLOURS = {
    Verdict.FAULTY: "#b3261e",
    Verdict.DOUBTFUL_GRID: "#7a4bb0",
    Verdict.NO_MODULE: "#5f6b7a",
    Verdict.TAKE_AGAIN: "#a15c00",
    Verdict.MINOR_DEFECTS: "#1f6f8b",
    Verdict.SOUND: "#1e7a46",
}
_LAYER_RGB = class_colours(["background", *(layer.name.lower() for layer in Layer)])
LAYER_COLOURS = {layer.name.lower(): "#" + _LAYER_RGB[layer].tobytes().hex() for layer in Layer}
CELL_COLOURS = {name: finding.colour for name, finding in FINDINGS.items()} | {"sound": "#3cc878"}
PDF_PIXELS = 1500
_JPEG_OPTIONS = [  # colour at full size, for the thin marks
    *(cv2.IMWRITE_JPEG_QUALITY, 78),
    *(cv2.IMWRITE_JPEG_SAMPLING_FACTOR, cv2.IMWRITE_JPEG_SAMPLING_FACTOR_444),
]


def module_overlay(picture: np.ndarray, layers: np.ndarray, record: Record) -> np.ndarray:
    """Each cell has an outline in the colour of its verdict."""
    colours = [
        CELL_COLOURS[cell["verdict"]] if cell["findings"] else None for cell in record["cells"]
    ]
    return outlined(picture, layers, record["cells"], colours)


def outlined(
    picture: np.ndarray, layers: np.ndarray, cells: Iterable[Record], colours: Iterable[str | None]
) -> np.ndarray:
    """The picture in RGB, with its marks and each cell's outline, row and column.

    A cell without a colour is marked as sound.
    """
    drawn = overlay(picture, layers, _LAYER_RGB)
    for cell, colour in zip(cells, colours, strict=True):
        left, top, right, bottom = cell["box"]
        rgb, width = ImageColor.getrgb(colour or CELL_COLOURS["sound"]), 4 if colour else 1
        cv2.rectangle(drawn, (left + 2, top + 2), (right - 3, bottom - 3), rgb, width)
        name = f"{cell['row']},{cell['column']}"
        (length, height), _ = cv2.getTextSize(name, cv2.FONT_HERSHEY_SIMPLEX, 0.6, 1)
        cv2.rectangle(
            drawn, (left + 2, top + 2), (left + length + 10, top + height + 10), (0, 0, 0), -1
        )
        origin, white = (left + 6, top + height + 5), (255, 255, 255)
        cv2.putText(drawn, name, origin, cv2.FONT_HERSHEY_SIMPLEX, 0.6, white, 1, cv2.LINE_AA)
    return drawn


def jpeg(image: np.ndarray, about: int | None = None) -> bytes:
    """A grey or RGB image as JPEG. It is shrunk to `about` px by a whole factor, which is quick."""
    if about and (step := min(round(max(image.shape) / about), *image.shape[:2])) > 1:
        whole = image[: len(image) // step * step, : image.shape[1] // step * step]
        image = cv2.resize(whole, None, fx=1 / step, fy=1 / step, interpolation=cv2.INTER_AREA)
    pixels = cv2.cvtColor(image, cv2.COLOR_RGB2BGR) if image.ndim == 3 else image
    return cv2.imencode(".jpg", pixels, _JPEG_OPTIONS)[1].tobytes()


def layers_png(layers: np.ndarray) -> bytes:
    """Indexed, in the layers' colours on a transparent ground."""
    picture = Image.fromarray(layers)
    picture.putpalette(_LAYER_RGB.tobytes())
    file = io.BytesIO()
    picture.save(file, "PNG", bits=4, transparency=_opacities(*Layer), compress_level=3)
    return file.getvalue()


def with_one_layer(png: bytes, layer: Layer) -> bytes:
    """One of `layers_png` with the others transparent. Its pixels need no decoding for that."""
    chunk = b"tRNS" + _opacities(layer)
    start = png.index(b"tRNS")
    return png[:start] + chunk + zlib.crc32(chunk).to_bytes(4) + png[start + len(chunk) + 4 :]


def _opacities(*shown: Layer) -> bytes:
    return bytes(255 * (index in shown) for index in range(len(_LAYER_RGB)))
