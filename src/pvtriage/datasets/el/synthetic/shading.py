"""How a crack runs, and how it and a piece that it cuts off dim the light."""

import cv2
import numpy as np

DRAWN_RADIUS = 1.7  # pixels: people drew E-SCDD's cracks 3.4 px wide
_STEP = 2  # pixels along a crack
_SUBPIXEL_BITS = 4


def walk(
    start: np.ndarray, heading: float, length: float, mono: bool, rng: np.random.Generator
) -> np.ndarray:
    """(x, y) points of a crack that bends slowly, with small kinks."""
    steps = max(int(length / _STEP), 2)
    bend, wander, kink = (0.002, 0.006, 0.05) if mono else (0.008, 0.035, 0.2)
    angles = heading + np.cumsum(rng.normal(rng.normal(0, bend), wander, steps))
    angles += rng.normal(0, kink, steps)
    return np.vstack([start, start + _STEP * np.c_[np.cos(angles), np.sin(angles)].cumsum(0)])


def crack_shade(
    paths: list[np.ndarray], shape: tuple[int, ...], mono: bool, rng: np.random.Generator
) -> np.ndarray:
    """The share of light left: a sharp core in a faint halo, fading in and out along its way."""
    drawn = lines(paths, shape, cv2.LINE_AA)
    sigma = rng.uniform(0.8, 1.9)
    core, halo = (cv2.GaussianBlur(drawn, (0, 0), s) * s * 1.9 for s in (sigma, 3 * sigma))
    faintest = 0.09 if mono else 0.15  # the grain of poly wafers hides fainter ones
    depth = np.exp(rng.uniform(np.log(faintest), np.log(0.55)))
    varied = np.exp(0.3 * smooth_noise(shape, (8, 8), rng))
    return np.exp(-depth * varied * (core + rng.uniform(0.05, 0.3) * halo))


def zone_shade(zone: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """A piece still partly connected is streaked along its fingers, which run across."""
    left = rng.uniform(0.05, 0.6)
    streaks = smooth_noise(zone.shape, (len(zone) // int(rng.integers(2, 6)), 2), rng)
    varied = rng.uniform(0, 0.25) * streaks + 0.15 * smooth_noise(zone.shape, (3, 3), rng)
    inside = np.minimum(left * np.exp(varied), 0.8)
    edge = cv2.GaussianBlur(zone.astype(np.float32), (0, 0), rng.uniform(0.8, 2))
    return 1 - edge * (1 - inside)


def dimmed(
    image: np.ndarray, light: np.ndarray, rng: np.random.Generator, highest_black: float = 255
) -> np.ndarray:
    """Dim towards the camera's black level, and restore the noise that dimming takes away."""
    black = min(rng.uniform(0.2, 0.7) * float(np.percentile(image, 0.5)), highest_black)
    noise = np.abs(image.astype(np.float32) - cv2.medianBlur(image, 3)).mean()
    grain = rng.normal(0, 0.7 * noise, image.shape) * np.sqrt(np.clip(1 - light**2, 0, 1))
    darker = np.minimum(image, black + (image - black) * light)
    return np.rint(darker + grain).clip(0, 255).astype(np.uint8)


def lines(paths: list[np.ndarray], shape: tuple[int, ...], kind: int) -> np.ndarray:
    points = [np.rint(path * 2**_SUBPIXEL_BITS).astype(np.int32) for path in paths]
    canvas = cv2.polylines(np.zeros(shape, np.uint8), points, False, 255, 1, kind, _SUBPIXEL_BITS)
    return canvas.astype(np.float32) / 255


def distance_to(pixels: np.ndarray) -> np.ndarray:
    return cv2.distanceTransform((~pixels).astype(np.uint8), cv2.DIST_L2, 3)


def mean_along(values: np.ndarray, marks: np.ndarray, side: int) -> np.ndarray:
    """The mean of the marked pixels' values, within a square of that side around each pixel."""
    total, share = (
        cv2.blur(each, (side, side)) for each in (values * marks, marks * np.float32(1))
    )
    return total / share.clip(1e-3)


def filled_in(pixels: np.ndarray, known: np.ndarray) -> np.ndarray:
    """A local mean of the known pixels, from as far away as it takes."""
    weights, mean = known.astype(np.float32), np.full_like(pixels, pixels[known].mean())
    for side in (61, 17):
        total, weight = (cv2.blur(each, (side, side)) for each in (pixels * weights, weights))
        mean = (total + 0.02 * mean) / (weight + 0.02)
    return mean


def smooth_noise(
    shape: tuple[int, ...], knots: tuple[int, int], rng: np.random.Generator
) -> np.ndarray:
    coarse = rng.standard_normal(knots, np.float32)
    return cv2.resize(coarse, shape[::-1], interpolation=cv2.INTER_CUBIC)
