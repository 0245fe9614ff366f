"""A project's small files, as they are in the workspace or were at a git revision."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
import yaml

from pvtriage.errors import InputError
from pvtriage.evaluation.gate import Score, Seeds
from pvtriage.evaluation.lineage import makers_of, recipes
from pvtriage.git import git
from pvtriage.scoring.bootstrap import FORMAT_VERSION
from pvtriage.settings.base import leaves

SUMMARY, SPREAD = "metrics/summary.json", "metrics/spread.json"
ADAPTED = "metrics/adapted.json"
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

    def scores(self) -> dict[str, Score]:
        """Those that a review judges: they are in the summary, and have bootstrap draws."""
        summary, stages = leaves(self.load(SUMMARY)), self.load("dvc.lock")["stages"]
        digests = recipes(stages), recipes(stages, ignored=["seed"])
        found = {}
        for file in self.files:
            if file.startswith("metrics/draws/") and file.endswith(".json"):
                makers = makers_of(file, stages)
                recipe, but_seed = (" ".join(each[name] for name in makers) for each in digests)
                # A model that was taken out of the pipeline leaves its file behind.
                drawn = self._versioned(file) if makers else {}
                for name in drawn.keys() & summary.keys():
                    value = math.nan if summary[name] is None else summary[name]
                    origin = summary.get(f"{name.partition('.classes.')[0]}.masks.label_origin")
                    draws = np.array(drawn[name], float)
                    found[name] = Score(value, recipe, but_seed, origin, draws)
        return {name: found[name] for name in summary if name in found}

    def spread(self) -> dict[str, Seeds]:
        """Each score's values over several seeds, if those were measured."""
        stored = self._versioned(SPREAD) if SPREAD in self.files else {"scores": {}}
        return {
            name: Seeds(
                [value for value in values if value is not None],
                stored.get("recipes", {}).get(name),
                stored.get("origins", {}).get(name),
            )
            for name, values in stored["scores"].items()
        }

    def _versioned(self, name: str) -> dict[str, Any]:
        stored = self.load(name)
        if stored.pop("format_version") > FORMAT_VERSION:
            raise InputError(name, "written by a newer pvtriage. Upgrade to read it.")
        return stored
