"""Running git."""

import subprocess
from pathlib import Path

from pvtriage.errors import InputError, PvtriageError


def git(folder: Path, *arguments: str) -> bytes:
    try:
        done = subprocess.run(["git", *arguments], cwd=folder, capture_output=True)
    except FileNotFoundError:
        raise PvtriageError("This needs git, which is not installed.") from None
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip()
        raise InputError(folder, f"`git {' '.join(arguments)}` failed: {cause}")
    return done.stdout
