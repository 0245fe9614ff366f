"""Real grain and real damage, cut from cells whose masks people drew."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import cv2
import numpy as np

from pvtriage.datasets.el.cells import IGNORE, Annotation
from pvtriage.datasets.el.rendering.classes import CLASSES, Label
from pvtriage.datasets.el.synthetic.shading import distance_to, filled_in
from pvtriage.settings.base import CELL_WIDTH

_DAMAGE = ("crack", "inactive", "star")
_CLEAN = 0.55  # the least share of a cell that must be plain for its grain to be taken
_LIT = 60  # of 255
_MONO_GAPS = ("sp_mono", "sp_mono_halfcut", "sp_dogbone")


class Cutout(NamedTuple):
    light: np.ndarray  # the share that the damage leaves
    labels: np.ndarray


@dataclass
class Stock:
    """An empty one leaves all to be drawn."""

    grains: dict[bool, list[np.ndarray]] = field(default_factory=lambda: {True: [], False: []})
    damage: list[Cutout] = field(default_factory=list)

    @classmethod
    def of(cls, images: Iterable[tuple[np.ndarray, Annotation]]) -> "Stock":
        """Each image has a cell of CELL_WIDTH in its middle. Grains are by whether it is mono."""
        stock = cls()
        for image, drawn in images:
            top, left = (np.array(image.shape) - CELL_WIDTH) // 2
            window = np.s_[top : top + CELL_WIDTH, left : left + CELL_WIDTH]
            held = np.flatnonzero(np.bincount(drawn.mask.ravel())[: len(drawn.classes)])
            is_mono = any(drawn.classes[each] in _MONO_GAPS for each in held)
            stock._take(
                image[window].astype(np.float32), drawn.mask[window], drawn.classes, is_mono
            )
        return stock

    def _take(
        self, pixels: np.ndarray, mask: np.ndarray, classes: tuple[str, ...], is_mono: bool
    ) -> None:
        table = np.zeros(256, np.uint8)
        table[: len(classes)] = [CLASSES.index(name) if name in _DAMAGE else 0 for name in classes]
        labels, plain = table[mask], distance_to(mask != 0) > 4
        if plain.mean() < _CLEAN / 2 or pixels[plain].mean() < _LIT:
            return
        if not labels.any() and plain.mean() > _CLEAN:
            weight, light = (cv2.blur(each, (41, 41)) for each in (plain * 1.0, pixels * plain))
            grain = (pixels * weight / light.clip(1)).clip(0.3, 1.3) - 1
            # Its ribbons' and gaps' places take the grain from elsewhere.
            grain = np.where(plain, grain, np.roll(grain * plain, 23, (0, 1)))
            grain = cv2.GaussianBlur(grain.astype(np.float32), (0, 0), 0.6)
            self.grains[is_mono].append(grain)
        elif labels.any():
            from_damage, clear = (
                distance_to(labels > 0),
                distance_to((mask != 0) & (labels == 0)) > 2,
            )
            reach = (1.25 - from_damage / 4).clip(0, 1) * ((labels > 0) | clear)
            shade = (1 - pixels / filled_in(pixels, plain).clip(1)) * reach
            # Where its own ribbons ran, a crack has a gap that no mask can call sound.
            labels[(from_damage < 6) & ~clear & (labels == Label.BACKGROUND)] = IGNORE
            self.damage.append(Cutout(1 - shade.clip(0, 1), labels))
