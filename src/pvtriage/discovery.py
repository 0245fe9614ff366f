"""Finding a user's files under the paths they name, and giving each a name of its own."""

# Path's own tests raise an error inside a folder that we may not enter; those of os.path do not.
# ruff: noqa: PTH110, PTH112, PTH114

import os
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from datetime import datetime
from pathlib import Path

JOB_FILES = "job.files"  # the folder in which a job keeps its pictures
# Hidden files, Office's lock files, what macOS adds to archives, and what systems add to disks.
_CLUTTER = (
    ".",
    "~$",
    "__MACOSX",
    "$RECYCLE.BIN",
    "System Volume Information",
    "lost+found",
    JOB_FILES,
)
_STAMP = r"(?<!\d)(20\d\d)-?(\d\d)-?(\d\d)[-_T ](\d\d)[-_.]?(\d\d)[-_.]?(\d\d)(?!\d)"
_WINDOWS_DEVICE = r"(?i)^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)"


def find_files(paths: Iterable[Path], suffixes: Collection[str]) -> list[Path]:
    """Each path that is no folder, and in folders every file with one of `suffixes`, once.

    A folder that cannot be listed is among them, so that its reader fails on it and names it.
    """
    found: dict[Path, Path] = {}
    for path in paths:
        for file in _files_under(path, suffixes) if os.path.isdir(path) else [path]:
            found.setdefault(file.absolute(), file)
    return list(found.values())


def _files_under(folder: Path, suffixes: Collection[str]) -> list[Path]:
    def is_wanted(file: Path) -> bool:
        # A link to a folder that is gone is kept, for its reader to name.
        is_gone = not (file.suffix or os.path.exists(file))
        return file.suffix.lower() in suffixes or is_gone or os.path.isdir(file)

    return sorted(filter(is_wanted, walk(folder)), key=_natural_order)


def walk(folder: Path) -> Iterator[Path]:
    """Every file but clutter, in linked folders too. No folder is entered twice.

    A folder that cannot be listed is yielded in place of its files.
    """
    failures: list[OSError] = []
    entered = {folder.resolve()}
    for parent, folders, files in os.walk(folder, onerror=failures.append, followlinks=True):
        # A folder's own name comes before any link to it.
        named = sorted(
            (Path(parent, name) for name in folders), key=lambda at: (os.path.islink(at), at)
        )
        folders.clear()
        for each in named:
            if not each.name.startswith(_CLUTTER) and each.resolve() not in entered:
                entered.add(each.resolve())
                folders.append(each.name)
        yield from (Path(parent, name) for name in files if not name.startswith(_CLUTTER))
    yield from (Path(failure.filename) for failure in failures)


def _natural_order(path: Path) -> list[str]:
    return [re.sub(r"\d+", lambda digits: digits[0].zfill(12), part) for part in path.parts]


def time_in_name(file: Path) -> datetime | None:
    """Cameras and tracers name their files by the clock, as in 20260314_112005."""
    stamp = re.search(_STAMP, file.stem)
    try:
        return stamp and datetime(*map(int, stamp.groups()))  # type: ignore[arg-type]
    except ValueError:
        return None


class UniqueIds:
    """Hands out `name`, then `name~2`, `name~3` and so on, and no id twice."""

    def __init__(self) -> None:
        self._uses: Counter[str] = Counter()

    def reserve(self, name: str) -> None:
        self._uses[name] = self._uses[name] or 1

    def claim(self, text: str) -> str:
        # A file's name that is no valid text could be neither printed nor stored.
        name = stem = text.encode(errors="replace").decode()
        while self._uses[name]:
            self._uses[stem] += 1
            name = f"{stem}~{self._uses[stem]}"
        self._uses[name] = 1
        return name


def without_number(unique_id: str) -> str:
    return re.sub(r"~\d+$", "", unique_id)


class UniqueNames:
    """Turns any text into a file name that stays in its folder and was not handed out before."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def claim(self, text: str) -> str:
        stem = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", text).lstrip(".")
        stem = re.sub(_WINDOWS_DEVICE, r"_\g<0>", stem)
        stem = stem.encode(errors="replace")[:200].decode(errors="ignore") or "_"
        name, copy = stem, 1
        # Windows and macOS take names that differ in case for one file.
        while name.casefold() in self._taken:
            copy += 1
            name = f"{stem}-{copy}"
        self._taken.add(name.casefold())
        return name
