"""Making a DVC project that runs the pipeline with one profile.

A project holds its own copy of the library, so its dvc.lock names the code that really ran.
"""

import shutil
from copy import deepcopy
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from pvtriage.errors import InputError, PvtriageError
from pvtriage.files import atomic_file
from pvtriage.snapshot import git

_PACKAGE = Path(__file__).parent
# A wheel carries the pipeline's files; in a checkout they lie at its root.
TEMPLATE = _PACKAGE / "template" if (_PACKAGE / "template").is_dir() else _PACKAGE.parents[1]
_FILES = (".dvc/.gitignore", ".dvc/config", ".dvcignore", ".gitignore")
_INPUT_FOLDERS = ("raw/iv", "raw/el", "external/iv", "external/escdd")
_AUTHOR = ("-c", "user.name=pvtriage init", "-c", "user.email=")
_NOT_COPIED = shutil.ignore_patterns("__pycache__", "template")


def create_project(folder: Path, profile: str | None = None) -> None:
    """Make a project in a new or empty folder, as a git repository with one commit."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(folder, "not an empty folder. Name a new one, or pass --update.")
    if not shutil.which("git"):
        raise PvtriageError("DVC needs git, which is not installed.")
    _copy_pipeline(folder, profile)
    for name in _INPUT_FOLDERS:
        (folder / "data" / name).mkdir(parents=True)
        if name.startswith("raw"):
            shutil.copy(TEMPLATE / "data" / name / "README.md", folder / "data" / name)
        else:
            (folder / "data" / name / ".gitkeep").touch()
    for name in _FILES:
        (folder / name).parent.mkdir(exist_ok=True)
        shutil.copy(TEMPLATE / name, folder / name)
    # Experiments, `dvc metrics diff` and DVCLive all need a commit to start from.
    git(folder, "init")
    git(folder, "add", "--all")
    git(folder, *_AUTHOR, "commit", "--no-gpg-sign", "--message", "Start a pvtriage project")


def update_project(folder: Path, profile: str | None = None) -> None:
    """Write the code and parameters of a project anew, keeping its data and results."""
    if not (folder / "dvc.yaml").is_file() or folder.samefile(TEMPLATE):
        raise InputError(folder, "not a project made by `pvtriage init`.")
    _copy_pipeline(folder, profile)


def _copy_pipeline(folder: Path, profile: str | None) -> None:
    params = profile_params(profile)
    with atomic_file(folder / "params.yaml") as draft:
        YAML().dump(params, draft)
    shutil.copy(TEMPLATE / "dvc.yaml", folder)
    for source, target in ((TEMPLATE / "stages", "stages"), (_PACKAGE, "src/pvtriage")):
        shutil.copytree(source, folder / target, ignore=_NOT_COPIED, dirs_exist_ok=True)


def profile_params(profile: str | None) -> Any:
    """params.yaml with a profile laid over it, comments kept."""
    if profile is None:
        return YAML().load(TEMPLATE / "params.yaml")
    overlays = {path.stem: path for path in sorted((TEMPLATE / "profiles").glob("*.yaml"))}
    if profile not in overlays:
        raise PvtriageError(f"There is no profile {profile!r}. Choose from {', '.join(overlays)}.")
    overlay = YAML(typ="safe").load(overlays[profile])
    params = profile_params(overlay.pop("extends", None))
    _lay_over(params, overlay)
    return params


def _lay_over(params: dict[str, Any], overlay: dict[str, Any]) -> None:
    """Mappings merge key by key, except that `key!` replaces the whole of `key`."""
    for key, value in overlay.items():
        name = key.removesuffix("!")
        if isinstance(value, dict):
            if name != key or not isinstance(params.get(name), dict):
                params[name] = {}
            _lay_over(params[name], value)
        else:
            # A copy, or two keys that share a YAML anchor could not be set apart later.
            params[name] = deepcopy(value)
