"""The images under the paths that a user names."""

import re
from collections.abc import Sequence
from pathlib import Path

from pvtriage.discovery import find_files
from pvtriage.el.images import IMAGE_SUFFIXES
from pvtriage.el.photograph import RAW_SUFFIXES
from pvtriage.errors import InputError

_OWN_PICTURE = re.compile(r"\.((mask|defects)(-\d+)?\.png|(overlay|flat|changes)(-\d+)?\.jpg)$")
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


def is_image(file: Path) -> bool:
    return file.suffix.lower() in _SUFFIXES


def find_images(paths: Sequence[Path]) -> tuple[list[Path], list[InputError]]:
    """The files, without an earlier run's pictures, and an error for each folder that has none."""
    files, errors = [], []
    for path in paths:
        found = find_files([path], _SUFFIXES)
        found = [file for file in found if file == path or not _OWN_PICTURE.search(file.name)]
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
