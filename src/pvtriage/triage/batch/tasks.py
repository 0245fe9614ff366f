"""One piece of a batch."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from pvtriage.errors import InputError
from pvtriage.files import file_stamp
from pvtriage.output.journal import Done

_CODE = (".py", ".yaml", ".html", ".css", ".js")


@dataclass(frozen=True)
class Task:
    """Work writes nothing itself, so it can be killed and repeated anywhere."""

    source: Path | str  # for messages
    work: (
        Callable[[], Done] | Done | InputError
    )  # must survive pickling; or its outcome, if at hand
    # For a journal: a name that is unique in the output folder, and all that the result depends on.
    name: str = ""
    fingerprint: str = ""
    renames: bool = True  # errors name the source, whichever file the work has named

    def attempt(self) -> Done | InputError:
        try:
            return self.work() if callable(self.work) else self.work
        except InputError as error:
            return InputError(self.source if self.renames else error.path, error.cause)


def fingerprint(*parts: object) -> str:
    """A hash of the parts' text and of pvtriage's code. A path counts with its size and date."""
    told = [
        (part.absolute(), file_stamp(part)) if isinstance(part, Path) else part for part in parts
    ]
    return hashlib.sha256(ascii((_code(), told)).encode()).hexdigest()


@cache
def _code() -> str:
    # Two installs from git can differ and have the same version.
    files = sorted(file for file in Path(__file__).parents[2].rglob("*.*") if file.suffix in _CODE)
    return hashlib.sha256(str(list(map(file_stamp, files))).encode()).hexdigest()
