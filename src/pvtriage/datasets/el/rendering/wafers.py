"""How one sound wafer differs from the next."""

import numpy as np

from pvtriage.datasets.el.rendering.stock import Stock
from pvtriage.datasets.el.synthetic.cast_grain import cast_grain
from pvtriage.datasets.el.synthetic.shading import smooth_noise

Generator = np.random.Generator


def wafer_light(
    shape: tuple[int, ...], is_mono: bool, mottle: float, stock: Stock, rng: Generator
) -> np.ndarray:
    """About 1. `mottle` is how strong the grain of this module's wafers is, from 0 to 1."""
    if real := stock.grains[is_mono]:
        grain = np.rot90(real[rng.integers(len(real))], int(rng.integers(4)))[
            :: rng.choice([-1, 1])
        ]
        grain = grain[: shape[0]] * (0.3 + 1.5 * mottle)
    else:
        grain = (0.012 if is_mono else 0.04) * smooth_noise(
            shape, (shape[0] // 6, shape[1] // 6), rng
        )
    light = (1 + grain).clip(0.15) * np.exp(0.07 * mottle * smooth_noise(shape, (3, 4), rng))
    if not is_mono and (not real or rng.random() < 0.4):
        light *= cast_grain(shape, rng) ** mottle
    for _ in range(rng.poisson(1.2)):
        light *= _speck(shape, rng)
    return light.astype(np.float32)


def _speck(shape: tuple[int, ...], rng: Generator) -> np.ndarray:
    """Dust, or a spot on the wafer. It is round and soft, where an impact has arms."""
    size = np.exp(rng.uniform(0, 2)) * rng.uniform(0.8, 1.25, 2)
    y, x = (
        np.exp(-(((np.arange(n) - rng.uniform(0, n)) / s) ** 2))
        for n, s in zip(shape, size, strict=True)
    )
    return 1 - rng.uniform(0.05, 0.6) / max(size.mean() / 2, 1) ** 0.7 * np.outer(y, x)
