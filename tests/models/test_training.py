import pytest
import torch
from torch import nn

from pvtriage.errors import PvtriageError
from pvtriage.models.training import Run, Task, fit, rate_factor
from pvtriage.settings.schedule import Schedule

SCHEDULE = Schedule(epochs=4, batch_size=8, learning_rate=0.05, decay="cosine", keep="last")


def squared_error(network, batch):
    return {"loss": (network(batch[0]) - batch[1]).square().mean()}


def train(folder, schedule=SCHEDULE, killed_in=None, slope=3.0, identity=""):
    """Learns y = 3x, and is validated on y = `slope`·x."""
    epochs_seen = set()

    def batch(epoch, step):
        if epoch == killed_in:
            raise MemoryError
        epochs_seen.add(epoch)
        x = torch.randn(8, 1, generator=torch.Generator().manual_seed(100 * epoch + step))
        return x, 3 * x

    torch.manual_seed(0)
    network = nn.Sequential(nn.Linear(1, 8), nn.Dropout(0.1), nn.Linear(8, 4), nn.Linear(4, 1))
    x = torch.linspace(-1, 1, 9)[:, None]
    task = Task(squared_error, batch, 10, [(x, slope * x)], mixed_precision=False)
    run = Run("line", folder / "log", folder / "checkpoints", identity)
    outcome = fit(network, task, schedule, run)
    return squared_error(network, task.validation[0])["loss"].item(), outcome, epochs_seen


def logged(folder):
    return (folder / "log/plots/metrics/validation/loss.tsv").read_text()


def test_it_learns_and_logs_every_epoch(tmp_path):
    loss, outcome, _ = train(tmp_path)
    assert loss < 0.05
    values = [float(row.split("\t")[1]) for row in logged(tmp_path).splitlines()[1:]]
    assert values == pytest.approx([each["validation/loss"] for each in outcome.history], abs=1e-5)
    assert len(values) == 4


@pytest.mark.parametrize("optimizer", ["adam", "muon"])
def test_a_killed_run_resumes_to_the_same_result(tmp_path, optimizer):
    schedule = SCHEDULE.model_copy(update={"optimizer": optimizer})
    whole = train(tmp_path / "whole", schedule)[0]
    with pytest.raises(MemoryError):
        train(tmp_path, schedule, killed_in=2)
    resumed, _, epochs_seen = train(tmp_path, schedule)
    assert (resumed, epochs_seen) == (whole, {2, 3})
    assert logged(tmp_path) == logged(tmp_path / "whole")
    assert not list((tmp_path / "checkpoints").iterdir())


def test_a_run_resumes_and_stops_early_with_workers(tmp_path, monkeypatch):
    schedule = Schedule(epochs=20, batch_size=8, learning_rate=0.01, patience=2)
    whole = train(tmp_path / "whole", schedule, slope=-3.0)[1]
    monkeypatch.setenv("PVTRIAGE_WORKERS", "2")
    with pytest.raises(MemoryError):
        train(tmp_path, schedule, killed_in=1, slope=-3.0)
    told = []
    monkeypatch.setattr("pvtriage.models.training.WATCHERS", [lambda *epoch: told.append(epoch)])
    assert train(tmp_path, schedule, slope=-3.0)[1].history == whole.history
    assert [(epoch, pace.examples) for _, epoch, pace in told] == [(2, 80), (3, 80)]
    assert all(0 < pace.waited < pace.seconds for *_, pace in told)


def test_a_checkpoint_of_other_data_is_not_taken_up(tmp_path):
    with pytest.raises(MemoryError):
        train(tmp_path, killed_in=2)
    assert train(tmp_path, identity="other data")[2] == {0, 1, 2, 3}


def test_early_stopping_keeps_the_best_epoch(tmp_path):
    schedule = Schedule(epochs=20, batch_size=8, learning_rate=0.01, patience=2)
    loss, outcome, _ = train(tmp_path, schedule, slope=-3.0)
    assert (len(outcome.history), outcome.kept_epoch) == (3, 1)
    assert loss == pytest.approx(outcome.history[0]["validation/loss"])


def test_a_nan_loss_stops_with_a_message(tmp_path):
    with pytest.raises(PvtriageError, match="line: the validation loss is nan in epoch 1"):
        train(tmp_path, slope=float("nan"))


@pytest.mark.parametrize(
    ("job", "devices", "started_by_slurm"),
    [
        ({"NTASKS": 8}, 1, False),
        ({"NTASKS": 1, "STEP_NUM_TASKS": 1}, 4, False),
        ({"NTASKS": 4, "NTASKS_PER_NODE": 4}, 4, False),
        ({"NTASKS": 4, "NTASKS_PER_NODE": 4, "STEP_NUM_TASKS": 4}, 4, True),
    ],
)
def test_slurm_leaves_the_devices_to_us(tmp_path, monkeypatch, job, devices, started_by_slurm):
    def stop(trainer, *_, **__):
        cluster = getattr(trainer.strategy, "cluster_environment", None)
        external = bool(cluster and cluster.creates_processes_externally)
        raise StopIteration(trainer.world_size, external)

    for name, value in (job | dict.fromkeys(("JOB_ID", "PROCID", "LOCALID", "NODEID"), 0)).items():
        monkeypatch.setenv(f"SLURM_{name}", str(value))
    monkeypatch.setenv("PVTRIAGE_DEVICES", str(devices))
    monkeypatch.setattr("lightning.Trainer.fit", stop)
    run = Run("line", tmp_path, may_spread=True)
    with pytest.raises(StopIteration) as stopped:
        fit(nn.Linear(1, 1), Task(squared_error, None, 1, []), SCHEDULE, run)
    assert stopped.value.args == (devices, started_by_slurm)


def test_step_decay_is_the_papers():
    schedule = Schedule(epochs=48, batch_size=16, learning_rate=1, decay="step")
    factors = [rate_factor(schedule, step, 10) for step in (0, 79, 80, 160)]
    assert factors == pytest.approx([1, 1, 0.05, 0.0025])
