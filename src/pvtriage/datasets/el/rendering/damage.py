"""Damage to one cell. Each kind gives the share of the light that is left, and its labels."""

from collections.abc import Callable

import cv2
import numpy as np

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.datasets.el.rendering.classes import Label
from pvtriage.datasets.el.rendering.designs import Design
from pvtriage.datasets.el.rendering.stock import Cutout, Stock
from pvtriage.datasets.el.synthetic.defects import crack_paths, cut_off_piece, severing_cracks
from pvtriage.datasets.el.synthetic.shading import (
    DRAWN_RADIUS,
    crack_shade,
    distance_to,
    lines,
    smooth_noise,
    walk,
    zone_shade,
)

Generator = np.random.Generator
_MARKED = 0.4  # of its greatest depth: where a soft area is taken to end


def cracks(design: Design, stock: Stock, rng: Generator) -> Cutout:
    return _cracked(crack_paths(design.labels == Label.RIBBONS, design.is_mono, rng), design, rng)


def real_damage(design: Design, stock: Stock, rng: Generator) -> Cutout:
    """Cracks, pieces and impacts of real cells."""
    if not stock.damage:
        return cracks(design, stock, rng)
    down, across = rng.choice([-1, 1], 2)
    light, labels = (
        each[::down, ::across][: len(design.wafer)]
        for each in stock.damage[rng.integers(len(stock.damage))]
    )
    return Cutout(light ** rng.uniform(0.9, 1.6), labels)


def piece(design: Design, stock: Stock, rng: Generator) -> Cutout:
    """A piece that is cut off, from black to grey. The crack that cuts it off need not show."""
    ribbons = design.labels == Label.RIBBONS
    paths = severing_cracks(ribbons.shape, design.is_mono, rng)
    zone = cut_off_piece(paths, ribbons & (len(design.ribbons) < 7 and rng.random() < 0.7), rng)
    light, labels = _cracked(paths, design, rng)
    if rng.random() < 0.3:
        # People draw a crack along some such edges, and none along others.
        along_edge = (labels > 0) & (distance_to(zone) < 2 * DRAWN_RADIUS)
        light, labels = np.ones_like(light), along_edge * np.uint8(IGNORE)
    return Cutout(light * zone_shade(zone, rng), _with_pieces(labels, zone))


def shattered(design: Design, stock: Stock, rng: Generator) -> Cutout:
    shape = design.wafer.shape
    paths = [
        path
        for _ in range(rng.integers(3, 8))
        for path in severing_cracks(shape, design.is_mono, rng)
    ]
    light, labels = _cracked(paths, design, rng)
    count, pieces = cv2.connectedComponents(
        (lines(paths, shape, cv2.LINE_8) == 0).view(np.uint8), connectivity=4
    )
    left = np.where(
        rng.random(count) < rng.uniform(0.15, 0.5),
        rng.uniform(0.02, 0.55, count),
        rng.uniform(0.85, 1.1, count),
    )
    left[0] = 0.8
    labels = _with_pieces(labels, left[pieces] < 0.6)
    return Cutout(light * cv2.GaussianBlur(left[pieces].astype(np.float32), (0, 0), 1), labels)


def impact(design: Design, stock: Stock, rng: Generator) -> Cutout:
    """A dark core with short arms, which follow the diagonals along which a wafer cleaves."""
    shape = design.wafer.shape
    middle = rng.uniform(8, np.array(shape[::-1]) - 8)
    if rng.random() < 0.4:
        axis = rng.integers(2)
        middle[axis] = abs(rng.integers(2) * shape[1 - axis] - rng.uniform(5, 20))
    headings = (rng.choice(4, rng.integers(2, 5), replace=False) + 0.5) * np.pi / 2
    paths = [
        walk(middle, each + rng.normal(0, 0.22), np.exp(rng.uniform(1.7, 3.2)), True, rng)
        for each in headings
    ]
    light, labels = _cracked(paths, design, rng)
    y, x = np.indices(shape, np.float32) - middle[::-1, None, None]
    away = np.hypot(x * rng.uniform(0.7, 1.2), y) / np.exp(rng.uniform(0.7, 1.8))
    away *= 1 + 0.18 * smooth_noise(shape, (shape[0] // 4, shape[1] // 4), rng).clip(-2, 2)
    labels[away < 1.5] = Label.STAR
    return Cutout(light * (1 - rng.uniform(0.45, 0.9) * np.exp(-(away**3))), labels)


def broken_fingers(design: Design, stock: Stock, rng: Generator) -> Cutout:
    """Each is darkest at its break, and fades away from the ribbon."""
    depth, (y, x) = np.zeros(design.wafer.shape, np.float32), _axes(design)
    for _ in range(rng.geometric(0.15) * bool(len(design.ribbons))):
        along = (x - rng.choice(design.ribbons)) * rng.choice([-1, 1]) - rng.uniform(
            0, 0.5 * design.reach
        )
        fading = (along > 0) * (1 - along / (design.reach * rng.uniform(0.8, 1.8))).clip(
            0, 1
        ) ** 0.6
        across = np.exp(-(((y - rng.uniform(0, len(y))) / rng.uniform(1.2, 3.5)) ** 2))
        depth = np.maximum(depth, rng.uniform(0.1, 0.45) * across * fading)
    return Cutout(1 - depth, (depth > 0.06) * np.uint8(Label.GRIDLINE))


def corroded_ribbons(design: Design, stock: Stock, rng: Generator) -> Cutout:
    """Moisture creeps along the ribbons, and from there a different way along each finger."""
    if not len(design.ribbons):
        return corroded_rim(design, stock, rng)
    depth, (y, x) = np.zeros(design.wafer.shape, np.float32), _axes(design)
    reach, fray, sharpness = (
        rng.uniform(0.18, 0.7) * design.reach + 2,
        rng.uniform(0, 0.5),
        rng.uniform(1.5, 6),
    )
    length, lit_core, bundle = (
        len(y) * rng.uniform(0.2, 1.2),
        rng.random() < 0.25,
        int(rng.integers(1, 9)),
    )
    for place in design.ribbons[rng.random(len(design.ribbons)) < rng.uniform(0.6, 1.4)]:
        middle = len(y) * rng.normal(0.5, 0.08)
        taper = (1 - ((y - middle) / length) ** 2).clip(1e-3)
        sides = np.exp(fray * smooth_noise((len(y), 2), (len(y) // bundle, 2), rng))
        away = np.abs(x - place) / (reach * taper * np.where(x < place, sides[:, :1], sides[:, 1:]))
        own = np.exp(-(away.clip(0, 9) ** sharpness)) * (
            1 - 0.6 * lit_core * np.exp(-((3.5 * away) ** 2))
        )
        depth = np.maximum(depth, own)
    return _soft(depth, Label.CORROSION_RBN, rng)


def corroded_rim(design: Design, stock: Stock, rng: Generator) -> Cutout:
    """A ring, often some way inside the rim."""
    shape = design.wafer.shape
    inset = distance_to(np.pad(design.wafer < 0.5, 1, constant_values=True))[1:-1, 1:-1]
    inset += rng.uniform(1, 6) * smooth_noise(shape, (int(rng.integers(5, 24)),) * 2, rng)
    middle, width = rng.uniform(0.05, 0.2) * shape[0], rng.uniform(0.04, 0.1) * shape[0] + 3
    patches = (1 + rng.uniform(0, 0.4) * smooth_noise(shape, (5, 5), rng)).clip(0, 1)
    return _soft(np.exp(-(((inset - middle) / width) ** 2)) * patches, Label.CORROSION_CELL, rng)


def broken_ribbon(design: Design, stock: Stock, rng: Generator) -> Cutout:
    """Its band is fed from afar, over all or a part of its length. The rest shines the brighter."""
    if not 0 < len(design.ribbons) < 7:
        return blotch(design, stock, rng)
    (y, x), first = _axes(design), rng.integers(len(design.ribbons))
    broken = design.ribbons[first : first + 1 + (len(design.ribbons) > 3 and rng.random() < 0.25)]
    fed = np.setdiff1d(design.ribbons, broken)
    from_fed = np.abs(x[..., None] - fed).min(-1) / design.reach
    is_near = np.abs(x[..., None] - broken).min(-1) < 2 * design.reach
    band = is_near * (1 - np.exp(-((from_fed / rng.uniform(1, 1.35)) ** rng.uniform(2.5, 5))))
    if rng.random() < 0.3:
        band = band / (1 + np.exp((y - rng.uniform(0.4, 0.7) * len(y)) * rng.choice([-1, 1]) / 14))
    depth = cv2.blur((band * np.ones_like(y)).astype(np.float32), (9, 1))
    light, labels = _soft(depth * (from_fed > 0.1), Label.BROKEN_RIBBON, rng)
    return Cutout(light * rng.uniform(1, 1.2), labels)


def blotch(design: Design, stock: Stock, rng: Generator) -> Cutout:
    """A dark patch, as a shunt, a bad contact or impurities would make."""
    (y, x), shape = _axes(design), design.wafer.shape
    size = np.sqrt(np.prod(shape)) * rng.uniform(0.13, 0.4) * rng.uniform(0.7, 1.4, 2)
    away = np.hypot(
        (y - rng.uniform(0, shape[0])) / size[0], (x - rng.uniform(0, shape[1])) / size[1]
    )
    away += rng.uniform(0.05, 0.3) * smooth_noise(shape, (int(rng.integers(3, 14)),) * 2, rng)
    return _soft(np.exp(-(away.clip(0) ** rng.uniform(2, 5))), Label.BLOTCH, rng)


def rings(design: Design, stock: Stock, rng: Generator) -> Cutout:
    """Oxygen in a pulled ingot."""
    y, x = _axes(design)
    radius = np.hypot(y - len(y) * design.cuts / 2, x - x.size / 2)
    waves = np.interp(
        radius, np.linspace(0, 190, count := rng.integers(12, 50)), rng.random(count) ** 2
    )
    depth = rng.uniform(0.1, 0.35) * waves * np.exp(-((radius / rng.uniform(80, 150)) ** 4))
    return Cutout(1 - depth, (depth > 0.09) * np.uint8(Label.RINGS))


def dead(design: Design, stock: Stock, rng: Generator) -> Cutout:
    shape = design.wafer.shape
    return Cutout(np.full(shape, rng.uniform(0, 0.18)), np.full(shape, Label.DEAD_CELL, np.uint8))


def dim(design: Design, stock: Stock, rng: Generator) -> Cutout:
    """Only its siblings show it, so it has no label."""
    shape = design.wafer.shape
    return Cutout(np.full(shape, rng.uniform(0.4, 0.65)), np.zeros(shape, np.uint8))


Kind = Callable[[Design, Stock, Generator], Cutout]
# With their odds.
KINDS: dict[Kind, float] = {
    real_damage: 26,
    cracks: 12,
    impact: 14,
    piece: 12,
    shattered: 2,
    broken_fingers: 8,
    corroded_ribbons: 8,
    corroded_rim: 3,
    broken_ribbon: 6,
    blotch: 5,
    rings: 1,
    dead: 1,
    dim: 2,
}
SHARED_KINDS = (
    corroded_ribbons,
    corroded_rim,
    broken_fingers,
)  # that all cells of a module may have


def _cracked(paths: list[np.ndarray], design: Design, rng: Generator) -> Cutout:
    shape = design.wafer.shape
    on_crack = distance_to(lines(paths, shape, cv2.LINE_AA) > 0.6) < DRAWN_RADIUS
    return Cutout(crack_shade(paths, shape, False, rng), on_crack * np.uint8(Label.CRACK))


def _with_pieces(labels: np.ndarray, inactive: np.ndarray) -> np.ndarray:
    """Cracks keep their whole width beside and inside a piece, as people draw them."""
    return np.where(inactive & (labels == Label.BACKGROUND), np.uint8(Label.INACTIVE), labels)


def _soft(depth: np.ndarray, label: Label, rng: Generator) -> Cutout:
    return Cutout(1 - rng.uniform(0.35, 0.9) * depth, (depth > _MARKED) * np.uint8(label))


def _axes(design: Design) -> tuple[np.ndarray, np.ndarray]:
    height, width = design.wafer.shape
    return np.arange(height, dtype=np.float32)[:, None], np.arange(width, dtype=np.float32)[None]
