"""Long runs of curves are judged in several processes."""

import json
import os
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import psutil
import pytest

import pvtriage
from pvtriage.device import allowed_cores
from pvtriage.errors import PvtriageError
from pvtriage.output.journal import Done
from pvtriage.triage.batch.local import LocalWorkers
from pvtriage.triage.batch.running import Runner

pytestmark = pytest.mark.slow
EXAMPLES = Path(__file__).parents[2] / "examples/iv"
COMMAND = [sys.executable, "-c", "from pvtriage.cli.main import main; main()", "iv", "diagnose"]


@pytest.fixture(autouse=True)
def _four_cores(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "4")


@pytest.fixture
def many(tmp_path):
    texts = [file.read_bytes() for file in sorted(EXAMPLES.glob("*.csv"))]
    for number in range(600):
        (tmp_path / f"{number:03}.csv").write_bytes(texts[number % len(texts)])
    return tmp_path


def test_the_results_are_those_of_one_process_in_their_order(many):
    sheet = EXAMPLES / "module.yaml"
    lines = subprocess.check_output([*COMMAND, many, "--module", sheet, "--json"]).splitlines()
    expected = map(pvtriage.describe, pvtriage.diagnose(pvtriage.load_curves(many, module=sheet)))
    assert [json.loads(line) | {"file": None} for line in lines] == list(expected)


def test_no_worker_outlives_a_command_that_was_killed(many):
    with subprocess.Popen([*COMMAND, many, "--json"], stdout=subprocess.PIPE) as command:
        command.stdout.readline()  # it then waits, since the pipe is full
        workers = psutil.Process(command.pid).children(recursive=True)
        command.kill()
    assert workers
    deadline = time.monotonic() + 30
    while workers := [each for each in workers if is_working(each)]:
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_working(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_worker_that_dies_is_an_error_without_a_traceback():
    with Runner(local=LocalWorkers.processes) as runner, pytest.raises(PvtriageError):
        list(runner.each([partial(os._exit, 1)] * 2))


def test_a_lone_task_has_all_cores_and_a_batch_shares_them():
    def cores():
        return Done(allowed_cores())

    with Runner() as runner:
        assert list(runner.each([cores])) == [4]
        assert list(runner.each([cores] * 3)) == [2, 2, 2]
