"""Input that DVC cannot see by itself.

It runs a queued or temporary experiment in a fresh checkout, without the user's raw data and the
published sets. A stage that reads them then looks changed and starts, and the launcher links the
files in. Each such stage has an uncached output, or DVC could restore a run without that data from
its run cache instead.

Nor does it look into a linked folder. The launcher lists those files in one that DVC does see.
"""

import os
import shutil
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from pvtriage.discovery import walk
from pvtriage.errors import InputError
from pvtriage.files import write_bytes

_LISTING = ".linked-files"
_FOLDERS = {
    "iv.ingest": ("data/raw/iv",),
    "iv.benchmark": ("data/external/iv",),
    "el.ingest": ("data/raw/el", "data/external"),
}


def list_linked_files() -> None:
    for folder in (_workspace() / name for name in chain(*_FOLDERS.values())):
        listing = folder / _LISTING
        lines = sorted(
            f"{file.relative_to(folder).as_posix()!a} {_stamp(file)}\n"
            for entry in _entries(folder)
            if entry.is_symlink() and not entry.is_file()
            for file in (walk(entry) if entry.is_dir() else [entry])
        )
        if not (content := "".join(lines).encode()):
            if listing.exists():
                listing.unlink()
        elif not listing.exists() or listing.read_bytes() != content:
            write_bytes(content, listing)


def supply_ignored_inputs(stage: str) -> None:
    workspace = _workspace()
    if stage == "code" or workspace == Path.cwd():
        return
    for file in _missing(stage, workspace):
        _link(workspace / file, file)
    ingest = "iv.ingest" if stage.startswith("iv.") else "el.ingest"
    for file in _missing(ingest, workspace):
        # The ingest stage was skipped, since dvc.lock is from before this file.
        name = ingest.replace(".", "_")
        raise InputError(file, f"new to DVC. Run `dvc repro {name}`, then queue the experiment.")


def _workspace() -> Path:
    """The user's own checkout, also when this is an experiment's."""
    root = Path(os.environ.get("DVC_ROOT", ".")).resolve()
    return root if Path.cwd().is_relative_to(root / ".dvc") else Path.cwd()


def _entries(folder: Path) -> Iterator[Path]:
    """The files and the linked folders, which are not entered."""
    for parent, folders, files in os.walk(folder):
        yield from filter(Path.is_symlink, (Path(parent, name) for name in folders))
        yield from (Path(parent, name) for name in files)


def _stamp(file: Path) -> str:
    if not file.exists():
        raise InputError(
            file, f"links to {file.readlink()}, which is not there. Mount or unlink it."
        )
    status = file.stat()
    return f"{status.st_size} {status.st_mtime_ns}"


def _missing(stage: str, workspace: Path) -> Iterator[Path]:
    for folder in _FOLDERS.get(stage, ()):
        entries = (entry.relative_to(workspace) for entry in _entries(workspace / folder))
        yield from (entry for entry in entries if not entry.exists() and not _is_clutter(entry))


def _is_clutter(file: Path) -> bool:
    """As in .dvcignore: no stage looks changed for these."""
    return file.name in (".DS_Store", "Thumbs.db") or ".unfinished" in file.parts


def _link(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    if source.is_dir():
        target.symlink_to(source.resolve(), target_is_directory=True)
        return
    try:
        target.hardlink_to(source.resolve())
    except OSError:  # another file system
        shutil.copy(source, target)
