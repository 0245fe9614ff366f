"""Keep each stage's list of source files in dvc.yaml equal to what the stage imports.

    python tools/stage_sources.py

A test fails when the two differ.
"""

import ast
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from pvtriage.settings.pipeline import network_names

ROOT = Path(__file__).parents[1]
NETWORK = "src/pvtriage/models/networks/{}.py"


def stage_bodies(pipeline: Any) -> Iterator[tuple[str, Any]]:
    return ((name, stage.get("do", stage)) for name, stage in pipeline["stages"].items())


def declared_sources(stage: Any) -> list[str]:
    return [dep for dep in stage["deps"] if dep.endswith(".py") and "${" not in dep]


def imported_sources(stage: Any) -> list[str]:
    """The stage's script and all that it imports. The packages' `__init__.py` do no work."""
    script = f"stages/{stage['cmd'].split()[3].replace('.', '/')}.py"
    found = _closure([script])
    if any(dep.startswith(NETWORK.format("${")[:-3]) for dep in stage["deps"]):
        # The stage names its own network's file; the parts that networks share come with it.
        networks = {NETWORK.format(name) for name in network_names()}
        found |= _closure(networks) - networks
    return [script, *sorted(found - {script})]


def _closure(files: Iterable[str]) -> set[str]:
    found, waiting = set(), list(files)
    while waiting:
        file = waiting.pop()
        if file not in found:
            found.add(file)
            waiting += _imports(file)
    return found


@cache
def _imports(file: str) -> list[str]:
    modules = []
    for node in ast.walk(ast.parse((ROOT / file).read_bytes())):
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            modules += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    paths = [f"{top}{module.replace('.', '/')}.py" for module in modules for top in ("", "src/")]
    return [path for path in paths if (ROOT / path).is_file()]


def main() -> None:
    yaml = YAML()
    yaml.indent(sequence=4, offset=2)
    yaml.width = 200
    pipeline = yaml.load(ROOT / "dvc.yaml")
    for _, stage in stage_bodies(pipeline):
        stale = declared_sources(stage)
        stage["deps"] = [dep for dep in stage["deps"] if dep not in stale] + imported_sources(stage)
    yaml.dump(pipeline, ROOT / "dvc.yaml")


if __name__ == "__main__":
    main()
