"""The hook that keeps forks off the GPU runner, under an imitation of the runner's worker."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

HOOK = Path(__file__).parents[2] / ".ci/refuse-forks.sh"


def pull_request(source):
    return json.dumps({"pull_request": {"head": {"repo": source and {"full_name": source}}}})


@pytest.mark.skipif(sys.platform != "linux", reason="the hook is for Linux")
@pytest.mark.parametrize(
    ("event", "allowed"),
    [
        (pull_request("lab/pvtriage"), True),
        (pull_request("fork/pvtriage"), False),
        (pull_request(None), False),
        ('{"workflow_run": {}}', False),
        ("cut sho", False),
    ],
)
def test_not_even_a_step_that_always_runs_follows_a_refusal(tmp_path, event, allowed):
    (tmp_path / "event.json").write_text(event)
    worker = shutil.copy(shutil.which("bash"), tmp_path / "Runner.Worker")
    job = {"GITHUB_EVENT_PATH": "event.json", "GITHUB_REPOSITORY": "lab/pvtriage"}
    steps = 'bash -e "$0"; echo $? > always'
    subprocess.run([worker, "-c", steps, HOOK], cwd=tmp_path, env=os.environ | job)
    assert [file.read_text() for file in tmp_path.glob("always")] == (["0\n"] if allowed else [])
