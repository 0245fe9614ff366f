"""`pvtriage open` and a real browser, for benchmarks and tests."""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Playwright

COMMAND = [sys.executable, "-c", "from pvtriage.cli.main import main; main()"]


def launch(playwright: Playwright) -> Browser:
    """It can reach this computer, and no other."""
    offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    return playwright.chromium.launch(executable_path=shutil.which("chromium"), args=[offline])


@contextmanager
def opened(folder: Path) -> Iterator[str]:
    """Yields the link. The command is then ended as a user would end it."""
    arguments = [*COMMAND, "open", str(folder), "--no-browser"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            yield server.stdout.readline().strip()
        finally:
            server.terminate()
    assert server.returncode == 0
