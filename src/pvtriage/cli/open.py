"""`pvtriage open`."""

import signal
import webbrowser
from contextlib import suppress
from datetime import date
from pathlib import Path

import click

from pvtriage.cli import options


@click.command("open")
@click.argument(
    "folder", metavar="[JOB]", required=False, type=click.Path(file_okay=False, path_type=Path)
)
@click.option("--port", type=click.IntRange(0, 65535), default=0, help="By default, any free one.")
@click.option("--no-browser", is_flag=True, help="Only print the link.")
def open_command(folder: Path | None, port: int, no_browser: bool) -> None:
    """Start, check, correct and sign a job in the browser.

    JOB is the folder of a job, or of a new one. Without it, this folder is opened if it is a job,
    and else a folder named after today. Only this computer can connect, and only with the link.
    """
    from pvtriage.app.server import Server
    from pvtriage.job.store import DATABASE

    folder = folder or Path("." if Path(DATABASE).is_file() else f"job-{date.today()}")
    with options.opened(Server, port, "--port") as server:  # type: ignore[union-attr]
        options.opened(lambda path: path.mkdir(parents=True, exist_ok=True), folder, "JOB")
        server.open(folder)
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            click.echo(server.link)
            click.echo(
                f"The job is {folder.absolute()}. Every change is saved at once. End with Ctrl-C.",
                err=True,
            )
            if not no_browser:
                webbrowser.open(server.link)
            server.run()
