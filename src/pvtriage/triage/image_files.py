"""The images under the paths that a user names."""

from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from pvtriage.discovery import find_files
from pvtriage.el.images import IMAGE_SUFFIXES
from pvtriage.el.photograph import RAW_SUFFIXES
from pvtriage.errors import InputError

OWN_ENDINGS = (".mask.png", ".overlay.jpg", ".flat.jpg", ".defects.png", ".changes.jpg")
# Looked for only so that the attempt to read them names them.
_FOREIGN_SUFFIXES = {
    ".avif",
    ".fits",
    ".gif",
    ".heic",
    ".heif",
    ".jp2",
    ".jxl",
    ".pgm",
    ".raw",
    ".webp",
}
_SUFFIXES = IMAGE_SUFFIXES | RAW_SUFFIXES | _FOREIGN_SUFFIXES


def find_images(paths: Sequence[Path]) -> tuple[list[Path], list[InputError]]:
    """The files, without an earlier run's pictures, and an error for each folder that has none."""
    files, errors = [], []
    for path in paths:
        found = find_files([path], _SUFFIXES)
        found = [file for file in found if file == path or not file.name.endswith(OWN_ENDINGS)]
        if not found:
            errors.append(InputError(path, "no PNG, TIFF or JPEG image in this folder."))
        files += found
    return find_files(files, _SUFFIXES), errors


def without_raw_twins(files: Sequence[Path]) -> tuple[list[Path], list[str]]:
    """A camera that saves both has taken one photograph. Also a note for each file left out."""
    developed = {
        file.with_suffix(""): file for file in files if file.suffix.lower() in IMAGE_SUFFIXES
    }
    twins = {
        file: developed[file.with_suffix("")]
        for file in files
        if file.suffix.lower() in RAW_SUFFIXES and file.with_suffix("") in developed
    }
    notes = [f"{raw}: passed over for {twin.name} beside it." for raw, twin in twins.items()]
    return [file for file in files if file not in twins], notes


class Inputs:
    """Guards those files that an output could replace."""

    def __init__(self, files: Sequence[Path]) -> None:
        self._at_risk = {file.resolve() for file in files if file.name.endswith(OWN_ENDINGS)}

    def replaced_by(self, stem: Path) -> bool:
        """By a file with this stem, or in a folder of this name."""
        if not self._at_risk:
            return False
        named = {Path(f"{stem}{ending}").resolve() for ending in OWN_ENDINGS}
        return any(file in named or file.parent == stem.resolve() for file in self._at_risk)


def refuse_to_replace(file: Path) -> NoReturn:
    raise InputError(file, "its output would replace an input. Choose another --out.")
