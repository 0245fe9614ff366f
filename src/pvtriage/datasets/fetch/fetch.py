"""Fetching one published set. Nothing reaches its folder before all of it has been checked."""

import re
import shutil
import stat
from pathlib import Path

from pvtriage.datasets.fetch.catalogue import Published
from pvtriage.datasets.fetch.download import download
from pvtriage.errors import InputError
from pvtriage.files import atomic_file
from pvtriage.progress import track

_UNFINISHED = ".unfinished"


def fetch(published: Published, external: Path, local: Path | None = None) -> list[str]:
    """Bring a set into `external`, from its repository or from under `local`. Return remarks."""
    target = external / published.folder
    if local:
        source = _local_copy(published, local)
        remarks = published.check(source)
        if source.resolve() != target.resolve():
            _install(published, source, target)
        return remarks
    work = external / _UNFINISHED / target.name
    if not work.exists() and (found := _already_here(published, target)) is not None:
        return ["already here.", *found]
    if published.upstream is None:
        raise InputError(
            published.repository,
            "holds these data in a raw form that pvtriage cannot convert. Pass --from DIR.",
        )
    files = work / "files"
    download(published.repository, published.commit, published.upstream, work / "git", files)
    try:
        if published.convert:
            published.convert(files)
        remarks = published.check(files)
    except InputError:
        shutil.rmtree(files, ignore_errors=True)  # or the next try would resume from them
        raise
    _install(published, files, target)
    _remove(work)
    return remarks


def _remove(folder: Path) -> None:
    """Git makes its packs read-only, and Windows deletes no such file."""
    for path in folder.rglob("*"):
        if path.is_file():
            path.chmod(stat.S_IREAD | stat.S_IWRITE)
    shutil.rmtree(folder)


def _already_here(published: Published, target: Path) -> list[str] | None:
    try:
        return published.check(target) if (target / published.added).exists() else None
    except InputError:
        return None


def _local_copy(published: Published, local: Path) -> Path:
    """`local` is laid out like data/external, or like a folder within it."""
    for folder in (local / published.folder, local / Path(published.folder).name, local):
        if any(name.name != "LICENSE" for name in _files_of(published, folder)):
            return folder
    raise InputError(local, f"holds no {published.folder}. Name a copy of data/external.")


def _files_of(published: Published, folder: Path) -> list[Path]:
    paths = (
        path.relative_to(folder) for level in ("*", "*/*", "*/*/*") for path in folder.glob(level)
    )
    return sorted(path for path in paths if re.fullmatch(published.files, path.as_posix()))


def _install(published: Published, source: Path, target: Path) -> None:
    for name in track(_files_of(published, source), "Copying"):
        with atomic_file(target / name) as draft:
            shutil.copyfile(source / name, draft)
