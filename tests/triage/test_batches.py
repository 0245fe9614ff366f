import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import closing
from functools import partial
from itertools import count, islice
from pathlib import Path

import pytest

from pvtriage.errors import InputError
from pvtriage.triage.batch.cluster import confining
from pvtriage.triage.batch.jobs import Done, Job
from pvtriage.triage.batch.journal import JOURNAL
from pvtriage.triage.batch.running import run_jobs

EXAMPLES = Path(__file__).parents[2] / "examples"
COMMAND = [sys.executable, "-c", "from pvtriage.cli.main import main; main()"]


def squares(numbers, worked, version=""):
    def work(number):
        worked.append(number)
        return Done(number**2, {f"{number}.txt": b"x"})

    return (Job(str(n), Path(str(n)), version, partial(work, n)) for n in numbers)


def outputs(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != JOURNAL)
    return {path.relative_to(folder): path.read_bytes() for path in files}


def test_a_stopped_batch_repeats_only_what_is_unfinished_missing_or_changed(tmp_path):
    worked = []
    with closing(run_jobs(squares(count(), worked), tmp_path)) as endless:
        assert list(islice(endless, 5)) == [0, 1, 4, 9, 16]
    assert len(worked) < 10
    (tmp_path / "1.txt").unlink()
    (tmp_path / "3.txt").write_text("edited")
    for version, expected in (("", [1, 3, 5, 6]), ("", []), ("other", list(range(7)))):
        worked.clear()
        assert list(run_jobs(squares(range(7), worked, version), tmp_path)) == [
            n**2 for n in range(7)
        ]
        assert sorted(worked) == expected


def test_a_damaged_journal_is_named(tmp_path):
    (tmp_path / JOURNAL).write_text("not a database" * 100)
    with pytest.raises(InputError, match="Delete it"):
        list(run_jobs(squares([1], []), tmp_path))


def test_inspecting_resumes_to_the_same_outputs(pvtriage, photographs, tmp_path):
    whole, resumed = tmp_path / "whole", tmp_path / "resumed"
    pvtriage("el", "inspect", photographs, "--out", whole)
    pvtriage("el", "inspect", photographs / "dark.png", "--out", resumed)
    finished = resumed / "modules" / "dark.report.pdf"
    written = finished.stat().st_mtime_ns
    pvtriage("el", "inspect", photographs, "--out", resumed)
    assert outputs(resumed) == outputs(whole)
    assert finished.stat().st_mtime_ns == written

    shutil.copy(photographs / "sound.png", photographs / "dark.png")
    again = "el", "inspect", photographs / "dark.png", "--out", resumed, "--json"
    assert pvtriage(*again).objects["dark"]["verdict"] == "sound"
    assert pvtriage(*again, "--min-brightness", 1).objects["dark"]["verdict"] == "faulty"


def test_diagnosing_resumes_unless_the_conditions_change(pvtriage, tmp_path, monkeypatch):
    call = "iv", "diagnose", EXAMPLES / "iv", "--out", tmp_path, "--json", "--max-pdfs", 0
    first = pvtriage(*call).objects
    monkeypatch.setattr("pvtriage.triage.diagnose.diagnose", lambda *_: 1 / 0)
    assert pvtriage(*call).objects == first
    with pytest.raises(ZeroDivisionError):
        pvtriage(*call, "--irradiance", 500)


@pytest.fixture
def cluster(tmp_path_factory):
    """A head node on loopback with one core: its address, its variables and its process."""
    pytest.importorskip("ray")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    home = tmp_path_factory.mktemp("home")
    variables = os.environ | confining(home) | {"RAY_AUTH_MODE": "disabled"}
    variables |= {"RAY_enable_worker_prestart": "0", "ORT_DISABLE_TELEMETRY": "1"}
    start = [sys.executable, "-m", "ray.scripts.scripts", "start", "--head", "--block"]
    start += [f"--port={port}", "--node-ip-address=127.0.0.1", "--num-cpus=1"]
    start += ["--disable-usage-stats", "--include-dashboard=false", '--resources={"TPU": 0}']
    start += ["--object-store-memory=100000000"]
    with (home / "log").open("w") as log:
        head = subprocess.Popen(start, env=variables, stdout=log, stderr=log)
    try:
        wait_for(lambda: "runtime started" in (home / "log").read_text())
        yield f"127.0.0.1:{port}", variables, head.pid
    finally:
        head.terminate()
        head.wait()


def wait_for(find):
    deadline = time.monotonic() + 180
    while not (found := find()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def busy_workers(head):
    import psutil

    def is_busy(process):
        try:
            return "ray::_attempt" in " ".join(process.cmdline())
        except psutil.Error:
            return False

    return list(filter(is_busy, psutil.Process(head).children(recursive=True)))


@pytest.mark.skipif(sys.platform != "linux", reason="finds the worker by its process title")
def test_a_cluster_gives_the_same_outputs_though_a_worker_is_killed(
    pvtriage, photographs, cluster, tmp_path
):
    address, variables, head = cluster
    calls = {
        "inspect": ["el", "inspect", photographs],
        "segment": ["el", "segment", EXAMPLES / "el" / "cell.png"],
        "diagnose": ["iv", "diagnose", EXAMPLES / "iv", "--max-pdfs", "0"],
    }
    for name, call in calls.items():
        here, there = tmp_path / f"{name} here", tmp_path / f"{name} there"
        pvtriage(*call, "--out", here)
        with subprocess.Popen(
            [*COMMAND, *call, "--out", there, "--ray", address], env=variables
        ) as run:
            if name == "inspect":
                wait_for((there / "modules").exists)
                os.kill(wait_for(partial(busy_workers, head))[0].pid, signal.SIGKILL)
        assert run.returncode == 0
        assert outputs(there) == outputs(here)
