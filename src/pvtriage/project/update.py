"""Bringing a project up to this release without losing anything of its owner's."""

import shutil
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from pvtriage.errors import InputError
from pvtriage.files import write_bytes
from pvtriage.project.profiles import dumped, profile_params
from pvtriage.project.record import Record, digest
from pvtriage.project.template import IGNORE_LISTS, PARAMS, PIPELINE, TEMPLATE, template_files
from pvtriage.project.update_params import updated_params
from pvtriage.project.update_stages import updated_pipeline

_OLD_PLACEHOLDER = "data/external/escdd/.gitkeep"


def update_project(folder: Path, profile: str | None = None, reset: bool = False) -> list[str]:
    """Return what was done, a line each. With `reset`, params.yaml becomes the profile's again."""
    if not (folder / PIPELINE).is_file() or not (folder / "src/pvtriage").is_dir():
        raise InputError(folder, "not a project made by `pvtriage init`.")
    if folder.samefile(TEMPLATE):
        raise InputError(folder, "pvtriage's own checkout. Update it with git.")
    # All that can be refused is read before anything is written.
    before = Record.read(folder)
    params, profile, params_notes = updated_params(folder / PARAMS, before.profile, profile)
    files = template_files(profile)
    pipeline, pipeline_notes = updated_pipeline(folder, before, files)
    if reset:
        params = dumped(profile_params(profile))
        params_notes = [f"{PARAMS}: written anew from the profile {profile}."]

    notes = list(_update_files(folder, before, files))
    if _differs(folder / PARAMS, params):
        notes += [*params_notes, *(_set_aside(folder, PARAMS) if reset else [])]
        write_bytes(params, folder / PARAMS)
    if _differs(folder / PIPELINE, pipeline):
        notes += pipeline_notes
        if _is_edited(folder, PIPELINE, before):
            notes += _set_aside(folder, PIPELINE)
        write_bytes(pipeline, folder / PIPELINE)
    notes += _complete_ignore_lists(folder)
    if _holds(folder, _OLD_PLACEHOLDER):
        _remove(folder / _OLD_PLACEHOLDER)
        notes.append(f"{_OLD_PLACEHOLDER}: removed, so that `dvc add` takes its folder.")
    Record.of_template(profile).write(folder)
    return notes


def _update_files(folder: Path, before: Record, files: dict[str, bytes]) -> Iterator[str]:
    """The user's edit stays in place while our own file is the same as before."""
    gone = [name for name in before.files.keys() - {*files, PIPELINE} if _holds(folder, name)]
    changed = [
        name
        for name, content in files.items()
        if _differs(folder / name, content)
        and not (_is_edited(folder, name, before) and before.files.get(name) == digest(content))
    ]
    for name in sorted(gone + changed):
        if _is_edited(folder, name, before):
            yield from _set_aside(folder, name)
    for name in gone:
        _remove(folder / name)
    for name in changed:
        write_bytes(files[name], folder / name)
    if gone or changed:
        yield f"Of pvtriage's own files, wrote {len(changed)} and removed {len(gone)}."


def _holds(folder: Path, name: str) -> bool:
    return (folder / name).is_file() and folder.resolve() in (folder / name).resolve().parents


def _differs(path: Path, content: bytes) -> bool:
    return not path.is_file() or digest(path.read_bytes()) != digest(content)


def _is_edited(folder: Path, name: str, before: Record) -> bool:
    path = folder / name
    return path.is_file() and digest(path.read_bytes()) != before.files.get(name)


def _set_aside(folder: Path, name: str) -> list[str]:
    names = (f"{name}.yours{number if number > 1 else ''}" for number in count(1))
    free = next(each for each in names if not (folder / each).exists())
    write_bytes((folder / name).read_bytes(), folder / free)
    return [f"{name}: your version is kept as {free}."]


def _remove(file: Path) -> None:
    file.unlink()
    for parent in file.parents:
        if any(each.name != "__pycache__" for each in parent.iterdir()):
            return
        shutil.rmtree(parent)


def _complete_ignore_lists(folder: Path) -> Iterator[str]:
    for name in IGNORE_LISTS:
        path = folder / name
        lines = path.read_bytes().splitlines() if path.exists() else []
        ours = (TEMPLATE / name).read_bytes().splitlines()
        if new := [line for line in ours if line.strip()[:1] not in b"#" and line not in lines]:
            write_bytes(b"\n".join([*lines, *new, b""]), path)
            yield f"{name}: added {b', '.join(new).decode()}."
