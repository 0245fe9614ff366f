"""The design of a type of cell: its outline, ribbons and marks. Lengths are in pixels.

A cell's longer side is CELL_WIDTH with its gap, and its ribbons run vertically.
"""

from dataclasses import dataclass
from itertools import product

import cv2
import numpy as np

from pvtriage.datasets.el.rendering.classes import Label
from pvtriage.datasets.el.rendering.marks import design_marks
from pvtriage.settings.base import CELL_WIDTH

Generator = np.random.Generator
# The odds of each count of ribbons or wires. With none, the contacts are at the back.
_RIBBON_ODDS = {0: 16, 2: 10, 3: 12, 4: 12, 5: 12, 6: 6, 7: 2, 9: 9, 10: 6, 12: 6, 16: 5, 18: 4}


@dataclass(frozen=True)
class Design:
    """Its pictures have the size of one cell with its share of the gaps."""

    wafer: np.ndarray  # from 0 in the gap to 1 on the silicon
    light: np.ndarray  # of a sound cell, about 1
    cover: np.ndarray  # the share of the light that ribbons and marks let through
    labels: np.ndarray
    ribbons: np.ndarray  # their x
    is_mono: bool
    turns_by_string: bool  # neighbouring strings lie half a turn apart

    @property
    def cuts(self) -> int:
        return round(CELL_WIDTH / len(self.wafer))

    @property
    def reach(self) -> float:
        """How far from a ribbon its fingers carry the current."""
        return CELL_WIDTH / 2 / max(len(self.ribbons), 1)

    def turned(self) -> "Design":
        pictures = (each[::-1, ::-1] for each in (self.wafer, self.light, self.cover, self.labels))
        wafer, light, cover, labels = pictures
        ribbons = CELL_WIDTH - 1 - self.ribbons[::-1]
        return Design(wafer, light, cover, labels, ribbons, self.is_mono, self.turns_by_string)


def random_design(rng: Generator, ribbons: int | None = None, cuts: int | None = None) -> Design:
    if ribbons is None:
        odds = np.array(list(_RIBBON_ODDS.values()))
        ribbons = int(rng.choice(list(_RIBBON_ODDS), p=odds / odds.sum()))
    if cuts is None:
        cuts = int(rng.choice([1, 2, 3], p=[0.3, 0.6, 0.1] if ribbons > 6 else [0.8, 0.18, 0.02]))
    is_mono = ribbons == 0 or rng.random() < (0.9 if ribbons > 6 else 0.55)
    inset = _inset(CELL_WIDTH // cuts, is_mono, cuts, rng)
    places = (np.arange(ribbons) + 0.5) * CELL_WIDTH / max(ribbons, 1)
    places = (places - CELL_WIDTH / 2) * rng.uniform(0.92, 1.04) + CELL_WIDTH / 2 - 0.5

    ribbon_depth = _ribbons(inset.shape, places, rng)
    pads = _back_pads(inset.shape, rng) if ribbons == 0 else np.zeros_like(inset)
    marks = design_marks(inset, rng) if rng.random() < (0.8 if ribbons == 0 else 0.3) else 0 * pads
    labels = np.zeros(inset.shape, np.uint8)
    labels[marks > 0.35 * marks.max(initial=0.1)] = Label.DESIGN_MARK
    labels[ribbon_depth > 0.25 * ribbon_depth.max(initial=0.1)] = Label.RIBBONS
    labels[(inset < 0.7) | (pads > 0.5)] = _gap_label(ribbons, is_mono, cuts)
    return Design(
        wafer=(inset + 0.5).clip(0, 1) * (1 - pads),
        light=_light(inset, places, rng),
        cover=(1 - ribbon_depth) * (1 - marks),
        labels=labels,
        ribbons=places,
        is_mono=is_mono,
        turns_by_string=rng.random() < 0.7,
    )


def _gap_label(ribbons: int, is_mono: bool, cuts: int) -> Label:
    if ribbons == 0:
        return Label.SP_DOGBONE
    if cuts > 1:
        return Label.SP_MONO_HALFCUT if is_mono else Label.SP_MULTI_HALFCUT
    return Label.SP_MONO if is_mono else Label.SP_MULTI


def _inset(height: int, is_mono: bool, cuts: int, rng: Generator) -> np.ndarray:
    """How far each pixel lies within the wafer. A cut cell keeps the chamfers of one side."""
    y, x = np.indices((height, CELL_WIDTH), np.float32) + 0.5
    gaps = rng.uniform(0.6, 3.5) * rng.uniform(0.6, 1.5, 2) * (3 if rng.random() < 0.06 else 1)
    across, down = np.minimum(x, CELL_WIDTH - x) - gaps[0], np.minimum(y, height - y) - gaps[1]
    chamfer = (
        rng.choice([rng.uniform(2, 14), rng.uniform(12, 36)]) if is_mono else rng.uniform(0, 3)
    )
    from_corner = down if cuts == 1 else y - gaps[1]
    bulge = rng.uniform(-0.1, 0.25) * np.sqrt((across * from_corner).clip(0))
    return np.minimum(
        np.minimum(across, down), (across + from_corner + bulge - chamfer) / np.sqrt(2)
    )


def _light(inset: np.ndarray, ribbons: np.ndarray, rng: Generator) -> np.ndarray:
    """It falls off towards the rim, and by the fingers' resistance between the ribbons."""
    y, x = np.mgrid[: len(inset), : inset.shape[1]].astype(np.float32)
    light = 1 - rng.uniform(0, 0.55) ** 1.3 * np.exp(-inset.clip(0) / rng.uniform(1.5, 14))
    if len(ribbons):
        away = (np.abs(x[0, :, None] - ribbons).min(1) * 2 * len(ribbons) / CELL_WIDTH).clip(0, 1)
        deepest = 0.6 if len(ribbons) < 4 else 0.35 if len(ribbons) < 7 else 0.15
        light *= 1 - deepest * rng.random() ** 1.5 * (1 - (1 - away) ** 2)
    else:
        light *= 1 + rng.uniform(-0.3, 0.3) * np.abs(2 * y / len(y) - 1) ** 2
    fingers = np.cos(2 * np.pi * (y if len(ribbons) else x) / rng.uniform(2.3, 7))
    light *= 1 + (rng.uniform(0, 0.09) if rng.random() < 0.3 else 0) * fingers
    return (light / np.quantile(light, 0.8)).astype(np.float32)


def _ribbons(shape: tuple[int, ...], places: np.ndarray, rng: Generator) -> np.ndarray:
    """The share of the light that they take. Their pads on the back make them dashed."""
    if not len(places):
        return np.zeros(shape, np.float32)
    y, away = np.arange(shape[0]) + 0.5, np.abs(np.arange(shape[1])[:, None] - places).min(1)
    width = max(rng.uniform(4, 14) / len(places), rng.uniform(0.5, 1.4))
    pads = max(round(rng.integers(3, 9) * shape[0] / CELL_WIDTH), 2)
    on_pad = np.abs(y * pads / shape[0] % 1 - 0.5) < rng.uniform(0.04, 0.4)
    widths = width + on_pad * (rng.uniform(1, 4.5) if rng.random() < 0.65 else 0)
    widths *= y > (rng.uniform(0, 22) if rng.random() < 0.5 else 0)  # one end stops short
    depth = (widths[:, None] / 2 - away + 0.5).clip(0, np.minimum(widths, 1)[:, None])
    return cv2.GaussianBlur(rng.uniform(0.45, 1) * depth.astype(np.float32), (0, 0), 0.6)


def _back_pads(shape: tuple[int, ...], rng: Generator) -> np.ndarray:
    """Where the connectors are soldered to two opposite sides, no light is made."""
    y, x = np.indices(shape, np.float32)
    count, spread, power = rng.integers(2, 6), rng.uniform(0.2, 0.36), rng.choice([1, 2, 2, 6])
    places = CELL_WIDTH * (0.5 + spread * np.linspace(-1, 1, count))
    width, height, inwards = rng.uniform(4, 14), rng.uniform(6, 18), rng.uniform(0, 8)
    pads = np.zeros(shape, np.float32)
    for place, edge in product(places, (inwards, shape[0] - 1 - inwards)):
        away = (np.abs((x - place) / width) ** power + np.abs((y - edge) / height) ** power) ** (
            1 / power
        )
        pads = np.maximum(pads, ((1 - away) * width + 0.5).clip(0, 1))
    return pads
