"""Laying cracks and dark zones of known shape into the image of a sound cell.

The shapes follow real ones. Mono wafers cleave at 45° to their edges, while cracks wander through
poly wafers; most start at a ribbon or an edge; and a dark zone is a piece that cracks have cut off.
"""

import cv2
import numpy as np

from pvtriage.datasets.el.synthetic.shading import (
    DRAWN_RADIUS,
    crack_shade,
    dimmed,
    distance_to,
    lines,
    walk,
    zone_shade,
)
from pvtriage.el.ribbons import find_ribbons

CLASSES = ("background", "crack", "dark_zone", "busbar")
_CRACK, _DARK_ZONE, _BUSBAR = 1, 2, 3

_ZONE_AREA = (0.004, 0.22)  # of the cell
_UNLIT = 0.45  # of the median brightness: cut corners, which show no defect


def lay_defects(
    image: np.ndarray, *, cracks: bool, dark_zone: bool, mono: bool, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """The image with defects, and its mask in CLASSES. Ribbons must run vertically."""
    ribbons = find_ribbons(image)
    paths = crack_paths(ribbons, mono, rng) if cracks else []
    zone = np.zeros(image.shape, bool)
    if dark_zone:
        paths += severing_cracks(image.shape, mono, rng)
        zone = cut_off_piece(paths, ribbons, rng)
    lit = cv2.blur(image, (5, 5)) > _UNLIT * np.median(image)
    mask = np.zeros(image.shape, np.uint8)
    mask[zone & lit] = _DARK_ZONE
    mask[ribbons] = _BUSBAR
    if not paths:
        return image, mask
    drawn = lines(paths, image.shape, cv2.LINE_AA)
    mask[(distance_to(drawn > 0.6) < DRAWN_RADIUS) & lit] = _CRACK
    light = crack_shade(paths, image.shape, mono, rng) * zone_shade(zone, rng)
    return dimmed(image, light, rng), mask


def crack_paths(ribbons: np.ndarray, mono: bool, rng: np.random.Generator) -> list[np.ndarray]:
    size = np.array(ribbons.shape[::-1])
    paths = []
    for _ in range(min(rng.geometric(0.55), 5)):
        start = rng.uniform(0.05, 0.95, 2) * size
        if ribbons.any() and rng.random() < 0.5:
            start = rng.choice(np.argwhere(ribbons))[::-1].astype(float)
        elif rng.random() < 0.75:
            axis = rng.integers(2)
            start[axis] = size[axis] * rng.integers(2)
        inwards = np.arctan2(*(size / 2 - start)[::-1]) + rng.normal(0, 0.6)
        cleaves = mono and rng.random() < 0.75
        heading = (inwards // (np.pi / 2) + 0.5) * np.pi / 2 if cleaves else inwards
        length = size.max() * np.exp(rng.uniform(np.log(0.2), np.log(1.2)))
        trunk = walk(start, heading + rng.normal(0, 0.06), length, cleaves, rng)
        paths.append(trunk)
        for _ in range(rng.poisson(0.6)):
            turn = rng.choice([-1, 1]) * (np.pi / 2 if cleaves else rng.uniform(0.3, 0.9))
            reach = length * rng.uniform(0.2, 0.6)
            paths.append(walk(rng.choice(trunk), heading + turn, reach, cleaves, rng))
    return paths


def severing_cracks(
    shape: tuple[int, ...], mono: bool, rng: np.random.Generator
) -> list[np.ndarray]:
    """Cracks from edge to edge: one near a side or a corner, or two that part at a point."""
    size = np.array(shape[::-1])
    if rng.random() < 0.6:
        across = rng.uniform(0.03, 0.2)
        point = size * (rng.choice([across, 1 - across]), rng.uniform(0.05, 0.95))
        headings = [np.pi / 2 + rng.normal(0, 0.45)]
    else:
        point = size * rng.uniform(0.15, 0.85, 2)
        first = np.pi / 2 + rng.normal(0, 0.6)
        headings = [first, first + rng.uniform(0.25, 1)]
    turns = (0, np.pi) if len(headings) == 1 else (np.pi * rng.integers(2),)
    return [
        walk(point, heading + turn, 1.5 * size.max(), mono and rng.random() < 0.5, rng)
        for heading in headings
        for turn in turns
    ]


def cut_off_piece(
    paths: list[np.ndarray], ribbons: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """One of the pieces between cracks, ribbons and edges, most likely one that no ribbon feeds."""
    cracked = lines(paths, ribbons.shape, cv2.LINE_8) > 0
    count, pieces = cv2.connectedComponents((~(cracked | ribbons)).astype(np.uint8), connectivity=4)
    area, at_crack, at_ribbon = (
        np.bincount(pieces[where].ravel(), minlength=count)
        for where in (..., distance_to(cracked) < 2, distance_to(ribbons) < 2)
    )
    fits = (area > _ZONE_AREA[0] * pieces.size) & (area < _ZONE_AREA[1] * pieces.size)
    odds = fits * (at_crack / (at_crack + at_ribbon + 1)) ** 3
    odds[0] = 0
    if not odds.any():
        return np.zeros_like(ribbons)
    return pieces == rng.choice(count, p=odds / odds.sum())
