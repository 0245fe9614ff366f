"""The checks. Each calls what a stage calls, and returns what it found or raises an error."""

import json
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
import onnxruntime
import torch
from safetensors.torch import load_file
from torch import nn

from benchmarks.gpu.cells import drawn_cells
from pvtriage.datasets.el.archive import read_cells, write_cells
from pvtriage.device import usable_cores
from pvtriage.el.card import MODEL_FILE, WEIGHTS_FILE
from pvtriage.el.segmenter import Segmenter
from pvtriage.errors import PvtriageError
from pvtriage.evaluation.anomaly.page import Evaluator
from pvtriage.evaluation.el.page import evaluate_segmenter
from pvtriage.models.anomaly.detector import resized
from pvtriage.models.anomaly.examples import Selector
from pvtriage.models.anomaly.fusion_head import FusionHead
from pvtriage.models.anomaly.methods import build_detector
from pvtriage.models.anomaly.threshold import Thresholded, as_batch
from pvtriage.models.anomaly.train import train_detectors
from pvtriage.models.crops import Example
from pvtriage.models.el.fitting import build_network
from pvtriage.models.el.generation import train_dcgan
from pvtriage.models.el.train import train_segmenter
from pvtriage.models.feeding import Pace
from pvtriage.models.hardware import detect_hardware, on_device
from pvtriage.models.machine import machine_kind
from pvtriage.models.networks.dcgan import NOISE
from pvtriage.models.training import WATCHERS, Outcome, Run
from pvtriage.project.profiles import DEFAULT, profile_params
from pvtriage.provenance import Split
from pvtriage.settings.base import validate
from pvtriage.settings.pipeline import Params
from pvtriage.settings.segmentation import Recipe

_EPOCHS = 2  # the first warms the GPU up, and the second is timed
_LEAST_AGREEMENT = 0.999  # of the pixels' classes
_MOST_DIFFERENCE = 0.001  # between the probabilities, on average
_RESUMED_LOSS = 0.1  # how far it may lie from an unbroken run's; GPU kernels are not deterministic


class _Stop(Exception):
    pass


def shortened(profile: str, steps: int, batch: int | None) -> Params:
    """The profile's networks, crops, losses and batches, on a short schedule and little data."""
    params = json.loads(json.dumps(profile_params(profile)))

    def shorten(schedule: dict[str, Any]) -> int:
        """Gives the examples of an epoch."""
        schedule |= {"epochs": _EPOCHS, "batch_size": batch or schedule["batch_size"]}
        return steps * schedule["batch_size"]

    for recipe in (params["model"], *params["recipes"].values()):
        crops = shorten(recipe["schedule"])
        recipe["sampling"] |= {"crops_per_epoch": crops, "validation_crops": 1}
        recipe["network"]["pretrained"] = False
    generate, anomaly = params["el"]["generate"], params["anomaly"]
    generate["crops_per_epoch"] = shorten(generate["schedule"])
    crops = shorten(anomaly["budget"]["schedule"])
    anomaly["budget"] |= {"crops_per_epoch": crops, "few_shot_crops": crops}
    anomaly["selection"] |= {"windows": 32, "cells": 2, "withheld": []}
    for recipe in anomaly["models"].values():
        recipe |= {"pretrained": False, "shots": [2] if recipe.get("shots") else []}
    params["iv"]["fleet"] |= {"modules": 60, "curves_per_module": 10}
    for classifier in ("thesis", "network"):
        params["iv"][classifier]["schedule"]["epochs"] = _EPOCHS
    return validate(Params, params, profile)


@dataclass(frozen=True)
class Bench:
    params: Params
    steps: int
    folder: Path

    def checks(self) -> dict[str, Callable[[], str]]:
        return {
            "resume": self._resume,
            **{name: partial(self._segmenter, name) for name in self.params.el.models},
            "dcgan": self._dcgan,
            **{name: partial(self._detector, name) for name in self.params.anomaly.models},
            "iv": self._curves,
        }

    def prepare(self) -> str:
        """Draw the data, and describe the machine."""
        hardware, params = detect_hardware(), self.params
        write_cells(drawn_cells(params.el), self._dataset)
        defects, anomaly = params.el.evaluation.defects, params.anomaly
        selector = Selector(self._dataset, anomaly.truth, defects, anomaly.selection, params.seed)
        write_cells(selector.select(), self._examples)
        with_cuda = "CUDAExecutionProvider" in onnxruntime.get_available_providers()
        return (
            f"{machine_kind(hardware)}; {usable_cores()} cores, {hardware.workers} workers; torch "
            f"{torch.__version__}; ONNX Runtime {onnxruntime.__version__} "
            f"{'with' if with_cuda else 'without'} CUDA."
        )

    @staticmethod
    def watched(check: Callable[[], str]) -> tuple[str, dict[str, Pace]]:
        """Also the pace of each of its trainings, in the last epoch."""
        paces: dict[str, Pace] = {}
        WATCHERS.append(lambda name, epoch, pace: paces.update({name: pace}))
        return check(), paces

    @property
    def _dataset(self) -> Path:
        return self.folder / "dataset.zip"

    @property
    def _examples(self) -> Path:
        return self.folder / "examples.zip"

    def _run(self, name: str) -> Run:
        return Run(name, self.folder / "logs" / name, self.folder / "checkpoints")

    def _train(self, name: str, recipe: Recipe, model: Path) -> Outcome:
        clahe, seed = self.params.el.preprocess.clahe, self.params.seed
        return train_segmenter(self._dataset, recipe, clahe, seed, self._run(name), model)

    def _segmenter(self, name: str) -> str:
        recipe, out = self.params.all_recipes()[self.params.el.models[name]], self.folder / name
        self._train(name, recipe, out / "model")
        model, scores = Segmenter(out / "model"), out / "scores.json"
        settings = self.params.el.evaluation
        evaluate_segmenter(model, self._dataset, settings, scores, out / "draws", out / "plots")
        accuracy = json.loads(scores.read_bytes())["masks"]["synthetic"]["pixel_accuracy"]
        network = build_network(name, recipe.network, len(model.card.classes))
        return f"pixel accuracy {accuracy:.2f}; {self._on_the_cpu({out / 'model': network})}"

    def _detector(self, name: str) -> str:
        anomaly, out = self.params.anomaly, self.folder / name
        recipe, folder, scores = anomaly.models[name], out / "model", out / "scores.json"
        run, defects = self._run(name), self.params.el.evaluation.defects
        train_detectors(self._examples, recipe, anomaly.budget, self.params.seed, run, folder)
        evaluator = Evaluator(self._dataset, anomaly.truth, defects, anomaly.evaluation)
        evaluator.evaluate(folder, scores, out / "draws", out / "plots")
        *_, last = json.loads(scores.read_bytes()).values()
        networks = {}
        for file in folder.rglob(MODEL_FILE):
            detector = build_detector(recipe)
            if recipe.head and file.parent != folder:
                detector = FusionHead(detector, recipe.head)
            networks[file.parent] = Thresholded(detector, recipe.zoom)
        auroc = last["masks"]["synthetic"]["all_defects"]["p_auroc"]
        return f"pixel AUROC {auroc:.2f}; {self._on_the_cpu(networks)}"

    def _on_the_cpu(self, networks: dict[Path, nn.Module]) -> str:
        """Each saved model on the CPU, against its file and its weights on the GPU."""
        cell = next(read_cells(self._dataset, lambda r: r["split"] == Split.TEST and r["grade"]))
        agreement, difference = [], []
        for folder, network in networks.items():
            network.load_state_dict(load_file(folder / WEIGHTS_FILE))
            with patch.dict(os.environ, PVTRIAGE_DEVICE="cpu"):
                model = Segmenter(folder)
            expected = model.probabilities(cell.image)
            by_torch = _probabilities(network, model.prepare(cell.image))
            for found in (by_torch, Segmenter(folder).probabilities(cell.image)):
                agreement.append(np.mean(found.argmax(0) == expected.argmax(0)))
                difference.append(np.abs(found - expected).sum(0).mean() / 2)
        least, most = np.min(agreement), np.max(difference)
        text = f"{least:.2%} of the pixels as on the CPU, probabilities within {most:.0e}"
        if not (least >= _LEAST_AGREEMENT and most <= _MOST_DIFFERENCE):
            raise PvtriageError(f"only {text}")
        return text

    def _resume(self) -> str:
        """By the default profile's recipe, which adds Muon, mean weights and calibration."""
        recipe, epochs = shortened(DEFAULT, self.steps, None).model, []
        train = partial(self._train, "light_unet", recipe, self.folder / "resumed")
        unbroken = train().history[-1]["train/loss"]

        def stop_once(name: str, epoch: int, pace: Pace) -> None:
            epochs.append(epoch)
            if epochs == [1, 2]:  # before the second is saved
                raise _Stop

        WATCHERS.append(stop_once)
        with suppress(_Stop):
            train()
        resumed = train().history[-1]["train/loss"]
        text = f"loss {resumed:.4f} after a stop, {unbroken:.4f} without"
        if epochs != [1, 2, 2] or abs(resumed / unbroken - 1) > _RESUMED_LOSS:
            raise PvtriageError(f"it ran the epochs {epochs}; {text}")
        return text

    def _dcgan(self) -> str:
        """The pipeline saves its images, and not the network."""
        cells = read_cells(self._dataset, lambda r: r["split"] == Split.TRAIN and r["grade"])
        real = [Example(cell.image, cell.annotations["full"]) for cell in cells]
        network = train_dcgan(real, self.params.el.generate, self.params.seed, self._run("dcgan"))
        with torch.no_grad():
            image = network.generator(torch.randn(1, NOISE, 1, 1))
        if not image.isfinite().all():
            raise PvtriageError("its image is not finite")
        return f"draws images of {image.shape[-1]} px"

    def _curves(self) -> str:
        from benchmarks.gpu.curves import train_and_score  # only this check needs pvlib

        return train_and_score(self.params.iv, self.params.seed, self.folder / "iv")


@torch.no_grad()
def _probabilities(network: nn.Module, image: np.ndarray) -> np.ndarray:
    """In full 32-bit precision, as saved models run."""
    with on_device(network) as device, torch.backends.cudnn.flags(True, allow_tf32=False):
        logits = network.eval()(as_batch(image, device))
        return resized(logits, image.shape).softmax(1)[0].cpu().numpy()
