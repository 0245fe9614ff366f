"""The `pvtriage` command. Subcommands import what they need only when run, so help is instant."""

from pathlib import Path
from typing import Any

import click

from pvtriage.cli.data import data
from pvtriage.cli.el import el
from pvtriage.cli.iv import iv
from pvtriage.errors import PvtriageError


class _Commands(click.Group):
    def invoke(self, context: click.Context) -> Any:
        try:
            return super().invoke(context)
        except BrokenPipeError:
            raise  # click ends quietly when a reader such as `head` has had enough
        except (PvtriageError, OSError) as error:
            raise click.ClickException(str(error)) from None


@click.group(cls=_Commands, commands=[data, el, iv])
@click.version_option(package_name="pvtriage")
def main() -> None:
    """Triage solar modules from I-V curves and electroluminescence images."""


@main.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option("--profile", help="smoke, benchmark, shipped or paper; else the default parameters.")
@click.option("--update", is_flag=True, help="Overwrite the code and parameters of a project.")
def init(folder: Path, profile: str | None, update: bool) -> None:
    """Make a DVC project that is ready for `dvc repro`."""
    try:
        from pvtriage.project import create_project, update_project
    except ModuleNotFoundError:
        raise PvtriageError("The pipeline needs the `train` extra of pvtriage.") from None

    (update_project if update else create_project)(folder, profile)
    click.echo(f"{folder} is ready. Run `dvc repro` there.", err=True)
