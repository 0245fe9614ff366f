"""What each stage of a run was asked to do, going by its lock file."""

import hashlib
import json
from collections.abc import Collection, Mapping
from functools import cache
from typing import Any

Stages = Mapping[str, Any]
_CODE = "data/code"  # the fingerprints are outputs, but they stand for source


def recipes(stages: Stages, ignored: Collection[str] = ()) -> dict[str, str]:
    """A digest for each stage: of its code, parameters and data, and those of all that it builds
    on.

    The hashes of what other stages made do not count, since another machine rounds otherwise.
    Nor do the `ignored` parameters.
    """

    @cache
    def of_stage(name: str) -> str:
        stage = stages[name]
        params = {
            file: {key: value for key, value in values.items() if key not in ignored}
            for file, values in stage.get("params", {}).items()
        }
        inputs = {dep["path"]: of_input(dep) for dep in stage.get("deps", ())}
        text = json.dumps([stage.get("cmd"), params, inputs], sort_keys=True, default=str)
        return hashlib.sha256(text.encode()).hexdigest()[:12]

    def of_input(dep: Mapping[str, Any]) -> object:
        makers = [] if _within(dep["path"], _CODE) else makers_of(dep["path"], stages)
        return sorted(map(of_stage, makers)) or dep.get("md5")

    return {name: of_stage(name) for name in stages}


def makers_of(path: str, stages: Stages) -> list[str]:
    """The stages that write this file, the folder around it, or files in it."""
    return [
        name
        for name, stage in stages.items()
        if any(
            _within(path, out["path"]) or _within(out["path"], path)
            for out in stage.get("outs", ())
        )
    ]


def _within(path: str, folder: str) -> bool:
    return f"{path}/".startswith(f"{folder}/")
