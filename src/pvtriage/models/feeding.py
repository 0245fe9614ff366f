"""The batches of a training, prepared ahead of it by worker processes."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import cv2
import torch
from torch import Tensor
from torch.utils.data import DataLoader, Dataset

from pvtriage.models.hardware import Hardware

Batch = tuple[Tensor, ...]


@dataclass
class Pace:
    """How fast one process trained in one epoch, without its validation."""

    examples: int = 0
    seconds: float = 0
    waited: float = 0  # for batches. A GPU that still has work queued waits less.

    def __str__(self) -> str:
        return f"{self.examples / self.seconds:.0f}/s, {self.waited / self.seconds:.0%} waiting"


@dataclass(frozen=True)
class _Steps(Dataset[Batch]):
    batch: Callable[[int, int], Batch]
    per_epoch: int

    def __getitem__(self, step: int) -> Batch:
        return self.batch(*divmod(step, self.per_epoch))


class Feed:
    """Each iteration is the next of `epochs`.

    One set of workers serves them all, and goes on to the next epoch while this one is validated.
    """

    def __init__(
        self, batch: Callable[[int, int], Batch], steps: int, epochs: range, hardware: Hardware
    ) -> None:
        self._steps, self.pace, self._started = steps, Pace(), 0.0
        loader = DataLoader(
            _Steps(batch, steps),
            batch_size=None,
            sampler=range(epochs.start * steps, epochs.stop * steps),
            num_workers=hardware.workers,
            multiprocessing_context="fork" if hardware.workers else None,  # a task holds closures
            pin_memory=hardware.device == "cuda",
            generator=torch.Generator(),  # else the loader would draw from dropout's numbers
        )
        threads = cv2.getNumThreads()
        cv2.setNumThreads(1)  # the workers inherit this, and would else each take all cores
        try:
            self._batches = iter(loader)
        finally:
            cv2.setNumThreads(threads)

    def __len__(self) -> int:
        return self._steps

    def __iter__(self) -> Iterator[Batch]:
        self.pace, self._started = Pace(), time.perf_counter()
        for _ in range(self._steps):
            asked = time.perf_counter()
            batch = next(self._batches)
            self.pace.waited += time.perf_counter() - asked
            self.pace.examples += len(batch[0])
            yield batch

    def step_done(self) -> None:
        self.pace.seconds = time.perf_counter() - self._started

    def close(self) -> None:
        """End the workers, also after an early stop."""
        self._batches = iter(())  # type: ignore[assignment]
