"""What the thesis cuts from GADF images: shares of colour in tiles, and the CNNs' inputs."""

from typing import NamedTuple

import numpy as np

from pvtriage.iv.gadf.fields import palette
from pvtriage.settings.gadf import CropSettings

RED, GREEN, BLUE = range(3)
GRIDS = range(3, 11)
_BLOCK = 4  # samples a side that make one pixel of a CNN's input


class Crops(NamedTuple):
    """One row a curve. The first five are what each colour rule compares with its threshold."""

    em2: np.ndarray  # green in tile 1_0 of the F3 crop's 2×2 grid
    f1: np.ndarray  # red in tile 0_2 of V's 3×3 grid
    f2: np.ndarray  # rise of red from tile 3_0 to 3_1 of I's 4×4 grid
    f5: np.ndarray  # the same as f1
    f6: np.ndarray  # red in tile 0_9 of V's 10×10 grid
    grid: np.ndarray  # that the F3 crop was cut from
    em1_input: np.ndarray  # (curves, 3, size, size)
    f3_input: np.ndarray  # (curves, versions, 3, size, size)


def cut_crops(
    voltage: np.ndarray, current: np.ndarray, sweep: np.ndarray, settings: CropSettings
) -> Crops:
    """The thesis's regions of images of shape (curves, side, side), as `gadf_images` makes them."""
    colour_of = palette().argmax(axis=1).astype(np.uint8)  # a pixel's largest channel
    voltage, current = colour_of[voltage], colour_of[current]
    grid = f3_grid(voltage, settings.neighbour_red)
    side = settings.size * _BLOCK
    crop = np.empty((len(voltage), side, side), np.uint8)
    for count in np.unique(grid):
        crop[grid == count] = _resampled(tile(voltage[grid == count], count, count - 1, 0), side)
    corner = share(tile(voltage, 3, 0, 2), RED)
    before, after = (share(tile(current, 4, 3, column), RED) for column in (0, 1))
    whole = palette().astype(np.float32)[_resampled(sweep, side)] / 255
    return Crops(
        em2=share(tile(crop, 2, 1, 0), GREEN),
        f1=corner,
        f2=(after - before) / np.maximum(before, 0.01),
        f5=corner,
        f6=share(tile(voltage, 10, 0, 9), RED),
        grid=grid,
        em1_input=_block_means(whole.transpose(0, 3, 1, 2)),
        f3_input=pixelate(crop, settings.dominance),
    )


def tile(images: np.ndarray, grid: int, row: int, column: int) -> np.ndarray:
    """Tile `row`_`column` of each image cut into `grid` × `grid`; rows count from the top."""
    edges = np.round(np.linspace(0, images.shape[-1], grid + 1)).astype(int)
    return images[:, edges[row] : edges[row + 1], edges[column] : edges[column + 1]]


def share(colours: np.ndarray, colour: int) -> np.ndarray:
    return (colours == colour).mean(axis=(1, 2))


def f3_grid(colours: np.ndarray, neighbour_red: float) -> np.ndarray:
    """The coarsest grid whose second tile in the bottom row is red enough, or else the reddest."""
    red = np.array([share(tile(colours, grid, grid - 1, 1), RED) for grid in GRIDS])
    return GRIDS.start + np.minimum(red, neighbour_red).argmax(axis=0)


def pixelate(colours: np.ndarray, dominance: tuple[float, ...]) -> np.ndarray:
    """A pixelated image for each share in `dominance`.

    A block takes its commonest colour if that covers the share, and else stays black.
    """
    shares = _block_means(np.stack([colours == each for each in (RED, GREEN, BLUE)], axis=1))
    commonest = shares.argmax(axis=1)[:, None] == np.arange(3)[:, None, None]
    return np.stack([commonest & (shares >= least) for least in dominance], axis=1)


def _resampled(images: np.ndarray, side: int) -> np.ndarray:
    nearest = ((np.arange(side) + 0.5) * images.shape[-1] / side).astype(int)
    return images[:, nearest][:, :, nearest]


def _block_means(images: np.ndarray) -> np.ndarray:
    count, channels, side, _ = images.shape
    blocks = images.reshape(count, channels, side // _BLOCK, _BLOCK, side // _BLOCK, _BLOCK)
    return blocks.sum(axis=3, dtype=np.float32).sum(axis=4) / _BLOCK**2
