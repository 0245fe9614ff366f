"""Ray's workers and the GPUs of an imitated cluster."""

import os
import sys
from types import SimpleNamespace

import pytest

from pvtriage.device import note_cpu
from pvtriage.triage.batch.gpus import gpu_request, keep_to_given_gpu


def cluster(*nodes):
    return SimpleNamespace(nodes=lambda: [{"Alive": True, "Resources": each} for each in nodes])


@pytest.mark.parametrize(
    ("cores", "gpus", "tasks_on_each"), [(16, 4, 4), (12, 4, 3), (7, 2, 4), (2, 4, 1), (6, 1, 6)]
)
def test_the_cores_are_spread_over_all_gpus(monkeypatch, cores, gpus, tasks_on_each):
    monkeypatch.setenv("PVTRIAGE_DEVICE", "cuda")
    request = gpu_request(cluster({"CPU": 64}, {"CPU": cores, "GPU": gpus}, {"GPU": 1}))
    assert int(1 / request["num_gpus"]) == tasks_on_each


def test_gpus_are_taken_only_when_asked_for_and_missed_aloud(monkeypatch, capsys):
    monkeypatch.delenv("PVTRIAGE_DEVICE", raising=False)
    assert gpu_request(cluster({"CPU": 8, "GPU": 2})) == {}
    monkeypatch.setenv("PVTRIAGE_DEVICE", "cuda")
    note_cpu.cache_clear()
    assert gpu_request(cluster({"CPU": 8})) == {}
    assert "the Ray cluster has no GPU" in capsys.readouterr().err


@pytest.mark.parametrize(("given", "device"), [([], "cpu"), ([3], "cuda")])
def test_a_worker_opens_no_gpu_but_its_own(monkeypatch, given, device):
    monkeypatch.setenv("PVTRIAGE_DEVICE", "")
    monkeypatch.setitem(sys.modules, "ray", SimpleNamespace(get_gpu_ids=lambda: given))
    keep_to_given_gpu()
    assert os.environ["PVTRIAGE_DEVICE"] == device
