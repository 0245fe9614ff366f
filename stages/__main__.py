"""Check params.yaml, then run a stage: `python -m stages el.train light_unet`.

The launcher can stop a stage but has no part in what it computes, so no stage depends on it.
"""

import gc
import importlib
import sys
from pathlib import Path
from types import ModuleType

# Ahead of any installed copy: an experiment in a temporary folder must run the code it hashed.
sys.path.insert(0, str(Path(__file__).parents[1] / "src"))

from pvtriage.errors import PvtriageError
from stages.check import check_project
from stages.inputs import list_linked_files, supply_ignored_inputs


def launch(stage: str | None = None, *arguments: str) -> None:
    try:
        check_project()
        list_linked_files()
        if stage:
            supply_ignored_inputs(stage)
            _load(stage).main(*arguments)
    except (PvtriageError, OSError) as error:
        sys.exit(f"error: {error}")


def _load(stage: str) -> ModuleType:
    """Imports leave little garbage, and searching them for it takes seconds with torch."""
    gc.disable()
    try:
        return importlib.import_module(f"stages.{stage}")
    finally:
        gc.freeze()
        gc.enable()


if __name__ == "__main__":
    launch(*sys.argv[1:])
