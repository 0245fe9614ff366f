"""The images under the paths that a user names."""

from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from pvtriage.discovery import find_files
from pvtriage.el.images import IMAGE_SUFFIXES
from pvtriage.errors import InputError

OWN_ENDINGS = (".mask.png", ".overlay.jpg", ".flat.jpg", ".defects.png")


def find_images(paths: Sequence[Path]) -> tuple[list[Path], list[InputError]]:
    """The files, without an earlier run's pictures, and an error for each folder that has none."""
    files, errors = [], []
    for path in paths:
        found = find_files([path], IMAGE_SUFFIXES)
        found = [file for file in found if file == path or not file.name.endswith(OWN_ENDINGS)]
        if not found:
            errors.append(InputError(path, "no PNG, TIFF or JPEG image in this folder."))
        files += found
    return find_files(files, IMAGE_SUFFIXES), errors


class Inputs:
    """Guards those files that an output could replace."""

    def __init__(self, files: Sequence[Path]) -> None:
        self._at_risk = {file.resolve() for file in files if file.name.endswith(OWN_ENDINGS)}

    def replaced_by(self, stem: Path) -> bool:
        return bool(self._at_risk) and any(
            Path(f"{stem}{ending}").resolve() in self._at_risk for ending in OWN_ENDINGS
        )


def refuse_to_replace(file: Path) -> NoReturn:
    raise InputError(file, "its output would replace an input. Choose another --out.")
