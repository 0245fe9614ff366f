"""The script of GPU checks, on the CPU and the smoke profile."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.gpu.__main__ import Failure, apart, rows_of
from pvtriage.models.feeding import Pace

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the checks are forked")


def test_each_kind_of_check_passes_on_a_cpu():
    names = ["resume", "light_unet", "dcgan", "ei_ae", "iv"]
    done = subprocess.run(
        [sys.executable, "-m", "benchmarks.gpu", "--profile=smoke", "--steps=1", *names],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"PVTRIAGE_DEVICE": "cpu", "PVTRIAGE_THREADS": "1"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    rows = [line.split(" | ") for line in done.stdout.splitlines() if line.startswith("| ")][1:]
    assert [row[0][2:] for row in rows if row[1]] == names
    assert all(float(row[2]) > 0 for row in rows)


@pytest.mark.parametrize(
    ("work", "seconds", "cause"),
    [
        (lambda: 1 / 0, 600, "ZeroDivisionError"),
        (lambda: os._exit(1), 600, "died"),
        (signal.pause, 0.01, "not done"),
        (lambda: "fine", -1, "no time"),
    ],
)
def test_a_check_that_breaks_or_hangs_fails_alone(work, seconds, cause):
    found = apart(work, seconds)
    assert isinstance(found, Failure)
    assert cause in found


@pytest.mark.parametrize(("waited", "fails"), [(1.4, False), (1.6, True)])
def test_a_gpu_that_waits_for_data_fails(monkeypatch, waited, fails):
    monkeypatch.setenv("PVTRIAGE_DEVICE", "cuda")
    (row,) = rows_of("vgg_unet", ("fine", {"vgg_unet": Pace(800, 10, waited)}), 20)
    assert (row[2], isinstance(row[-1], Failure)) == ("80.0", fails)
