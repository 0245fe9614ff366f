"""A module's fingerprint: the grain and blemishes of its wafers, without their common design."""

import math
import struct
import zlib
from collections.abc import Sequence

import cv2
import numpy as np

# Prints are stored. Those made in another way cannot be compared, and need another version.
HEADER = struct.Struct("<BHHB")  # version, rows, columns, patches along a cell's side
_VERSION = 1
_BITS = 16_000
_COARSEST, _FINEST = 4, 24  # patches along a cell's side
_FEWEST = 12  # cells with a texture. With fewer, the design cannot be told from the wafers.
_RIM = 0.07  # of a cell: left out, as the gaps and the camera's angle show there
_DARK = 0.25  # of the lit cells' brightness: below it shows the sensor's pattern, not the wafer's
_BROAD = 3.5  # half patches: what is broader may be the lens's or the current's
_DEEP = 0.08  # in the log of the light: ribbons and cracks must not outweigh the grain
_FAINT = 2.5e-4  # likewise: less than this is no texture
_MOST_PATTERNS = 6  # the design, its shifts, and how it looks in a cell that is turned


def wafer_print(
    picture: np.ndarray, boxes: Sequence[tuple[int, int, int, int]], shape: tuple[int, int]
) -> bytes:
    """A module's fingerprint, of at most 2 kB.

    It says for each patch of each cell whether it is brighter than the design explains.

    `picture` is the module head on, as uint8, and `boxes` are its cells' left, top, right and
    bottom, row by row. The print is empty if there is too little to know the module by.
    """
    side = min(math.isqrt(_BITS // len(boxes)), _FINEST)
    if len(boxes) < _FEWEST or side < _COARSEST:
        return b""
    cells = np.array([_shrunk(picture, box, 2 * side) for box in boxes])
    cells = cells.reshape(*shape, 2 * side, 2 * side)
    own = _own_texture(cells if shape[0] <= shape[1] else cells.transpose(1, 0, 3, 2))
    if (np.median(np.abs(own), axis=(2, 3)) > _FAINT).sum() < _FEWEST:
        return b""
    # Blank patches are decided by lot, or they would agree with those of every other module.
    own += np.random.default_rng(zlib.crc32(cells.tobytes())).normal(0, _FAINT, own.shape)
    bits = np.packbits(own.swapaxes(1, 2) > 0)
    return HEADER.pack(_VERSION, *own.shape[:3]) + bits.tobytes()


def print_bits(stored: bytes) -> np.ndarray:
    """The print as a picture of the module in 0 and 1, lying on its long side."""
    _, rows, columns, side = HEADER.unpack_from(stored)
    packed = np.frombuffer(stored, np.uint8, offset=HEADER.size)
    return np.unpackbits(packed, count=rows * columns * side**2).reshape(rows * side, -1)


def _shrunk(picture: np.ndarray, box: tuple[int, int, int, int], side: int) -> np.ndarray:
    left, top, right, bottom = box
    x, y = round(_RIM * (right - left)), round(_RIM * (bottom - top))
    # Averaging over areas is quick only by a whole factor.
    cell = cv2.resize(picture[top + y : bottom - y, left + x : right - x], (4 * side, 4 * side))
    return cv2.resize(cell.astype(np.float32), (side, side), interpolation=cv2.INTER_AREA)


def _own_texture(cells: np.ndarray) -> np.ndarray:
    """Each cell's own texture by (row, column, y, x), at half the size.

    It is 0 where a cell is dark or burnt out.
    """
    logs = np.log(cells + 4).reshape(-1, *cells.shape[2:])
    detail = np.array([each - cv2.GaussianBlur(each, (0, 0), _BROAD) for each in logs])
    telling = (cells > _DARK * np.quantile(cells.mean((2, 3)), 0.9)) & (cells < 255)
    own = _halved(_without_design(detail.clip(-_DEEP, _DEEP).reshape(cells.shape) * telling))
    # The cells of a row or a column have met the same stringer, laminator and load.
    for axis in np.flatnonzero(np.array(own.shape[:2]) > 2):
        own -= np.median(own, axis=axis, keepdims=True)
    return (own - np.median(own, axis=(2, 3), keepdims=True)) * (_halved(telling * 1.0) == 1)


def _without_design(detail: np.ndarray) -> np.ndarray:
    """Less the straight lines of ribbons and fingers, and the patterns that many cells share."""
    for axis in (2, 3):
        detail = detail - np.median(detail, axis=axis, keepdims=True)
    cells = detail.reshape(-1, detail[0, 0].size)
    shared = np.linalg.eigh(cells @ cells.T)[1][:, -min(len(cells) // 4, _MOST_PATTERNS) :]
    return (cells - shared @ (shared.T @ cells)).reshape(detail.shape)


def _halved(cells: np.ndarray) -> np.ndarray:
    rows = cells[:, :, ::2] + cells[:, :, 1::2]
    return (rows[..., ::2] + rows[..., 1::2]) / 4
