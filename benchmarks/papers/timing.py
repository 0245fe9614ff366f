"""The size and the latency of the papers' networks, at the papers' own widths.

Time does not depend on what a network has learned, so none is trained. All are timed in turns on
one machine, and in CPU time, so that other work on it leaves their ratios alone.
"""

import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import torch

from benchmarks.papers.parts import Parts
from pvtriage.el.sessions import cpu_session
from pvtriage.models.el.fitting import build_network
from pvtriage.models.el.train import count_multiply_adds
from pvtriage.models.export import export_onnx
from pvtriage.models.hardware import detect_hardware
from pvtriage.models.machine import machine_kind
from pvtriage.settings.base import leaves
from pvtriage.settings.pipeline import Params

TIMING = "timing"
NETWORKS = {  # a network of the profile, and changes to its settings
    "light_unet": ("light_unet", {}),
    "separable_only": ("light_unet", {"eca": False}),
    "plain_unet": ("plain_unet", {}),
    "vgg_unet": ("vgg_unet", {}),
    "mau_net": ("mau_net", {}),
}
_TURNS = 5


def time_networks(profile: dict[str, Any], seed: int, parts: Parts) -> None:
    """`seed` only numbers the sitting."""
    params = Params(**profile)
    recipes = {name: params.all_recipes()[params.el.models[x]] for name, (x, _) in NETWORKS.items()}
    recipe = {name: [x.network.widths, x.sampling.crop] for name, x in recipes.items()}
    if parts.has(TIMING, seed, recipe):
        return
    scores, calls = {}, {}
    for name, (file, changes) in NETWORKS.items():
        sampling = recipes[name].sampling
        settings = recipes[name].network.model_copy(update={"pretrained": False, **changes})
        network = build_network(file, settings, len(params.el.classes.classes(sampling.scheme)))
        image = np.random.default_rng(0).integers(256, size=(1, 1, *[sampling.crop] * 2), dtype="B")
        with tempfile.TemporaryDirectory() as folder:
            export_onnx(network, torch.from_numpy(image), Path(folder, "model.onnx"))
            calls[name] = cpu_session(Path(folder, "model.onnx")), {"input": image}
        scores[name] = {
            "parameters": sum(weights.numel() for weights in network.parameters()) / 1e6,
            "operations": count_multiply_adds(network, sampling.crop) / 1e9,
            "milliseconds": np.inf,
        }
    for name, (session, inputs) in [*calls.items()] * _TURNS:
        started = time.process_time()
        session.run(None, inputs)
        taken = 1000 * (time.process_time() - started)
        scores[name]["milliseconds"] = min(scores[name]["milliseconds"], taken)
    parts.write(
        TIMING, seed, recipe, machine=machine_kind(detect_hardware()), scores=leaves(scores)
    )
