"""Photographs of modules whose grid is known, for tests, benchmarks and the example.

The camera is OpenCV's, whose polynomial lens is not the model that pvtriage fits.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

Generator = np.random.Generator


@dataclass(frozen=True)
class Build:
    """Lengths are shares of a cell's longer side."""

    gap: float = 0.02
    centre_gap: float = 0
    margin: float = 0.15
    backsheet: float = 0.15  # its brightness, as a share of the cells'


@dataclass(frozen=True)
class Camera:
    side: int = 1400  # px, the picture's longer one
    fill: float = 0.85  # the share of the picture's width or height that the module takes
    angles: tuple[float, float, float] = (0, 0, 0)  # degrees about x, y and the line of sight
    shift: tuple[float, float] = (0, 0)  # shares of the room around the module
    barrel: float = 0
    vignetting: float = 0  # the light lost in the corners
    blur: float = 0.7  # px
    noise: float = 0.015  # of the cells' brightness
    exposure: float = 0.7  # the cells' brightness, of full scale
    tight: bool = False  # cropped to the cells


class Photograph(NamedTuple):
    image: np.ndarray  # uint8
    corners: np.ndarray  # (4, 2): of the cells, clockwise from the top left


def drawn_cell(side: int, busbars: int, mono: bool, rng: Generator) -> np.ndarray:
    """A sound cell of brightness about 1, with vertical busbars."""
    x = (np.arange(side, dtype=np.float32) + 0.5) / side
    grain = cv2.resize(rng.standard_normal((side // 7, side // 7), np.float32), (side, side))
    light = np.exp(0.015 * grain) if mono else 1.05 - 0.17 * np.maximum(grain, 0) ** 1.5
    if busbars:
        away = np.abs(x * busbars % 1 - 0.5) / busbars
        width = max(0.02 / busbars, 0.5 / side)
        light *= (1 - 0.55 * np.exp(-0.5 * (away / width) ** 2)) * (1.03 - 0.6 * away)
    inset = np.minimum(x, 1 - x)
    light *= np.outer(*[1 - 0.25 * np.exp(-inset / 0.015)] * 2)
    if mono:
        light *= np.clip((inset + inset[:, None] - 0.07) * side, 0, 1)
    return light.clip(0)


def laminate(cells: Sequence[Sequence[np.ndarray]], build: Build) -> tuple[np.ndarray, int]:
    """Rows of cells on a backsheet, and the width of the margin around them."""
    height, width = cells[0][0].shape
    gap, centre, margin = (
        round(share * max(height, width)) for share in (build.gap, build.centre_gap, build.margin)
    )
    rows, columns = len(cells), len(cells[0])
    size = rows * (height + gap) - gap + centre, columns * (width + gap) - gap
    sheet = np.full(np.add(size, 2 * margin), build.backsheet, np.float32)
    for row, column in np.ndindex(rows, columns):
        top = margin + row * (height + gap) + centre * (2 * row >= rows)
        left = margin + column * (width + gap)
        sheet[top : top + height, left : left + width] = cells[row][column]
    # The backsheet only returns the light of the cells near it.
    glow = cv2.blur(sheet, (width, width))
    return np.where(sheet == np.float32(build.backsheet), sheet * glow * 1.2, sheet), margin


def photograph(scene: np.ndarray, box: Sequence[int], camera: Camera, rng: Generator) -> Photograph:
    """`box` is the left, top, right and bottom of the module's cells in `scene`."""
    left, top, right, bottom = box
    corners = np.array([(left, top), (right, top), (right, bottom), (left, bottom)], np.float32)
    wide = right - left >= bottom - top
    size = np.array([camera.side, camera.side * 3 // 4][:: 1 if wide else -1])
    rotation = cv2.Rodrigues(np.radians(camera.angles))[0]
    space = (corners - corners.mean(0)) @ rotation[:, :2].T + (
        0,
        0,
        1.3 * np.ptp(corners, axis=0).max(),
    )
    seen = space[:, :2] / space[:, 2:]
    seen *= camera.fill * (size / np.ptp(seen, axis=0)).min()
    room = size - np.ptp(seen, axis=0)
    seen += room * (0.5 + 0.5 * np.array(camera.shift)) - seen.min(0)
    to_scene = cv2.getPerspectiveTransform(seen.astype(np.float32), corners)

    radius = float(np.hypot(*size)) / 2
    lens = np.array([[radius, 0, size[0] / 2], [0, radius, size[1] / 2], [0, 0, 1]])
    bend = np.array([camera.barrel, 0, 0, 0])
    # Maps go backwards, so OpenCV's pincushion makes a barrel.
    ideal = cv2.initUndistortRectifyMap(lens, bend, None, lens, size.tolist(), cv2.CV_32FC2)[0]
    shrink = np.linalg.norm(corners[2] - corners[0]) / np.linalg.norm(seen[2] - seen[0])
    smooth = cv2.GaussianBlur(scene, (0, 0), 0.4 * shrink)
    image = cv2.remap(
        smooth, cv2.perspectiveTransform(ideal, to_scene) - 0.5, None, cv2.INTER_LINEAR
    )
    seen = cv2.undistortPoints(seen[:, None], lens, bend, P=lens)[:, 0] + 0.5

    x, y = (((np.arange(side, dtype=np.float32) - side / 2) / radius) ** 2 for side in size)
    image = cv2.GaussianBlur(image, (0, 0), camera.blur) * (
        1 - camera.vignetting * (x + y[:, None])
    )
    image += 0.04 + camera.noise * rng.standard_normal(image.shape, np.float32)
    image = (255 * camera.exposure * image).clip(0, 255).astype(np.uint8)
    if camera.tight:
        (left, top), (right, bottom) = np.rint([seen.min(0), seen.max(0)]).astype(int)
        return Photograph(image[top:bottom, left:right], seen - (left, top))
    return Photograph(image, seen)
