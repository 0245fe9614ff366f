import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import closing
from functools import partial
from importlib.util import find_spec
from itertools import count, islice
from pathlib import Path
from types import SimpleNamespace

import pytest

from pvtriage.errors import InputError, PvtriageError
from pvtriage.output.folder import OutputFolder
from pvtriage.output.journal import Done
from pvtriage.output.ledger import LEDGER
from pvtriage.triage.batch.cluster import Cluster, confining
from pvtriage.triage.batch.running import Runner
from pvtriage.triage.batch.tasks import Task

EXAMPLES = Path(__file__).parents[2] / "examples"
COMMAND = [sys.executable, "-c", "from pvtriage.cli.main import main; main()"]


def squares(numbers, worked, version=""):
    def work(number):
        worked.append(number)
        return Done(number**2, {f"{number}.txt": b"x"})

    return (Task(str(n), partial(work, n), str(n), version) for n in numbers)


def run_into(folder, tasks):
    with OutputFolder(folder) as out, Runner() as runner:
        yield from runner.run(tasks, out)


def outputs(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".sqlite")
    return {path.relative_to(folder): path.read_bytes() for path in files}


def test_a_stopped_batch_repeats_only_what_is_unfinished_missing_or_changed(tmp_path):
    worked = []
    with closing(run_into(tmp_path, squares(count(), worked))) as endless:
        assert list(islice(endless, 5)) == [0, 1, 4, 9, 16]
    assert len(worked) < 10
    (tmp_path / "1.txt").unlink()
    (tmp_path / "3.txt").write_text("edited")
    for version, expected in (("", [1, 3, 5, 6]), ("", []), ("other", list(range(7)))):
        worked.clear()
        assert list(run_into(tmp_path, squares(range(7), worked, version))) == [
            n**2 for n in range(7)
        ]
        assert sorted(worked) == expected


def test_a_damaged_journal_is_named(tmp_path):
    (tmp_path / LEDGER).write_text("not a database" * 100)
    with pytest.raises(InputError, match="Delete it"):
        list(run_into(tmp_path, squares([1], [])))


def test_inspecting_resumes_to_the_same_outputs(pvtriage, photographs, tmp_path):
    whole, resumed = tmp_path / "whole", tmp_path / "resumed"
    pvtriage("el", "inspect", photographs, "--out", whole)
    pvtriage("el", "inspect", photographs / "cracked.png", "--out", resumed)
    finished = resumed / "modules" / "cracked.report.pdf"
    written = finished.stat().st_mtime_ns
    pvtriage("el", "inspect", photographs, "--out", resumed)
    assert outputs(resumed) == outputs(whole)
    assert finished.stat().st_mtime_ns == written

    shutil.copy(photographs / "sound.png", photographs / "dark.png")
    again = "el", "inspect", photographs / "dark.png", "--out", resumed, "--json"
    assert pvtriage(*again).objects["dark"]["verdict"] == "sound"
    assert pvtriage(*again, "--min-brightness", 1).objects["dark"]["verdict"] == "faulty"


def test_what_is_measured_is_not_measured_again(pvtriage, photographs, tmp_path, monkeypatch):
    call = "el", "inspect", photographs / "dark.png", "--out", tmp_path / "job", "--json"
    first = pvtriage(*call).objects
    monkeypatch.setattr("pvtriage.triage.measure.inspect_grid", lambda *_: 1 / 0)
    assert pvtriage(*call).objects == first
    assert pvtriage(*call, "--serial", "A1").objects["dark"]["serial"] == "A1"
    with pytest.raises(ZeroDivisionError):
        pvtriage(*call, "--grid", "2x2")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """Two nodes on loopback, under the variables of `--ray local`."""
    pytest.importorskip("ray")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1] if find_spec("grpc") else ""
    home = tmp_path_factory.mktemp("home")
    variables = os.environ | confining(home) | {"RAY_AUTH_MODE": "disabled"}
    variables |= {"RAY_enable_worker_prestart": "0", "ORT_DISABLE_TELEMETRY": "1"}
    variables["RAY_worker_niceness"] = "0"  # or the other tests starve the workers
    address = home / "address"
    address.touch()
    start = [sys.executable, Path(__file__).with_name("two_nodes.py"), address, str(port)]
    with subprocess.Popen(start, env=variables, cwd=home, stdin=subprocess.PIPE) as nodes:
        wait_for(lambda: address.read_text() or nodes.poll())
        yield SimpleNamespace(
            address=address.read_text(), client_port=port, variables=variables, pid=nodes.pid
        )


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


@pytest.mark.xdist_group("ray")
@pytest.mark.skipif(sys.platform != "linux", reason="finds the worker by its process title")
@pytest.mark.slow
def test_a_cluster_gives_the_same_outputs_though_a_worker_is_killed(
    pvtriage, photographs, cluster, tmp_path
):
    address, variables, head = cluster.address, cluster.variables, cluster.pid
    calls = {
        "inspect": ["el", "inspect", photographs],
        "diagnose": [
            "iv",
            "diagnose",
            EXAMPLES / "iv",
            "--max-pdfs",
            "1",
            "--classifier",
            "network",
        ],
    }
    for name, call in calls.items():
        here, there = tmp_path / f"{name} here", tmp_path / f"{name} there"
        pvtriage(*call, "--out", here)
        with subprocess.Popen(
            [*COMMAND, *call, "--out", there, "--ray", address], env=variables
        ) as run:
            if name == "inspect":
                wait_for((there / "job.files").exists)
                os.kill(wait_for(partial(busy_workers, head))[0].pid, signal.SIGKILL)
        assert run.returncode == 0
        assert outputs(there) == outputs(here)


@pytest.mark.xdist_group("ray")
@pytest.mark.slow
def test_a_client_outside_the_cluster_gets_the_same_outputs(pvtriage, cluster, tmp_path):
    pytest.importorskip("grpc")
    pvtriage("el", "segment", EXAMPLES / "el/cell.png", "--out", tmp_path / "here")
    call = ["el", "segment", "el/cell.png", "--out", tmp_path / "there"]
    call += ["--ray", f"ray://127.0.0.1:{cluster.client_port}"]
    subprocess.run([*COMMAND, *call], env=cluster.variables, cwd=EXAMPLES, check=True)
    assert outputs(tmp_path / "there") == outputs(tmp_path / "here")


@pytest.mark.parametrize(
    ("address", "advice"),
    [
        ("127.0.0.1:6379", "only on one of its nodes.*ray://127.0.0.1:10001"),
        ("ray://127.0.0.1", "client"),
    ],
)
def test_a_failed_connection_says_what_to_do(monkeypatch, address, advice):
    def refuse(*_, **__):
        raise RuntimeError("No node info found")

    monkeypatch.setattr(pytest.importorskip("ray"), "init", refuse)
    with pytest.raises(PvtriageError, match=advice):
        Cluster(address)
