"""Writing reports into a folder that may hold a user's own files too."""

import csv
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain, count
from pathlib import Path
from typing import Any

from pvtriage.files import atomic_file
from pvtriage.own_files import is_own_output
from pvtriage.report.text import inert


def free_path(path: Path) -> Path:
    """`path`, unless a file that is no report of ours is there. Then it gets a number."""
    numbered = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
    return next(
        name for name in chain([path], numbered) if not name.exists() or is_own_output(name)
    )


@contextmanager
def csv_rows(path: Path, columns: Sequence[str]) -> Iterator[Callable[[Mapping[str, Any]], object]]:
    """Yield a function that writes those columns of a mapping as one row."""
    # Without the byte-order mark, Excel garbles Ω and ó.
    with atomic_file(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        yield lambda fields: writer.writerow(inert(fields.get(name)) for name in columns)
