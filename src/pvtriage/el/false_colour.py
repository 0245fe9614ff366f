"""Turning a picture in false colour back into the light that it stands for."""

from functools import cache

import cv2
import numpy as np

_MAPS = (
    *("JET", "TURBO", "RAINBOW", "HSV", "HOT", "PARULA", "OCEAN"),
    *("INFERNO", "MAGMA", "PLASMA", "VIRIDIS", "CIVIDIS"),
)
# The "iron" of thermal cameras, which many EL systems offer too, by its turning points.
_IRON = (
    *((0, 0, 10), (33, 0, 133), (145, 0, 157), (199, 20, 136), (229, 68, 25)),
    *((244, 121, 0), (253, 174, 0), (255, 222, 38), (255, 255, 246)),
)
_LEVELS = 32  # a channel, in the table of nearest colours
_FITS = 22  # the distance in RGB that compression may move a colour
_HUE_SPREAD, _VIVID = 0.2, 60


def fitting_map(rgb: np.ndarray) -> np.ndarray | None:
    """The 256 colours of the known map that a small picture is drawn in."""
    sample = rgb.reshape(-1, 3).astype(np.float32)
    if np.quantile(np.ptp(sample, axis=1), 0.75) < _VIVID:
        return None
    # Legends and labels are in other colours, so some pixels may fit no map.
    misfits = [np.quantile(_distances(sample, each).min(1), [0.5, 0.85]) for each in _colour_maps()]
    best = int(np.argmin(np.sum(misfits, axis=1)))
    return _colour_maps()[best] if misfits[best][1] < _FITS else None


def has_many_hues(rgb: np.ndarray) -> bool:
    """A camera tints infrared light too, but in about one hue."""
    hues = cv2.cvtColor(rgb, cv2.COLOR_RGB2HSV_FULL)[..., 0][np.ptp(rgb, axis=2) > _VIVID]
    if hues.size < rgb[..., 0].size / 4:
        return False
    return bool(1 - abs(np.exp(2j * np.pi * (hues / 256)).mean()) > _HUE_SPREAD)


def undo(rgb: np.ndarray, colours: np.ndarray) -> np.ndarray:
    """The index of each pixel among `colours`."""
    steps = (np.indices([_LEVELS] * 3).reshape(3, -1).T + 0.5) * 256 / _LEVELS
    nearest = _distances(steps.astype(np.float32), colours).argmin(1).reshape([_LEVELS] * 3)
    # The table is coarse, so each pixel moves on from there along the map.
    slopes = np.gradient(cv2.blur(colours, (1, 9)), axis=0)
    slopes /= np.square(slopes).sum(1, keepdims=True).clip(0.5)
    light = np.empty(rgb.shape[:2], np.uint8)
    for start in range(0, len(rgb), 256):
        part = rgb[start : start + 256]
        index = nearest[tuple(np.moveaxis(part // (256 // _LEVELS), -1, 0))]
        onwards = np.einsum("...c,...c", part - colours[index], slopes[index]).clip(-6, 6)
        light[start : start + 256] = np.rint(index + onwards).clip(0, 255)
    return light


def _distances(pixels: np.ndarray, colours: np.ndarray) -> np.ndarray:
    squares = (pixels**2).sum(1)[:, None] - 2 * pixels @ colours.T + (colours**2).sum(1)
    return np.sqrt(squares.clip(0))


@cache
def _colour_maps() -> list[np.ndarray]:
    ramp = np.arange(256, dtype=np.uint8)
    maps = [cv2.applyColorMap(ramp, getattr(cv2, f"COLORMAP_{name}")) for name in _MAPS]
    iron = [np.interp(ramp, np.linspace(0, 255, len(_IRON)), each) for each in np.transpose(_IRON)]
    in_rgb = [*(each.reshape(256, 3)[:, ::-1] for each in maps), np.transpose(iron)]
    return [np.ascontiguousarray(each, np.float32) for each in in_rgb]
