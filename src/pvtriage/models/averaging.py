"""The mean of a network's weights over the end of its training, which steadies what it learns."""

from collections.abc import Callable, Iterable
from typing import Any

import lightning
import torch
from torch import Tensor, nn
from torch.nn.modules.batchnorm import _BatchNorm


class Averaging(lightning.Callback):
    def __init__(self, network: nn.Module, first_step: int) -> None:
        self._network, self._first_step = network, first_step
        self._means: list[Tensor] = []

    @torch.no_grad()
    def on_train_batch_end(self, trainer: lightning.Trainer, *_: Any) -> None:
        count = trainer.global_step - self._first_step
        if count < 1:
            return
        weights = list(self._network.parameters())
        means = self._means or [each.clone() for each in weights]
        self._means = [
            mean.to(each.device).lerp_(each, 1 / count)
            for mean, each in zip(means, weights, strict=True)
        ]

    def state_dict(self) -> dict[str, Any]:
        return {"means": self._means}

    def load_state_dict(self, state_dict: dict[str, Any]) -> None:
        self._means = state_dict["means"]

    @torch.no_grad()
    def apply(self, passes: Iterable[Callable[[], object]]) -> None:
        """Mean weights never saw a batch, so `passes` run some, for fresh batch-norm statistics."""
        if not self._means:  # stopped early
            return
        for weights, mean in zip(self._network.parameters(), self._means, strict=True):
            weights.copy_(mean)
        norms = {
            each: each.momentum for each in self._network.modules() if isinstance(each, _BatchNorm)
        }
        for norm in norms:
            norm.reset_running_stats()
            norm.train().momentum = None  # a plain mean over the batches
        for run in passes if norms else ():
            run()
        for norm, momentum in norms.items():
            norm.eval().momentum = momentum
