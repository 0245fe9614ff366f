"""Two processes on the processor, which meet through a file and talk on loopback."""

import json
import multiprocessing
import os
import subprocess
import sys
from pathlib import Path
from unittest.mock import patch

import pytest
import torch

from pvtriage.errors import PvtriageError
from pvtriage.models.training import Run, Task, fit
from pvtriage.settings.schedule import Schedule


def train(folder, processes=1):
    def batch(epoch, step, share=slice(None)):
        x = torch.randn(8, 1, generator=torch.Generator().manual_seed(100 * epoch + step))[share]
        return x, x.sin()

    def objective(network, batch):
        assert len(batch[0]) == 8 // (processes if network.training else 1)
        return {"loss": (network(batch[0]) - batch[1]).square().mean()}

    torch.manual_seed(0)
    network = torch.nn.Sequential(torch.nn.Linear(1, 8), torch.nn.Tanh(), torch.nn.Linear(8, 1))
    # Three batches, which two processes cannot share evenly.
    task = Task(objective, batch, 5, [batch(9, step) for step in range(3)], mixed_precision=False)
    run = Run("sine", folder / "log", folder / "checkpoints", may_spread=True)
    return fit(network, task, Schedule(epochs=3, batch_size=8, learning_rate=0.05), run).history


def test_two_processes_learn_what_one_does_and_report_once(tmp_path):
    shared = os.environ | {
        "GLOO_SOCKET_IFNAME": "lo0" if sys.platform == "darwin" else "lo",
        "PVTRIAGE_DEVICE": "cpu",
        "PVTRIAGE_DEVICES": "2",
        "MASTER_ADDR": "127.0.0.1",
        "MASTER_PORT": "0",  # never opened
    }
    processes = [
        subprocess.Popen(
            [sys.executable, __file__, tmp_path],
            env=shared | {"LOCAL_RANK": rank},
            stdout=subprocess.PIPE,
            text=True,
        )
        for rank in "01"
    ]
    try:
        first, second = (process.communicate(timeout=600)[0] for process in processes)
    finally:
        for process in processes:
            process.kill()
    assert [process.returncode for process in processes] == [0, 0]
    assert all(line.startswith("[Gloo]") for line in second.splitlines())  # torch 2.9 prints those
    alone = train(tmp_path / "alone")
    assert json.loads(first.splitlines()[-1]) == [pytest.approx(each, rel=1e-4) for each in alone]
    assert len((tmp_path / "log/plots/metrics/train/loss.tsv").read_text().splitlines()) == 1 + 3


def test_workers_start_once_and_change_nothing(tmp_path, monkeypatch):
    alone = train(tmp_path)
    monkeypatch.setenv("PVTRIAGE_WORKERS", "2")
    before = multiprocessing.active_children()
    with patch("os.fork", wraps=os.fork) as fork:
        assert train(tmp_path) == alone
    assert fork.call_count == 2  # for all three epochs
    assert multiprocessing.active_children() == before


@pytest.mark.parametrize(
    ("value", "message"), [("3", "cannot be shared by 3"), ("all", "PVTRIAGE_DEVICES is 'all'")]
)
def test_a_wrong_count_of_devices_is_named(tmp_path, monkeypatch, value, message):
    monkeypatch.setenv("PVTRIAGE_DEVICE", "cpu")
    monkeypatch.setenv("PVTRIAGE_DEVICES", value)
    with pytest.raises(PvtriageError, match=message):
        train(tmp_path)


if __name__ == "__main__":
    folder, rank = Path(sys.argv[1]), int(os.environ["LOCAL_RANK"])
    # torch's usual meeting point would listen on every interface.
    torch.distributed.init_process_group("gloo", (folder / "meet").as_uri(), None, 2, rank)
    print(json.dumps(train(folder, 2)))
