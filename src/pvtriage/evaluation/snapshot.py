"""A project's small files, as they are in the workspace or were at a git revision."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
import yaml

from pvtriage.errors import InputError
from pvtriage.git import git
from pvtriage.scoring.bootstrap import FORMAT_VERSION

SUMMARY, SPREAD = "metrics/summary.json", "metrics/spread.json"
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

    def draws(self) -> dict[str, tuple[str, np.ndarray]]:
        """For each score that has bootstrap draws: the file that holds them, and the draws."""
        return {
            score: (name, np.array(values, float))
            for name in self.files
            if name.startswith("metrics/draws/") and name.endswith(".json")
            for score, values in self._versioned(name).items()
        }

    def spread(self) -> dict[str, list[float | None]]:
        """Each score's values over several seeds, if those were measured."""
        return self._versioned(SPREAD)["scores"] if SPREAD in self.files else {}

    def _versioned(self, name: str) -> dict[str, Any]:
        stored = self.load(name)
        if stored.pop("format_version") > FORMAT_VERSION:
            raise InputError(name, "written by a newer pvtriage. Upgrade to read it.")
        return stored
