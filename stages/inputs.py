"""Giving a queued or temporary experiment the input that git ignores.

DVC runs those in a fresh checkout, without the user's raw data and the published sets. A stage
that reads them then looks changed and starts, and the launcher links the files in. Each such stage
has an uncached output, or DVC could restore a run without that data from its run cache instead.
"""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from pvtriage.errors import InputError

_FOLDERS = {
    "iv.ingest": ("data/raw/iv",),
    "iv.benchmark": ("data/external/iv",),
    "el.ingest": ("data/raw/el", "data/external/escdd"),
}


def supply_ignored_inputs(stage: str) -> None:
    workspace = Path(os.environ.get("DVC_ROOT", ".")).resolve()
    if stage == "code" or not Path.cwd().is_relative_to(workspace / ".dvc"):
        return
    for file in _missing(stage, workspace):
        _link(workspace / file, file)
    ingest = "iv.ingest" if stage.startswith("iv.") else "el.ingest"
    for file in _missing(ingest, workspace):
        # The ingest stage was skipped, since dvc.lock is from before this file.
        name = ingest.replace(".", "_")
        raise InputError(file, f"new to DVC. Run `dvc repro {name}`, then queue the experiment.")


def _missing(stage: str, workspace: Path) -> Iterator[Path]:
    for folder in _FOLDERS.get(stage, ()):
        for parent, _, names in os.walk(workspace / folder):
            files = (Path(parent, name).relative_to(workspace) for name in names)
            yield from (file for file in files if not file.exists() and not _is_clutter(file))


def _is_clutter(file: Path) -> bool:
    """As in .dvcignore: no stage looks changed for these."""
    return file.name in (".DS_Store", "Thumbs.db")


def _link(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        target.hardlink_to(source.resolve())
    except OSError:  # another file system
        shutil.copy(source, target)
