"""The real DVC on the smoke profile, in a project of its own."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
import yaml

from pvtriage.project.create import create_project

ENVIRONMENT = os.environ | {
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    **dict.fromkeys(("GIT_AUTHOR_NAME", "GIT_COMMITTER_NAME"), "test"),
    **dict.fromkeys(("GIT_AUTHOR_EMAIL", "GIT_COMMITTER_EMAIL"), "test@example.invalid"),
}


@dataclass
class Project:
    folder: Path

    def run(self, command, succeeds=True, env=None, **options):
        done = subprocess.run(
            shlex.split(command),
            cwd=self.folder,
            env=ENVIRONMENT | (env or {}),
            capture_output=True,
            text=True,
            **options,
        )
        assert (done.returncode == 0) == succeeds, done.stdout + done.stderr
        done.stages = re.findall(r"Running stage '(.+?)'", done.stdout)
        return done

    def commit(self):
        self.run("git add --all")
        self.run("git commit --quiet --no-gpg-sign --message change")

    def clone(self, folder):
        self.run(f"git clone --quiet . '{folder}'")
        return Project(folder)

    def locked(self):
        return yaml.safe_load((self.folder / "dvc.lock").read_bytes())["stages"]


@pytest.fixture(scope="session")
def reproduced(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("smoke"))
    create_project(project.folder, "smoke")
    assert set(project.run("dvc repro").stages) == set(project.locked())
    project.commit()
    return project


@pytest.fixture
def unreproduced(tmp_path):
    create_project(tmp_path / "new", "smoke")
    return Project(tmp_path / "new")


@pytest.fixture
def project(reproduced, tmp_path):
    return Project(shutil.copytree(reproduced.folder, tmp_path / "project"))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One worker runs all that needs the pipeline, so that it is reproduced once."""
    for item in items:
        if "reproduced" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("pipeline"))
