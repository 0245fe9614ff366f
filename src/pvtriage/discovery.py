"""Finding a user's files under the paths they name, and giving each a name of its own."""

import re
from collections.abc import Collection, Iterable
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
    files = (
        file
        for file in folder.rglob("*")
        if file.suffix.lower() in suffixes
        and not file.is_dir()
        and not any(part.startswith(_CLUTTER) for part in file.relative_to(folder).parts)
    )
    return sorted(files, key=_natural_order)


def _natural_order(path: Path) -> list[str]:
    return [re.sub(r"\d+", lambda digits: digits[0].zfill(12), part) for part in path.parts]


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
