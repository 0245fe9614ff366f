"""Finding a user's files under the paths they name, and giving each a name of its own."""

import os
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

# Hidden files, Office's lock files, and what macOS adds to archives.
_CLUTTER = (".", "~$", "__MACOSX")
_WINDOWS_DEVICE = r"(?i)^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)"


def find_files(paths: Iterable[Path], suffixes: Collection[str]) -> list[Path]:
    """Each path that is no folder, and in folders every file with one of `suffixes`, once."""
    found: dict[Path, Path] = {}
    for path in paths:
        for file in _files_under(path, suffixes) if path.is_dir() else [path]:
            found.setdefault(file.absolute(), file)
    return list(found.values())


def _files_under(folder: Path, suffixes: Collection[str]) -> list[Path]:
    def is_wanted(file: Path) -> bool:
        # A link to a folder that is gone is kept, for its reader to name.
        return file.suffix.lower() in suffixes or not (file.suffix or file.exists())

    return sorted(filter(is_wanted, walk(folder)), key=_natural_order)


def walk(folder: Path) -> Iterator[Path]:
    """Every file but clutter, in linked folders too. No folder is entered twice."""
    entered = {folder.resolve()}
    for parent, folders, files in os.walk(folder, followlinks=True):
        # A folder's own name comes before any link to it.
        named = sorted(
            (Path(parent, name) for name in folders), key=lambda at: (at.is_symlink(), at)
        )
        folders.clear()
        for each in named:
            if not each.name.startswith(_CLUTTER) and each.resolve() not in entered:
                entered.add(each.resolve())
                folders.append(each.name)
        yield from (Path(parent, name) for name in files if not name.startswith(_CLUTTER))


def _natural_order(path: Path) -> list[str]:
    return [re.sub(r"\d+", lambda digits: digits[0].zfill(12), part) for part in path.parts]


class UniqueIds:
    """Hands out `name`, then `name~2`, `name~3` and so on, and no id twice."""

    def __init__(self) -> None:
        self._uses: Counter[str] = Counter()

    def claim(self, text: str) -> str:
        # A file's name that is no valid text could be neither printed nor stored.
        name = stem = text.encode(errors="replace").decode()
        while self._uses[name]:
            self._uses[stem] += 1
            name = f"{stem}~{self._uses[stem]}"
        self._uses[name] = 1
        return name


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
