"""A job opens, with all its corrections, whenever a command was killed or the disk was full."""

import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

pytestmark = [pytest.mark.skipif(sys.platform != "linux", reason="forks"), pytest.mark.slow]
EXAMPLES = Path(__file__).parents[2] / "examples"
# Each trial is a fork, which fails at its Nth statement or file, on a copy of the job.
TRIALS = """
import errno, os, shutil, signal, sys
from itertools import count
from pathlib import Path
import pvtriage.report.iv.folder, pvtriage.report.job.folder, pvtriage.triage.report
from pvtriage.cli.main import main
from pvtriage.output.database import Database

job, how, step, *call = sys.argv[1:]

def failing(function, steps):
    def wrapped(*arguments):
        if next(steps) >= fatal:
            if how == "kill":
                os.kill(os.getpid(), signal.SIGKILL)
            raise OSError(errno.ENOSPC, "No space left on device")
        return function(*arguments)
    return wrapped

for fatal in count(0, int(step)):
    copy = shutil.copytree(job, f"{job}-{fatal}")
    if not (child := os.fork()):
        steps = count()
        Database.run, Path.replace = failing(Database.run, steps), failing(Path.replace, steps)
        main([copy if each == "JOB" else each for each in call])
    if os.waitpid(child, 0)[1] == 0:
        break
"""


@pytest.mark.parametrize(
    ("how", "step", "call"),
    [
        ("kill", 9, "correct JOB a --cell 1,2 --finding dim --by B --reason R"),
        ("full", 23, "correct JOB a --cell 1,2 --finding dim --by B --reason R"),
        ("kill", 29, f"iv diagnose {EXAMPLES / 'iv/roof-2.csv'} --out JOB"),
    ],
)
def test_a_job_outlasts_a_failure_at_any_moment(job, tmp_path, how, step, call):
    job.add("a", shape=(2, 2))
    job.correct("a", "--cell", "1,1", "--finding", "cracked")
    trials = subprocess.run(
        [sys.executable, "-c", TRIALS, job.folder, how, str(step), *call.split()],
        capture_output=True,
        check=True,
    )
    assert b"Traceback" not in trials.stderr
    copies, outcomes = sorted(tmp_path.glob("job-*"), key=lambda each: int(each.name[4:])), []
    for job.folder in copies:
        result = job.report()
        assert (result.exit_code, result.objects["a"]["cracked_cells"]) == (0, 1)
        assert (
            not list(job.folder.rglob(".partial*"))
            + list(job.folder.rglob("*report-2.*"))
            + list(job.folder.glob("*-2.*"))
        )
        outcomes.append(len(job.read()["corrections"]) + len(job.read()["modules"]))
    assert outcomes == sorted(outcomes)
    assert (outcomes[0], outcomes[-2]) == (2, 3)


def test_a_transaction_that_a_kill_cut_short_is_rolled_back(job):
    job.add("a")
    job.correct("a", "--verdict", "faulty")
    if not (child := os.fork()):
        with closing(sqlite3.connect(job.folder / "job.sqlite")) as database:
            database.execute("PRAGMA cache_size = 1")  # so that it writes before the commit
            database.execute("DELETE FROM corrections")
            database.execute("UPDATE entries SET entry = zeroblob(1e6)")
            os.kill(os.getpid(), signal.SIGKILL)
    os.waitpid(child, 0)
    assert job.report().objects["a"]["verdict"] == "faulty"
