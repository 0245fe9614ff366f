"""Speed of AUPRO on 100 maps of 512×512, as a ratio to a peer in the same run.

    python benchmarks/aupro_speed.py > speed.json

The peer is anomalib's AUPRO. Without anomalib it is one full sort of the pixels by their scores,
with which any AUPRO of that kind begins.
"""

import json
import time
from collections.abc import Callable
from importlib.util import find_spec

import cv2
import numpy as np

from pvtriage.scoring import aupro
from pvtriage.scoring.anomaly import AnomalyTally

MAPS, SIDE = 100, 512
Score = Callable[[np.ndarray, np.ndarray], float | None]


def make_maps() -> tuple[np.ndarray, np.ndarray]:
    """Some twenty regions an image, and probabilities that find them imperfectly."""
    rng = np.random.default_rng(0)
    coarse = rng.standard_normal((MAPS, 32, 32), np.float32)
    masks = np.array([cv2.resize(each, (SIDE, SIDE)) > 1.7 for each in coarse])
    return masks, 1 / (1 + np.exp(2 - rng.standard_normal(masks.shape, np.float32) - 2 * masks))


def image_by_image(masks: np.ndarray, maps: np.ndarray) -> float:
    """With every other pixel score, as the pipeline computes it."""
    tally, everywhere = AnomalyTally(), np.ones((SIDE, SIDE), bool)
    for mask, probabilities in zip(masks, maps, strict=True):
        tally.add(mask, probabilities, everywhere)
    return tally.scores()["aupro"]


def load_peer() -> tuple[str, Score]:
    if not find_spec("anomalib"):

        def full_sort(masks: np.ndarray, maps: np.ndarray) -> None:
            masks.ravel()[maps.argsort(axis=None)].cumsum()

        return "full sort", full_sort

    import torch
    from anomalib.metrics.aupro import _AUPRO

    def anomalib_aupro(masks: np.ndarray, maps: np.ndarray) -> float:
        return float(_AUPRO()(torch.from_numpy(maps), torch.from_numpy(masks)))

    return "anomalib", anomalib_aupro


def main() -> None:
    masks, maps = make_maps()
    maps = maps.astype(np.float32)
    peer, peers_score = load_peer()
    scores: dict[str, Score] = {peer: peers_score, "exact": aupro, "image by image": image_by_image}
    seconds, results = {}, {}
    for name, score in scores.items():
        started = time.process_time()
        value = score(masks, maps)
        seconds[name] = time.process_time() - started
        results[name] = {
            "aupro": value and round(value, 5),
            "cpu_seconds": round(seconds[name], 2),
            "speed_ratio": round(seconds[peer] / seconds[name], 1),
        }
    print(json.dumps(results, indent=2))


if __name__ == "__main__":
    main()
