"""Draws the pictures in this folder, to go with the curves of the same names in examples/iv.

python -m examples.el.draw
"""

from pathlib import Path

import cv2
import numpy as np

from benchmarks.module_photographs import Build, Camera, drawn_cell, laminate, photograph
from pvtriage.datasets.el.synthetic.defects import lay_defects

FOLDER = Path(__file__).parent
SIDE, LEVEL = 256, 180


def damaged(cell: np.ndarray, seed: int, broken: bool = False) -> np.ndarray:
    pixels, rng = (LEVEL * cell).astype(np.uint8), np.random.default_rng(seed)
    return lay_defects(pixels, cracks=True, dark_zone=broken, mono=True, rng=rng)[0] / LEVEL


def with_piece_cut_off(cell: np.ndarray) -> np.ndarray:
    outline = np.array([(0, 0), (SIDE, 0), (SIDE, 70), (170, 122), (80, 150), (0, 110)])
    piece = cv2.fillPoly(np.zeros(cell.shape, np.float32), [outline], 1)
    return cell * (1 - 0.9 * cv2.GaussianBlur(piece, (0, 0), 1.2))


def save(name: str, cells: np.ndarray, angles: tuple[float, float, float], seed: int) -> None:
    sheet, margin = laminate(cells, Build())
    box = margin, margin, len(sheet) - margin, sheet.shape[1] - margin
    camera = Camera(1900, 0.92, angles, barrel=0.08, vignetting=0.25, blur=0.5, noise=0.008)
    image = photograph(sheet.T.copy(), box, camera, np.random.default_rng(seed)).image
    cv2.imwrite(str(FOLDER / f"{name}.jpg"), image, [cv2.IMWRITE_JPEG_QUALITY, 75])


def main() -> None:
    rng = np.random.default_rng(0)
    sound, bypassed, broken = np.reshape(
        [drawn_cell(SIDE, 4, True, rng) * rng.normal(1, 0.04) for _ in range(180)],
        (3, 10, 6, SIDE, SIDE),
    )
    bypassed[:, 2:4] *= 0.03
    broken[6, 3] = with_piece_cut_off(broken[6, 3])
    for seed, place in enumerate([(5, 2), (5, 3), (6, 2), (7, 4), (2, 1)]):
        broken[place] = damaged(broken[place], seed)
    save("roof-1", sound, (6, -4, 1), 1)
    save("roof-2", bypassed, (-9, 7, -2), 2)
    save("roof-3", broken, (12, 9, 2), 3)
    cell = LEVEL * damaged(sound[0, 0], 3, broken=True)
    cv2.imwrite(str(FOLDER / "cell.png"), cell.astype(np.uint8))


if __name__ == "__main__":
    main()
