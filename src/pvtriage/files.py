"""Writing files so that a reader sees the old one or the whole new one, never a part."""

import errno
import json
import math
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_DRAFT = re.compile(r"\.partial-\d+-")


class WriteError(OSError):
    """The system's own message for a full disk names no file, and that for an open one no cause."""

    def __str__(self) -> str:
        if self.errno in _NO_ROOM:
            return (
                f"{self.filename}: could not be written ({self.strerror}). Make room on its disk."
            )
        return (
            f"{self.filename}: open in another program, such as Excel, or protected. "
            "Close it, and run the command again."
        )


def is_in_use(error: OSError) -> bool:
    """Windows, and a folder that it shares, refuse thus to replace a file that is open."""
    return isinstance(error, PermissionError) or error.errno == errno.EBUSY


def _draft_of(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    # The suffix stays, since many writers choose their format by it.
    return path.with_name(f".partial-{os.getpid()}-{path.name[-55:]}")


def remove_drafts(folder: Path) -> None:
    """Those that a killed process left. No other may be writing there."""
    for file in folder.glob(".partial-*"):
        if _DRAFT.match(file.name) and file.is_file():
            with suppress(PermissionError):
                file.unlink()


def _naming(error: OSError, path: Path, draft: Path) -> OSError:
    if isinstance(error, WriteError) and error.filename != draft:
        return error  # it is about another file
    if error.errno in _NO_ROOM or (is_in_use(error) and error.filename2):
        return WriteError(error.errno, error.strerror, path)
    return error


@contextmanager
def draft_for(path: Path) -> Iterator[Path]:
    """Yield a path beside `path`, which is deleted unless the block moves it."""
    draft = _draft_of(path)
    try:
        yield draft
    except OSError as error:
        raise _naming(error, path, draft) from None
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def atomic_file(path: Path) -> Iterator[Path]:
    """Yield a path to write to, which becomes `path` if the block ends without an error."""
    with draft_for(path) as draft:
        yield draft
        draft.replace(path)


@contextmanager
def atomic_folder(path: Path) -> Iterator[Path]:
    """Yield an empty folder that replaces `path`, with all it held. For stage outputs only."""
    draft = _draft_of(path)
    draft.mkdir()
    try:
        yield draft
        if path.exists():
            shutil.rmtree(path)
        draft.replace(path)
    except OSError as error:
        raise _naming(error, path, draft) from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def write_bytes(data: bytes, path: Path) -> None:
    with atomic_file(path) as draft:
        draft.write_bytes(data)


def write_text(text: str, path: Path) -> None:
    write_bytes(text.encode(), path)


def file_stamp(path: Path) -> list[int] | None:
    """Its size and date."""
    try:
        status = path.stat()
    except OSError:
        return None
    return [status.st_size, status.st_mtime_ns]


def jsonable(value: Any, digits: int | None = None) -> Any:
    """Plain Python for `value`, with floats rounded and NaN as None, since JSON has no NaN."""
    if isinstance(value, float):
        if not math.isfinite(value):
            return None
        return float(value) if digits is None else round(float(value), digits)
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, dict):
        return {key: jsonable(item, digits) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [jsonable(item, digits) for item in value]
    return jsonable(value.tolist(), digits) if hasattr(value, "tolist") else value


def json_bytes(value: Any, digits: int | None = None) -> bytes:
    return (json.dumps(jsonable(value, digits), indent=2, ensure_ascii=False) + "\n").encode()


def write_json(value: Any, path: Path, digits: int | None = None) -> None:
    write_bytes(json_bytes(value, digits), path)
