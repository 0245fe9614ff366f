"""The finished parts: one small file of scores for each trial and seed."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pvtriage.files import write_json


@dataclass(frozen=True)
class Parts:
    folder: Path

    def read(self, trial: str, seed: int) -> dict[str, Any] | None:
        path = self._path(trial, seed)
        return json.loads(path.read_bytes()) if path.exists() else None

    def has(self, trial: str, seed: int, recipe: object) -> bool:
        """A part counts whatever the code and the machine, but not after its recipe changed."""
        return (self.read(trial, seed) or {}).get("recipe") == _digest(recipe)

    def write(self, trial: str, seed: int, recipe: object, **content: object) -> None:
        write_json({"recipe": _digest(recipe), **content}, self._path(trial, seed), digits=4)

    def _path(self, trial: str, seed: int) -> Path:
        return self.folder / f"{trial}-seed-{seed}.json"


def _digest(recipe: object) -> str:
    return hashlib.sha256(json.dumps(recipe, sort_keys=True).encode()).hexdigest()[:12]
