"""The one training path: any network, any objective, on Lightning, logged with DVCLive."""

import hashlib
import logging
import math
import sys
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import lightning
import torch
from dvclive import Live
from lightning.pytorch.callbacks import EarlyStopping, ModelCheckpoint
from lightning.pytorch.plugins.environments import LightningEnvironment
from torch import Tensor, nn
from torch.utils.data import DataLoader

from pvtriage.errors import PvtriageError
from pvtriage.files import write_text
from pvtriage.models.averaging import Averaging
from pvtriage.models.feeding import Batch, Feed, Pace
from pvtriage.models.hardware import Hardware, detect_hardware, keep_freed_memory, started_by_srun
from pvtriage.models.machine import machine_kind
from pvtriage.models.muon import Muon
from pvtriage.settings.schedule import Schedule

Scores = dict[str, float]
# Each is told of every finished epoch: the run's name, the epoch's number from 1, and its pace.
WATCHERS: list[Callable[[str, int, Pace], None]] = []
_WARM_UP_SHARE = 0.04
_NORM_BATCHES = 100
_OPTIMIZERS = {"adam": torch.optim.AdamW, "muon": Muon}


@dataclass(frozen=True)
class Task:
    """What to learn.

    `objective` maps the network and a batch to scalars: "loss" and whatever else is to be logged.
    `batch(epoch, step)` must depend on nothing else, which makes a resumed run see the same data.
    In a run that may spread it also takes `share`, a slice, and builds only those rows.
    """

    objective: Callable[[Any, Batch], dict[str, Tensor]]
    batch: Callable[..., Batch]
    steps_per_epoch: int
    validation: Sequence[Batch]
    mixed_precision: bool = True
    fixed_norms: bool = False  # batch norms keep their statistics


@dataclass(frozen=True)
class Run:
    """Where a training leaves its traces. `identity` is text that pins its settings and data."""

    name: str
    log_dir: Path
    checkpoint_dir: Path | None = None
    identity: str = ""
    # Lightning runs the command again on each further device, so it may hold this training only.
    may_spread: bool = False


@dataclass(frozen=True)
class Outcome:
    history: list[Scores]  # one entry an epoch: "train/loss", "validation/loss", ...
    kept_epoch: int  # counted from 1
    hardware: Hardware
    seconds: float


def fit(network: nn.Module, task: Task, schedule: Schedule, run: Run) -> Outcome:
    """Train `network` in place and leave it on the CPU in evaluation mode.

    Seed torch before building the network. A killed run resumes at its last finished epoch.
    """
    hardware = detect_hardware()
    if not task.mixed_precision:
        hardware = replace(hardware, precision="32-true")
    if not run.may_spread:
        hardware = replace(hardware, devices=1, nodes=1)
    processes = hardware.devices * hardware.nodes
    if schedule.batch_size % processes:
        raise PvtriageError(
            f"{run.name}: a batch of {schedule.batch_size} cannot be shared by {processes} devices."
        )
    torch.set_num_threads(hardware.threads)
    keep_freed_memory()
    for logger in ("lightning.pytorch", "lightning.fabric", "dvclive"):
        logging.getLogger(logger).setLevel(logging.ERROR)

    callbacks: list[lightning.Callback] = []
    if schedule.patience:
        callbacks.append(EarlyStopping("validation/loss", patience=schedule.patience))
    steps = schedule.epochs * task.steps_per_epoch
    averaging = Averaging(network, round((1 - schedule.average) * steps))
    callbacks.append(averaging)
    checkpoint = _checkpoint_path(network, schedule, run)
    if checkpoint:
        callbacks.append(
            ModelCheckpoint(checkpoint.parent, checkpoint.stem, enable_version_counter=False)
        )
    learner = _Learner(network, task, schedule, run, hardware)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="lightning")
        trainer = lightning.Trainer(
            accelerator=hardware.device,
            devices=hardware.devices,
            num_nodes=hardware.nodes,
            # Else Lightning takes the tasks of a SLURM, LSF or MPI job for our processes.
            plugins=None if started_by_srun(processes) else LightningEnvironment(),
            # smp's encoders hold layers that some decoders never reach.
            strategy="ddp_find_unused_parameters_true" if processes > 1 else "auto",
            sync_batchnorm=processes > 1 and hardware.device == "cuda",
            use_distributed_sampler=False,
            precision=hardware.precision,  # type: ignore[arg-type]
            max_epochs=schedule.epochs,
            num_sanity_val_steps=0,
            callbacks=callbacks,
            logger=False,
            enable_checkpointing=checkpoint is not None,
            enable_model_summary=False,
            enable_progress_bar=False,
        )
        resume = checkpoint if checkpoint and checkpoint.exists() else None
        try:
            trainer.fit(learner, ckpt_path=resume, weights_only=True)
        finally:
            if learner.feed is not None:
                learner.feed.close()
    if not trainer.is_global_zero:
        raise SystemExit(0)  # the first process alone saves the model
    network.load_state_dict(learner.kept_weights)
    network.to(hardware.device).eval()
    batches = (
        task.batch(schedule.epochs, step) for step in range(min(_NORM_BATCHES, steps // 8 + 1))
    )
    averaging.apply(
        partial(task.objective, network, tuple(part.to(hardware.device) for part in batch))
        for batch in batches
    )
    network.cpu()
    write_text(machine_kind(hardware) + "\n", run.log_dir / "machine.txt")
    if checkpoint:
        checkpoint.unlink(missing_ok=True)
    return Outcome(learner.history, learner.kept_epoch, hardware, learner.seconds)


def _checkpoint_path(network: nn.Module, schedule: Schedule, run: Run) -> Path | None:
    """Named by all that decides the result, so that no other run's checkpoint is taken up."""
    if run.checkpoint_dir is None:
        return None
    digest = hashlib.sha256(f"{run.identity}{schedule}{network}".encode())
    for weights in network.state_dict().values():
        digest.update(weights.numpy().tobytes())
    return run.checkpoint_dir / f"{run.name}-{digest.hexdigest()[:16]}.ckpt"


def rate_factor(schedule: Schedule, step: int, steps_per_epoch: int) -> float:
    """The learning rate at `step`, as a share of the schedule's."""
    if schedule.decay == "step":
        return schedule.step_factor ** (step // steps_per_epoch // schedule.step_epochs)
    if schedule.decay == "cosine":
        steps = schedule.epochs * steps_per_epoch
        warm_up = min(1, (step + 1) / (_WARM_UP_SHARE * steps))
        return warm_up * (1 + math.cos(math.pi * step / steps)) / 2
    return 1


class _Learner(lightning.LightningModule):
    _PROGRESS = ("history", "kept_weights", "kept_epoch", "seconds")

    def __init__(
        self, network: nn.Module, task: Task, schedule: Schedule, run: Run, hardware: Hardware
    ) -> None:
        super().__init__()
        self.network, self.task, self.schedule = network.train(), task, schedule
        for layer in network.modules() if task.fixed_norms else ():
            if isinstance(layer, nn.BatchNorm2d):
                layer.eval()
        self.name, self.log_dir, self.hardware = run.name, run.log_dir, hardware
        self.live: Live | None = None
        self.feed: Feed | None = None
        self.seed = torch.initial_seed()
        self.history: list[Scores] = []
        self.kept_weights: dict[str, Tensor] = {}
        self.kept_epoch = 0
        self.seconds = 0.0

    def setup(self, stage: str) -> None:
        if self.trainer.is_global_zero:
            self.live = Live(str(self.log_dir), save_dvc_exp=False, dvcyaml=None)

    def train_dataloader(self) -> Feed:
        batch = self.task.batch
        if self.trainer.world_size > 1:
            batch = partial(batch, share=slice(self.global_rank, None, self.trainer.world_size))
        epochs = range(len(self.history), self.schedule.epochs)
        self.feed = Feed(batch, self.task.steps_per_epoch, epochs, self.hardware)
        return self.feed

    def val_dataloader(self) -> Any:
        # Every process scores all of it: shares padded to one length would count some twice.
        return DataLoader(self.task.validation, batch_size=None)  # type: ignore[arg-type]

    def configure_optimizers(self) -> Any:
        groups: dict[float, list[Tensor]] = {}
        for name, weights in self.network.named_parameters():
            share = self.schedule.encoder_rate if "encoder" in name.split(".") else 1
            groups.setdefault(share * self.schedule.learning_rate, []).append(weights)
        optimizer = _OPTIMIZERS[self.schedule.optimizer](
            [{"params": weights, "lr": rate} for rate, weights in groups.items()],
            self.schedule.learning_rate,
            betas=(self.schedule.momentum, 0.999),
            weight_decay=self.schedule.weight_decay,
            fused=self.trainer.precision != "16-mixed",
        )
        rate = torch.optim.lr_scheduler.LambdaLR(
            optimizer, lambda step: rate_factor(self.schedule, step, self.task.steps_per_epoch)
        )
        return [optimizer], [{"scheduler": rate, "interval": "step"}]

    def on_train_epoch_start(self) -> None:
        # Dropout then draws the same in a resumed run.
        torch.manual_seed(self.seed + self.current_epoch + 2**16 * self.global_rank)
        self.epoch_started = time.monotonic()

    def training_step(self, batch: Batch) -> Tensor:
        return self._score("train", batch)

    def on_train_batch_end(self, *_: Any) -> None:
        assert self.feed is not None
        self.feed.step_done()

    def validation_step(self, batch: Batch) -> None:
        self._score("validation", batch)

    def _score(self, phase: str, batch: Batch) -> Tensor:
        scores = self.task.objective(self.network, batch)
        if not scores["loss"].isfinite():
            raise PvtriageError(
                f"{self.name}: the {phase} loss is {scores['loss'].item()} in epoch "
                f"{self.current_epoch + 1}. Lower the learning rate."
            )
        named = {f"{phase}/{name}": value for name, value in scores.items()}
        self.log_dict(named, on_step=False, on_epoch=True, batch_size=len(batch[0]), sync_dist=True)
        return scores["loss"]

    def on_train_epoch_end(self) -> None:
        scores = {name: float(value) for name, value in self.trainer.callback_metrics.items()}
        self.history.append(scores)
        if self.schedule.keep == "last" or all(
            scores["validation/loss"] < earlier["validation/loss"] for earlier in self.history[:-1]
        ):
            weights = self.network.state_dict()
            self.kept_weights = {name: value.cpu().clone() for name, value in weights.items()}
            self.kept_epoch = len(self.history)
        self.seconds += time.monotonic() - self.epoch_started
        self._record(scores)
        figures = "  ".join(f"{name} {value:.4f}" for name, value in sorted(scores.items()))
        epoch = f"{len(self.history)}/{self.schedule.epochs}"
        assert self.feed is not None
        self._say(f"epoch {epoch}  {self.seconds:.0f} s  {self.feed.pace}  {figures}")
        for watcher in WATCHERS:
            watcher(self.name, len(self.history), self.feed.pace)

    def _say(self, text: str) -> None:
        if self.trainer.is_global_zero:
            print(f"{self.name}: {text}", file=sys.stderr)

    def _record(self, scores: Scores) -> None:
        if self.live is None:
            return
        for name, value in sorted(scores.items()):
            self.live.log_metric(name, round(value, 5))
        self.live.next_step()

    def on_save_checkpoint(self, checkpoint: dict[str, Any]) -> None:
        checkpoint["progress"] = {name: getattr(self, name) for name in self._PROGRESS}

    def on_load_checkpoint(self, checkpoint: dict[str, Any]) -> None:
        for name in self._PROGRESS:
            setattr(self, name, checkpoint["progress"][name])
        self._say(f"resuming after epoch {len(self.history)}")
        # DVC removes a stage's outputs before it runs again, the log among them.
        for scores in self.history:
            self._record(scores)
