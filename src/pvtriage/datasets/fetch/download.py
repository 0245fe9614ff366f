"""Downloading some files of one commit, without the rest of its repository."""

import os
import re
import subprocess
from pathlib import Path

from pvtriage.errors import InputError, PvtriageError
from pvtriage.files import write_bytes
from pvtriage.progress import track

_BATCH = 50  # files in one request: the most that an interruption can lose
_FETCH = ("fetch", "--quiet", "--no-tags", "--filter=blob:none", "origin")


def download(repository: str, commit: str, pattern: str, clone: Path, into: Path) -> None:
    """Write the files whose paths match `pattern` to `into`, each at the pattern's group.

    Git checks every file against the commit's hashes. Files already in `into` are not asked for.
    """
    git = _Git(repository, clone)
    git.fetch_commit(commit)
    missing = {}
    for entry in git.run("ls-tree", "-r", "-z", commit).decode(errors="replace").split("\0")[:-1]:
        details, path = entry.split("\t", 1)
        if (wanted := re.fullmatch(pattern, path)) and not (into / wanted[1]).exists():
            missing[into / wanted[1]] = details.split()[2]
    blobs = list(missing.values())
    for done, (file, blob) in enumerate(track(missing.items(), "Downloading")):
        if done % _BATCH == 0:
            git.run("-c", "fetch.negotiationAlgorithm=noop", *_FETCH, *blobs[done : done + _BATCH])
        write_bytes(git.run("cat-file", "blob", blob), file)


class _Git:
    def __init__(self, repository: str, clone: Path) -> None:
        self._repository, self._clone = repository, clone
        clone.mkdir(parents=True, exist_ok=True)
        self.run("init", "--quiet", "--bare")
        self.run("config", "remote.origin.url", repository)

    def fetch_commit(self, commit: str) -> None:
        if len(commit) == 40:
            self.run(*_FETCH, "--depth=1", commit)
        else:  # a server takes whole names only, so a short one is looked up in the history
            self.run(*_FETCH, "+refs/heads/*:refs/heads/*")

    def run(self, *arguments: str) -> bytes:
        command = ["git", f"--git-dir={self._clone}", "-c", "gc.auto=0", *arguments]
        environment = os.environ | {"GIT_TERMINAL_PROMPT": "0"}
        try:
            result = subprocess.run(command, capture_output=True, env=environment, check=False)
        except FileNotFoundError:
            raise PvtriageError("downloading needs git. Install it, or pass --from DIR.") from None
        if result.returncode:
            cause = " ".join(result.stderr.decode(errors="replace").split())
            raise InputError(
                self._repository,
                f"the download failed ({cause}). Run the command again to resume it, "
                "or pass --from DIR.",
            )
        return result.stdout
