"""Laying cracks and dark zones of known shape into the image of a sound cell.

The shapes follow real ones. Mono wafers cleave at 45° to their edges, while cracks wander through
poly wafers; most start at a ribbon or an edge; and a dark zone is a piece that cracks have cut off.
"""

import cv2
import numpy as np

from pvtriage.el.ribbons import find_ribbons

CLASSES = ("background", "crack", "dark_zone", "busbar")
_CRACK, _DARK_ZONE, _BUSBAR = 1, 2, 3

_DRAWN_RADIUS = 1.7  # pixels: people drew E-SCDD's cracks 3.4 px wide
_STEP = 2  # pixels along a crack
_SUBPIXEL_BITS = 4
_ZONE_AREA = (0.004, 0.22)  # of the cell
_UNLIT = 0.45  # of the median brightness: cut corners, which show no defect


def lay_defects(
    image: np.ndarray, *, cracks: bool, dark_zone: bool, mono: bool, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """The image with defects, and its mask in CLASSES. Ribbons must run vertically."""
    ribbons = find_ribbons(image)
    paths = _cracks(ribbons, mono, rng) if cracks else []
    zone = np.zeros(image.shape, bool)
    if dark_zone:
        paths += _severing_cracks(image.shape, mono, rng)
        zone = _cut_off_piece(paths, ribbons, rng)
    lit = cv2.blur(image, (5, 5)) > _UNLIT * np.median(image)
    mask = np.zeros(image.shape, np.uint8)
    mask[zone & lit] = _DARK_ZONE
    mask[ribbons] = _BUSBAR
    if not paths:
        return image, mask
    drawn = _lines(paths, image.shape, cv2.LINE_AA)
    mask[(_distance_to(drawn > 0.6) < _DRAWN_RADIUS) & lit] = _CRACK
    light = _crack_shade(paths, image.shape, mono, rng) * _zone_shade(zone, rng)
    return _dimmed(image, light, rng), mask


def _walk(
    start: np.ndarray, heading: float, length: float, mono: bool, rng: np.random.Generator
) -> np.ndarray:
    """(x, y) points of a crack that bends slowly, with small kinks."""
    steps = max(int(length / _STEP), 2)
    bend, wander, kink = (0.002, 0.006, 0.05) if mono else (0.008, 0.035, 0.2)
    angles = heading + np.cumsum(rng.normal(rng.normal(0, bend), wander, steps))
    angles += rng.normal(0, kink, steps)
    return np.vstack([start, start + _STEP * np.c_[np.cos(angles), np.sin(angles)].cumsum(0)])


def _cracks(ribbons: np.ndarray, mono: bool, rng: np.random.Generator) -> list[np.ndarray]:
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
        trunk = _walk(start, heading + rng.normal(0, 0.06), length, cleaves, rng)
        paths.append(trunk)
        for _ in range(rng.poisson(0.6)):
            turn = rng.choice([-1, 1]) * (np.pi / 2 if cleaves else rng.uniform(0.3, 0.9))
            reach = length * rng.uniform(0.2, 0.6)
            paths.append(_walk(rng.choice(trunk), heading + turn, reach, cleaves, rng))
    return paths


def _severing_cracks(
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
        _walk(point, heading + turn, 1.5 * size.max(), mono and rng.random() < 0.5, rng)
        for heading in headings
        for turn in turns
    ]


def _cut_off_piece(
    paths: list[np.ndarray], ribbons: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """One of the pieces between cracks, ribbons and edges, most likely one that no ribbon feeds."""
    cracked = _lines(paths, ribbons.shape, cv2.LINE_8) > 0
    count, pieces = cv2.connectedComponents((~(cracked | ribbons)).astype(np.uint8), connectivity=4)
    area, at_crack, at_ribbon = (
        np.bincount(pieces[where].ravel(), minlength=count)
        for where in (..., _distance_to(cracked) < 2, _distance_to(ribbons) < 2)
    )
    fits = (area > _ZONE_AREA[0] * pieces.size) & (area < _ZONE_AREA[1] * pieces.size)
    odds = fits * (at_crack / (at_crack + at_ribbon + 1)) ** 3
    odds[0] = 0
    if not odds.any():
        return np.zeros_like(ribbons)
    return pieces == rng.choice(count, p=odds / odds.sum())


def _crack_shade(
    paths: list[np.ndarray], shape: tuple[int, ...], mono: bool, rng: np.random.Generator
) -> np.ndarray:
    """The share of light left: a sharp core in a faint halo, fading in and out along its way."""
    lines = _lines(paths, shape, cv2.LINE_AA)
    sigma = rng.uniform(0.8, 1.9)
    core, halo = (cv2.GaussianBlur(lines, (0, 0), s) * s * 1.9 for s in (sigma, 3 * sigma))
    faintest = 0.09 if mono else 0.15  # the grain of poly wafers hides fainter ones
    depth = np.exp(rng.uniform(np.log(faintest), np.log(0.55)))
    varied = np.exp(0.3 * _smooth_noise(shape, (8, 8), rng))
    return np.exp(-depth * varied * (core + rng.uniform(0.05, 0.3) * halo))


def _zone_shade(zone: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """A piece still partly connected is streaked along its fingers, which run across."""
    left = rng.uniform(0.05, 0.6)
    streaks = _smooth_noise(zone.shape, (len(zone) // int(rng.integers(2, 6)), 2), rng)
    varied = rng.uniform(0, 0.25) * streaks + 0.15 * _smooth_noise(zone.shape, (3, 3), rng)
    inside = np.minimum(left * np.exp(varied), 0.8)
    edge = cv2.GaussianBlur(zone.astype(np.float32), (0, 0), rng.uniform(0.8, 2))
    return 1 - edge * (1 - inside)


def _dimmed(image: np.ndarray, light: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Dim towards the camera's black level, and restore the noise that dimming takes away."""
    black = rng.uniform(0.2, 0.7) * np.percentile(image, 0.5)
    noise = np.abs(image.astype(np.float32) - cv2.medianBlur(image, 3)).mean()
    grain = rng.normal(0, 0.7 * noise, image.shape) * np.sqrt(np.clip(1 - light**2, 0, 1))
    dimmed = np.minimum(image, black + (image - black) * light)
    return np.rint(dimmed + grain).clip(0, 255).astype(np.uint8)


def _lines(paths: list[np.ndarray], shape: tuple[int, ...], kind: int) -> np.ndarray:
    points = [np.rint(path * 2**_SUBPIXEL_BITS).astype(np.int32) for path in paths]
    canvas = cv2.polylines(np.zeros(shape, np.uint8), points, False, 255, 1, kind, _SUBPIXEL_BITS)
    return canvas.astype(np.float32) / 255


def _distance_to(pixels: np.ndarray) -> np.ndarray:
    return cv2.distanceTransform((~pixels).astype(np.uint8), cv2.DIST_L2, 3)


def _smooth_noise(
    shape: tuple[int, ...], knots: tuple[int, int], rng: np.random.Generator
) -> np.ndarray:
    coarse = rng.standard_normal(knots, np.float32)
    return cv2.resize(coarse, shape[::-1], interpolation=cv2.INTER_CUBIC)
