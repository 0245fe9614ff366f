"""A project's small files, as they are in the workspace or were at a git revision."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import yaml

from pvtriage.errors import InputError
from pvtriage.git import git

_RESULTS = ("params.yaml", "dvc.lock", "metrics", "plots")


@dataclass(frozen=True)
class Snapshot:
    name: str
    files: dict[str, bytes]  # by their paths in the project

    @classmethod
    def of_workspace(cls, project: Path) -> Self:
        paths = [
            path for name in _RESULTS for path in (project / name, *(project / name).rglob("*"))
        ]
        files = {p.relative_to(project).as_posix(): p.read_bytes() for p in paths if p.is_file()}
        return cls("the workspace", files)

    @classmethod
    def of_revision(cls, project: Path, revision: str) -> Self:
        tree = git(project, "rev-parse", "--verify", "--end-of-options", revision).decode().strip()
        names = git(project, "ls-tree", "-rz", "--name-only", tree, *_RESULTS).decode()
        files = {name: git(project, "show", f"{tree}:./{name}") for name in names.split("\0")[:-1]}
        return cls(revision, files)

    def load(self, name: str) -> dict[str, Any]:
        """A YAML or JSON file."""
        if name not in self.files:
            raise InputError(name, f"not in {self.name}. Run `dvc repro`, and commit its results.")
        try:
            parse = json.loads if name.endswith(".json") else yaml.safe_load
            return parse(self.files[name])
        except (ValueError, yaml.YAMLError) as error:
            raise InputError(name, f"cannot be read in {self.name}: {error}") from None
