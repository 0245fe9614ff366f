"""One piece of a batch, and what comes of it."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from pvtriage.errors import InputError
from pvtriage.files import file_stamp


@dataclass(frozen=True)
class Done:
    record: Any  # plain data, as in JSON
    files: dict[str, bytes] = field(default_factory=dict)  # by their path in the output folder


@dataclass(frozen=True)
class Job:
    """Work writes nothing itself, so it can be killed and repeated anywhere."""

    name: str  # unique in the output folder
    source: Path  # for messages
    fingerprint: str  # of all that the result depends on
    work: Callable[[], Done]  # must survive pickling, to reach another machine
    renames: bool = True  # errors name the source, whichever file the work has named

    def attempt(self) -> Done | InputError:
        try:
            return self.work()
        except InputError as error:
            return InputError(self.source if self.renames else error.path, error.cause)


def fingerprint(*parts: object) -> str:
    """Of the parts' text and of pvtriage's code. A path counts with its size and date."""
    told = [
        (part.absolute(), file_stamp(part)) if isinstance(part, Path) else part for part in parts
    ]
    return hashlib.sha256(ascii((_code(), told)).encode()).hexdigest()


@cache
def _code() -> str:
    # Two installs from git can differ and have the same version.
    files = sorted(Path(__file__).parents[2].rglob("*.py"))
    return hashlib.sha256(str(list(map(file_stamp, files))).encode()).hexdigest()
