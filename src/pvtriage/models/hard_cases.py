"""What real photographs have and the labelled ones lack, drawn into a crop and its mask."""

from collections.abc import Sequence

import cv2
import numpy as np

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.datasets.el.synthetic.cast_grain import cast_grain
from pvtriage.datasets.el.synthetic.shading import (
    DRAWN_RADIUS,
    crack_shade,
    dimmed,
    distance_to,
    filled_in,
    lines,
    mean_along,
    smooth_noise,
    walk,
    zone_shade,
)
from pvtriage.settings.base import CELL_WIDTH
from pvtriage.settings.segmentation import HardCases

Crop = tuple[np.ndarray, np.ndarray]
Generator = np.random.Generator

_BESIDE_CELLS = ("sp_", "border", "text", "padding", "clamp", "busbars", "frame_edge", "jbox")
_PLAIN = ("background", "gridline", "material")  # what a drawn defect may cover
_DIM = 70  # of 255: no defect shows in less light
_DEAD_LIGHT, _DIMMER_LIGHT = (0.02, 0.25), (0.42, 0.85)  # shares of the light left
_DEAD_BLACK = 20  # of 255: a crop without a gap shows no black level of its own
_FAINTEST = 0.04  # the share of light that a crack must take to be seen
_WHITE = 255
_THIN = ("crack", "star", "gridline")
_WIDER_THAN_A_LINE = np.ones((9, 9), np.uint8)


def with_grain(image: np.ndarray, donor: Crop, rng: Generator) -> np.ndarray:
    """Lay the donor's wafer texture over an image: most labelled cracks are on clean mono cells."""
    pixels, plain = donor[0].astype(np.float32), (distance_to(donor[1] != 0) > 4).astype(np.float32)
    weight, light = (cv2.blur(each, (41, 41)) for each in (plain, pixels * plain))
    texture = (pixels * weight / np.maximum(light, 1)).clip(0.4, 1.3) - 1
    grained = image * (1 + rng.uniform(0.6, 1.5) * texture * cv2.blur(plain, (5, 5)))
    return np.where(image == _WHITE, image, grained.clip(0, _WHITE - 1).astype(np.uint8))


class HardCaseDrawer:
    """A case whose class the scheme lacks is labelled as ignored."""

    def __init__(self, chances: HardCases, classes: Sequence[str]) -> None:
        self._chances = chances
        self._on_cell, self._plain, self._thin = np.zeros((3, 256), bool)
        self._thin[: len(classes)] = [name in _THIN for name in classes]
        self._on_cell[: len(classes)] = [not name.startswith(_BESIDE_CELLS) for name in classes]
        self._plain[: len(classes)] = [name in _PLAIN for name in classes]

        def index(*names: str) -> int:
            return next((classes.index(name) for name in names if name in classes), IGNORE)

        self._crack, self._inactive = index("crack"), index("inactive", "dark_zone")
        self._ribbon, self._gap = index("ribbons", "busbar"), index("sp_mono", "background")
        self._padding, self._dead = index("padding"), index("dead_cell", "dark_zone")

    def __call__(self, image: np.ndarray, mask: np.ndarray, rng: Generator) -> Crop:
        for name, chance in self._chances:
            if chance and rng.random() < chance:
                image, mask = getattr(self, name)(image, mask, rng)
        return image, mask

    def transplant(self, image: np.ndarray, mask: np.ndarray, donor: Crop, rng: Generator) -> Crop:
        """The donor's real cracks and inactive areas, as the share of light that they leave."""
        pixels, labels = donor[0].astype(np.float32), donor[1]
        damage = np.isin(labels, (self._crack, self._inactive)) & (labels != IGNORE)
        from_damage = distance_to(damage)
        clear = distance_to(~self._plain[labels] & ~damage) > 2
        sound, cell = clear & (from_damage > 4), self._some_cell(mask, rng)
        if not (damage & cell).any() or sound.mean() < 0.2 or image[cell].mean() < _DIM:
            return image, mask
        shade = 1 - pixels / filled_in(pixels, sound).clip(1)
        reach = (1.25 - from_damage / 4).clip(0, 1) * (damage | clear) * cell
        shade = (rng.uniform(0.9, 1.5) * shade * reach).clip(0, 1)
        # What the wafer's own mottle hides must not be asked for.
        mottle = np.median(np.abs(image / cv2.blur(image, (17, 17)).clip(1) - 1)[cell])
        along = mean_along(shade, damage, 9)
        labels = np.where(along > _FAINTEST + 2 * mottle, labels, np.uint8(IGNORE))
        taken = damage & cell & self._plain[mask]
        return dimmed(image, 1 - shade, rng), np.where(taken, labels, mask)

    def cast_grain(self, image: np.ndarray, mask: np.ndarray, rng: Generator) -> Crop:
        """A line that is no deeper than the grain's own is no longer asked for."""
        grain = cast_grain(mask.shape, rng)
        depth, mottle = (
            1 - each / cv2.morphologyEx(each, cv2.MORPH_CLOSE, _WIDER_THAN_A_LINE)
            for each in (cv2.blur(image + np.float32(1), (2, 2)), grain)
        )
        thin = self._thin[mask]
        along = mean_along(depth, thin, 15)
        hidden = thin & (along < np.quantile(mottle[::3, ::3], 0.9))
        grained = (image * grain).clip(0, _WHITE - 1).astype(np.uint8)
        return np.where(self._on_cell[mask], grained, image), np.where(
            hidden, np.uint8(IGNORE), mask
        )

    def straight_crack(self, image: np.ndarray, mask: np.ndarray, rng: Generator) -> Crop:
        """Most often along the ribbons or the fingers."""
        if not (cell := self._some_cell(mask, rng)).any():
            return image, mask
        start, heading = self._start(cell, rng)
        smooth = rng.random() < 0.7
        paths = [
            walk(start, heading + turn, rng.uniform(15, 220), smooth, rng) for turn in (0, np.pi)
        ]
        drawn = cell & (distance_to(lines(paths, mask.shape, cv2.LINE_AA) > 0.6) < DRAWN_RADIUS)
        on_ribbon = distance_to(mask == self._ribbon) < 4
        if not drawn.any() or on_ribbon[drawn].mean() > 0.3 or image[drawn].mean() < _DIM:
            return image, mask
        cracked = dimmed(image, crack_shade(paths, mask.shape, False, rng), rng)
        drawn &= self._plain[mask] | (mask == self._ribbon)
        return np.where(cell, cracked, image), np.where(drawn, np.uint8(self._crack), mask)

    def grey_piece(self, image: np.ndarray, mask: np.ndarray, rng: Generator) -> Crop:
        if not (cell := self._some_cell(mask, rng)).any():
            return image, mask
        start, heading = self._start(cell, rng)
        bend, smooth = np.pi if rng.random() < 0.7 else rng.uniform(0.4, 2), rng.random() < 0.5
        paths = [walk(start, heading + turn, 420, smooth, rng) for turn in (0, bend)]
        cut = lines(paths, mask.shape, cv2.LINE_8) > 0
        walls = cut | ~cell | ((mask == self._ribbon) & (rng.random() < 0.6))
        count, pieces = cv2.connectedComponents((~walls).view(np.uint8), connectivity=4)
        from_cut = distance_to(cut)
        area, at_cut = (
            np.bincount(each, minlength=count) for each in (pieces.ravel(), pieces[from_cut < 2])
        )
        fitting = np.flatnonzero((area > 200) & (area < 0.5 * CELL_WIDTH**2) & (at_cut > 12))
        if not fitting.any():
            return image, mask
        zone = pieces == rng.choice(fitting[fitting > 0])
        if image[zone].mean() < _DIM:
            return image, mask
        light, plain, mask = zone_shade(zone, rng), self._plain[mask], mask.copy()
        on_cut = (from_cut < DRAWN_RADIUS) & cell & plain
        mask[zone & plain] = self._inactive
        if rng.random() < 0.6:
            light = light * crack_shade(paths, mask.shape, False, rng)
            mask[on_cut] = self._crack
        else:  # people draw a crack along some such edges, and none along others
            mask[on_cut & (distance_to(zone) < 2 * DRAWN_RADIUS)] = IGNORE
        return np.where(cell, dimmed(image, light, rng), image), mask

    def dark_cell(self, image: np.ndarray, mask: np.ndarray, rng: Generator) -> Crop:
        """A nearly black cell is dead, and one that is only dimmer keeps its labels."""
        if not (cell := self._some_cell(mask, rng)).any() or image[cell].mean() < _DIM:
            return image, mask
        dead = rng.random() < 0.5
        left = rng.uniform(*(_DEAD_LIGHT if dead else _DIMMER_LIGHT))
        light = 1 - (1 - left) * cv2.GaussianBlur(cell.astype(np.float32), (0, 0), 1.5)
        if dead:
            mask = np.where(cell, np.where(self._plain[mask], self._dead, IGNORE), mask)
        return dimmed(image, light, rng, _DEAD_BLACK), mask.astype(np.uint8)

    def coarse_fingers(self, image: np.ndarray, mask: np.ndarray, rng: Generator) -> Crop:
        ribbons = mask == self._ribbon
        y, x = np.indices(mask.shape, np.float32)[
            :: 1 if ribbons.mean(0).max() >= ribbons.mean(1).max() else -1
        ]
        phase = 2 * np.pi * (y + rng.normal(0, 0.008) * x) / rng.uniform(2.6, 8)
        fingers = ((1 + np.cos(phase)) / 2) ** rng.uniform(1, 3)
        striped = image * (1 - rng.uniform(0.04, 0.28) * (fingers - fingers.mean()))
        return np.where(
            self._on_cell[mask], striped.clip(0, _WHITE - 1).astype(np.uint8), image
        ), mask

    def chamfer(self, image: np.ndarray, mask: np.ndarray, rng: Generator) -> Crop:
        """A cell that ends where the picture does, with one or two of its corners cut."""
        y, x = np.indices(mask.shape, np.float32) + rng.uniform(-4, 3, (2, 1, 1))
        y, x = y[:: rng.choice([-1, 1])], x[:, :: rng.choice([-1, 1])]
        inset = np.minimum(x, y)
        for along in (y, len(y) - 1 - y)[: rng.integers(1, 3)]:
            inset = np.minimum(inset, (x + along - rng.uniform(6, 42)) / np.sqrt(2))
        if self._plain[mask[(inset > 0) & (inset < 12)]].mean() < 0.75:
            return image, mask
        outside = (1 - np.tanh(inset / rng.uniform(1.2, 4))) / 2
        light = 1 - rng.uniform(0.4, 0.95) * outside
        return dimmed(image, light, rng), np.where(inset < 0, np.uint8(self._gap), mask)

    def black_border(self, image: np.ndarray, mask: np.ndarray, rng: Generator) -> Crop:
        """The labelled images are padded with white, and photographs with darkness."""
        padding = (mask == self._padding) & (mask != IGNORE)
        if not padding.any():
            return image, mask
        padding |= (distance_to(padding) < 3) & (image == _WHITE)
        black = rng.normal(rng.uniform(0, 35), rng.uniform(0, 3), mask.shape)
        return np.where(padding, black.clip(0).astype(np.uint8), image), mask

    def uneven_light(self, image: np.ndarray, mask: np.ndarray, rng: Generator) -> Crop:
        """Clouds, and the dark rim of an edge wafer, are no defects."""
        shade = rng.uniform(0, 0.2) * smooth_noise(mask.shape, (4, 4), rng)
        from_rim = distance_to(~self._on_cell[mask])
        shade -= rng.uniform(0, 0.6) * np.exp(-from_rim / rng.uniform(4, 25))
        light = np.exp(shade - shade.max()).clip(0.35)
        return np.where(mask == self._padding, image, dimmed(image, light, rng)), mask

    def few_pixels(self, image: np.ndarray, mask: np.ndarray, rng: Generator) -> Crop:
        size, share = image.shape[::-1], rng.uniform(0.4, 0.8)
        small = cv2.resize(
            image, [round(share * side) for side in size], interpolation=cv2.INTER_AREA
        )
        return cv2.resize(small, size, interpolation=cv2.INTER_CUBIC), mask

    def _some_cell(self, mask: np.ndarray, rng: Generator) -> np.ndarray:
        _, cells = cv2.connectedComponents(self._on_cell[mask].view(np.uint8), connectivity=4)
        areas = np.bincount(cells.ravel())
        areas[(areas < 0.12 * mask.size) | (np.arange(len(areas)) == 0)] = 0
        return cells == (rng.choice(len(areas), p=areas / areas.sum()) if areas.any() else -1)

    def _start(self, cell: np.ndarray, rng: Generator) -> tuple[np.ndarray, float]:
        point = rng.choice(np.argwhere(cell))[::-1].astype(float)
        square = rng.integers(2) * np.pi / 2 + rng.normal(0, 0.08)
        return point, float(square if rng.random() < 0.55 else rng.uniform(0, np.pi))
