"""Laying cells out as a module, and masking what a picture of it really shows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.datasets.el.rendering.cameras import Camera
from pvtriage.datasets.el.rendering.classes import Label
from pvtriage.datasets.el.rendering.damage import KINDS, SHARED_KINDS, Kind
from pvtriage.datasets.el.rendering.designs import Design
from pvtriage.datasets.el.rendering.stock import Stock
from pvtriage.datasets.el.rendering.wafers import wafer_light
from pvtriage.datasets.el.synthetic.shading import mean_along

Generator = np.random.Generator
Plan = Callable[[int, int], Sequence[Kind]]  # the damage of each row and column, from 0
MARGIN = 64  # px, around the cells
_THIN = (Label.CRACK, Label.STAR, Label.GRIDLINE)
_AREAS = (
    Label.INACTIVE,
    Label.CORROSION_RBN,
    Label.CORROSION_CELL,
    Label.BROKEN_RIBBON,
    Label.BLOTCH,
)
_FAINTEST_AREA = 0.09
_FAINTEST, _OVER_TEXTURE = 0.02, 2.5  # what a mark must take of the light, to be asked for


@dataclass(frozen=True)
class Module:
    """Head on, with its strings running down."""

    light: np.ndarray  # about 1
    sound: np.ndarray  # the same without the damage
    labels: np.ndarray

    def cut(self, window: tuple[slice, slice]) -> "Module":
        return Module(self.light[window], self.sound[window], self.labels[window])

    def photographed(self, camera: Camera, rng: Generator) -> tuple[np.ndarray, np.ndarray]:
        """The picture and its mask, in which damage that nobody could see is IGNORE."""
        picture, sound = camera.picture(self.light, rng), camera.focused(self.sound)
        thin = np.isin(self.labels, _THIN)
        depth = 1 - camera.focused(self.light) / sound
        along = mean_along(depth, thin, 15)
        plain = self.labels == Label.BACKGROUND
        grain = np.abs(sound / cv2.blur(sound, (11, 11)) - 1)[plain] if plain.any() else 0
        texture = np.hypot(np.median(grain), 0.3 * camera.noise / min(camera.scale, 1))
        unseen = thin & (along < _FAINTEST + _OVER_TEXTURE * texture)
        unseen |= np.isin(self.labels, _AREAS) & (
            cv2.dilate(depth, np.ones((9, 9))) < _FAINTEST_AREA
        )
        return picture, np.where(unseen, np.uint8(IGNORE), self.labels)


def random_plan(rng: Generator, kinds_a_cell: float) -> Plan:
    odds, kinds = np.array(list(KINDS.values())), list(KINDS)
    shared = [SHARED_KINDS[rng.integers(len(SHARED_KINDS))]] if rng.random() < 0.08 else []
    return lambda *_: [
        *shared,
        *(
            kinds[each]
            for each in rng.choice(len(kinds), rng.poisson(kinds_a_cell), p=odds / odds.sum())
        ),
    ]


def laid_out(
    design: Design, shape: tuple[int, int], plan: Plan, stock: Stock, rng: Generator
) -> Module:
    height, width = design.wafer.shape
    size = shape[0] * height + 2 * MARGIN, shape[1] * width + 2 * MARGIN
    wafer, sound, light = np.zeros((3, *size), np.float32)
    labels = np.full(size, Label.BORDER, np.uint8)
    labels[MARGIN:-MARGIN, MARGIN:-MARGIN] = design.labels[0, 0]
    mottle, spread, slack = rng.random(), rng.uniform(0.01, 0.12), rng.choice([0, 1, 1, 2])
    for row, column in np.ndindex(shape):
        # A cut cell's chamfers face its other half.
        is_turned = (design.turns_by_string and column % 2) != (
            design.cuts == 2 and row % 2 and mottle < 0.5
        )
        own = design.turned() if is_turned else design
        top, left = (
            MARGIN + np.array([row * height, column * width]) + rng.integers(-slack, slack + 1, 2)
        )
        window = np.s_[top : top + height, left : left + width]
        whole = own.wafer * own.light * own.cover * np.exp(rng.normal(0, spread))
        whole *= wafer_light(whole.shape, own.is_mono, mottle, stock, rng)
        left_over, marked = _damaged(own, plan(row, column), stock, rng)
        for picture, part in ((wafer, own.wafer), (sound, whole), (light, whole * left_over)):
            np.maximum(picture[window], part, out=picture[window])
        on_wafer = own.labels != own.labels[0, 0]
        labels[window][on_wafer] = marked[on_wafer]
    # The backsheet only returns the light of the cells near it.
    glow = (1 - wafer) * rng.uniform(0, 0.75) * rng.random() * cv2.blur(light, (71, 71))
    return Module(light + glow, sound + glow, labels)


def _damaged(
    design: Design, kinds: Sequence[Kind], stock: Stock, rng: Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Of two kinds in one place, the darker shows. Only a crack shows on a ribbon."""
    light, darkest = np.ones((2, *design.wafer.shape), np.float32)
    labels = design.labels.copy()
    for kind in kinds:
        own, marked = kind(design, stock, rng)
        is_free = (design.labels == Label.BACKGROUND) | np.isin(marked, (Label.CRACK, Label.STAR))
        shows = (marked > 0) & is_free & (own <= darkest)
        labels[shows], darkest[shows] = marked[shows], own[shows]
        light *= own
    return light, labels
