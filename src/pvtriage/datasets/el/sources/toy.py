"""A few dozen small drawn cells with grades, so that the whole pipeline can run in seconds."""

import cv2
import numpy as np

from pvtriage.datasets.el.cells import MONO, POLY, Cell
from pvtriage.datasets.el.preprocessing.capture import Capture
from pvtriage.datasets.el.sources.source import Context, Shots
from pvtriage.datasets.el.synthetic.defects import lay_defects
from pvtriage.provenance import Split

_SIDE = 96
_CELLS_PER_MODULE = 8
_MODULES = (Split.TRAIN, Split.TRAIN, Split.VALIDATION, Split.VALIDATION, Split.TEST, Split.TEST)
_CAPTURE = Capture(ribbons="vertical")


def read(context: Context) -> Shots:
    for number, split in enumerate(_MODULES):
        mono = number % 2 == 0
        for position in range(_CELLS_PER_MODULE):
            rng = np.random.default_rng([number, position])
            image, defective = _sound_cell(mono, rng), position % 2 == 1
            if defective:
                image = lay_defects(image, cracks=True, dark_zone=True, mono=mono, rng=rng)[0]
            cell = Cell(
                id=f"toy_{number}_{position}",
                source="toy",
                module=f"toy-{number}",
                split=split,
                image=image,
                grade=float(defective),
                tags=frozenset([MONO if mono else POLY]),
            )
            yield cell, _CAPTURE


def _sound_cell(mono: bool, rng: np.random.Generator) -> np.ndarray:
    grain = cv2.GaussianBlur(rng.standard_normal((_SIDE, _SIDE)), (0, 0), 1.5)
    light = np.exp((0.05 if mono else 0.3) * grain)
    for ribbon in (_SIDE // 6, _SIDE // 2, 5 * _SIDE // 6):
        light[:, ribbon - 1 : ribbon + 2] *= 0.4
    light = cv2.GaussianBlur(np.pad(light[1:-1, 1:-1], 1), (0, 0), 0.7)
    return rng.normal(rng.uniform(120, 190) * light, 2).clip(0, 255).astype(np.uint8)
