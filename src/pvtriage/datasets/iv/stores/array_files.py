"""Named arrays in one file, with a format version and without pickle."""

import zipfile
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from pvtriage.errors import InputError
from pvtriage.files import atomic_file

FORMAT_VERSION = 1


def write_arrays(arrays: Mapping[str, np.ndarray], path: Path) -> None:
    with atomic_file(path) as draft:
        np.savez(draft, allow_pickle=False, format_version=FORMAT_VERSION, **arrays)


def read_arrays(path: Path) -> dict[str, np.ndarray]:
    try:
        with np.load(path, allow_pickle=False) as file:
            arrays = dict(file)
    except (OSError, ValueError, EOFError, zipfile.BadZipFile):
        raise InputError(path, "is missing or damaged. Run `dvc repro` to write it.") from None
    if arrays.pop("format_version", None) != FORMAT_VERSION:
        raise InputError(path, "was written by another version. Run `dvc repro` to renew it.")
    return arrays
