"""Making a DVC project that runs the pipeline with one profile.

A project holds its own copy of the library, so its dvc.lock names the code that really ran.
"""

import shutil
from pathlib import Path

from pvtriage.errors import InputError, PvtriageError
from pvtriage.files import write_bytes
from pvtriage.git import git
from pvtriage.project.profiles import DEFAULT, dumped, profile_params
from pvtriage.project.record import Record
from pvtriage.project.template import IGNORE_LISTS, PARAMS, PIPELINE, TEMPLATE, template_files

_PLACEHOLDER = "data/external/iv/.gitkeep"  # stages depend on both folders
_AUTHOR = ("-c", "user.name=pvtriage init", "-c", "user.email=")


def create_project(folder: Path, profile: str = DEFAULT) -> None:
    """Make a project in a new or empty folder, as a git repository with one commit."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(folder, "not an empty folder. Name a new one, or pass --update.")
    if not shutil.which("git"):
        raise PvtriageError("DVC needs git, which is not installed.")
    files = {
        PARAMS: dumped(profile_params(profile)),
        **{
            name: (TEMPLATE / name).read_bytes()
            for name in (PIPELINE, ".dvc/config", *IGNORE_LISTS)
        },
        _PLACEHOLDER: b"",
        **template_files(profile),
    }
    for name, content in files.items():
        write_bytes(content, folder / name)
    Record.of_template(profile).write(folder)
    # Experiments, `dvc metrics diff` and DVCLive all need a commit to start from.
    git(folder, "init")
    git(folder, "add", "--all")
    git(folder, *_AUTHOR, "commit", "--no-gpg-sign", "--message", "Start a pvtriage project")
