"""What every command does around its `--out`."""

import errno
import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

import click

from pvtriage.cli import options

if TYPE_CHECKING:
    from pvtriage.output.folder import OutputFolder


@contextmanager
def writing_to(out: Path | None, inputs: Iterable[Path]) -> Iterator["OutputFolder | None"]:
    """The locked folder. With one, the command goes on when nobody reads its output any more."""
    from pvtriage.output.folder import OutputFolder

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # an old console has no Ω
    if out is None:
        yield None
        return
    options.opened(lambda folder: folder.mkdir(parents=True, exist_ok=True), out, "--out")
    with (
        redirect_stdout(_OutlastingItsReader(sys.stdout)),
        redirect_stderr(_OutlastingItsReader(sys.stderr)),
        OutputFolder(out, inputs) as folder,
    ):
        try:
            yield folder
        finally:
            sys.stdout.flush()
            _tell_what_was_kept(folder)
    if folder.in_use:
        raise SystemExit(1)


def _tell_what_was_kept(folder: "OutputFolder") -> None:
    from pvtriage.output.folder import EARLIER
    from pvtriage.report.text import printable

    in_use = {error.filename: str(error) for error in folder.in_use}
    lines = []
    for name, used in folder.renamed.items():
        file = folder.path / name
        why = in_use.pop(file, f"{file}: kept, as it is yours or was edited.")
        lines.append(f"{why} The new one is {Path(used).name}.")
    if folder.has_set_aside:
        lines.append(f"Replaced reports of an earlier release are kept in {folder.path / EARLIER}.")
    for line in (*lines, *in_use.values()):
        click.echo(printable(line), err=True)


class _OutlastingItsReader:
    """A stream that discards its text once a reader such as `head` has closed the pipe."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._unless_closed():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._unless_closed():
            self._stream.flush()

    @contextmanager
    def _unless_closed(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if error.errno not in (errno.EPIPE, errno.EINVAL):  # the latter on Windows
                raise
            with Path(os.devnull).open("wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
