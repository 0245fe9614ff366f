"""Writing files so that a reader sees the old one or the whole new one, never a part."""

import errno
import json
import math
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any


def _draft_of(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    # The suffix stays, since many writers choose their format by it.
    return path.with_name(f".partial-{os.getpid()}-{path.name[-60:]}")


def _naming(error: OSError, path: Path) -> OSError:
    """The system's message for a full disk names no file."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return OSError(f"{path}: could not be written ({error.strerror}). Make room on its disk.")
    return error


@contextmanager
def atomic_file(path: Path) -> Iterator[Path]:
    """Yield a path to write to, which becomes `path` if the block ends without an error."""
    draft = _draft_of(path)
    try:
        yield draft
        draft.replace(path)
    except OSError as error:
        raise _naming(error, path) from None
    finally:
        draft.unlink(missing_ok=True)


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
        raise _naming(error, path) from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def write_bytes(data: bytes, path: Path) -> None:
    with atomic_file(path) as draft:
        draft.write_bytes(data)


def write_text(text: str, path: Path) -> None:
    write_bytes(text.encode(), path)


def jsonable(value: Any, digits: int | None = None) -> Any:
    """Plain Python for `value`, with floats rounded and NaN as None, since JSON has no NaN."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: jsonable(item, digits) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [jsonable(item, digits) for item in value]
    if isinstance(value, float):
        if not math.isfinite(value):
            return None
        return value if digits is None else round(value, digits)
    return value


def write_json(value: Any, path: Path, digits: int | None = None) -> None:
    write_text(json.dumps(jsonable(value, digits), indent=2, ensure_ascii=False) + "\n", path)
