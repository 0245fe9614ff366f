"""The `pvtriage` command. Subcommands import what they need only when run, so help is instant."""

import gc
import os
from pathlib import Path
from typing import Any

import click

from pvtriage.cli.data import data
from pvtriage.cli.el import el
from pvtriage.cli.iv import iv
from pvtriage.cli.job import correct, report
from pvtriage.cli.labels import labels
from pvtriage.cli.open import open_command
from pvtriage.errors import PvtriageError


class _Commands(click.Group):
    def invoke(self, context: click.Context) -> Any:
        try:
            return super().invoke(context)
        except BrokenPipeError:
            raise  # click ends quietly when a reader such as `head` has had enough
        except (PvtriageError, OSError) as error:
            raise click.ClickException(str(error)) from None


@click.group(cls=_Commands, commands=[correct, data, el, iv, labels, open_command, report])
@click.version_option(package_name="pvtriage")
def main() -> None:
    """Triage solar modules from I-V curves and electroluminescence images."""
    # A job is millions of small objects with no cycles, which Python would search again and again.
    gc.set_threshold(10_000)
    # The batches fill the cores. These libraries' own threads would only spin beside them.
    for variable in ("OPENBLAS_NUM_THREADS", "OPENCV_FOR_THREADS_NUM"):
        os.environ.setdefault(variable, "1")


@main.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option("--profile", help="adapt, smoke, benchmark, shipped, claims, claims-eps or paper.")
@click.option("--update", is_flag=True, help="Update a project, and keep what is yours.")
@click.option("--reset-params", is_flag=True, help="With --update: the profile's values again.")
def init(folder: Path, profile: str | None, update: bool, reset_params: bool) -> None:
    """Make a DVC project that is ready for `dvc repro`."""
    if reset_params and not update:
        raise click.UsageError("--reset-params goes with --update.")
    try:
        from pvtriage.project.create import create_project
        from pvtriage.project.update import update_project
    except ModuleNotFoundError:
        raise PvtriageError("The pipeline needs the `train` extra of pvtriage.") from None

    if update:
        notes = update_project(folder, profile, reset_params)
        click.echo("\n".join(notes) or "Nothing had to change.", err=True)
    else:
        create_project(folder, profile or "default")
    step = "Run `dvc repro` there."
    if profile == "adapt":
        step = "Run `pvtriage labels JOB` there, and then `dvc repro adapt/dvc.yaml`."
    click.echo(f"{folder} is ready. {step}", err=True)


@main.command()
@click.argument("base", default="HEAD")
@click.option(
    "--margin",
    type=click.FloatRange(0, 1),
    help="Exit with 1 if a score fell by more than this, and beyond its noise.",
)
@click.option(
    "--out",
    default="reports/review",
    show_default=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="Folder for review.md and the plots before and after.",
)
def review(base: str, margin: float | None, out: Path) -> None:
    """Compare this project's results with those at the git revision BASE (default: HEAD).

    A model that was adapted is compared with the one that it started from.
    """
    from pvtriage.evaluation.review import review as compare
    from pvtriage.evaluation.review import review_adapted
    from pvtriage.evaluation.snapshot import ADAPTED, SUMMARY, Snapshot

    project = Path()
    after = Snapshot.of_workspace(project)
    if ADAPTED in after.files and SUMMARY not in after.files:
        page, passes = review_adapted(after, margin, out)
    else:
        page, passes = compare(Snapshot.of_revision(project, base), after, margin, out)
    click.echo(page, nl=False)
    if not passes:
        raise SystemExit(1)


@main.command()
@click.option("--seeds", default=5, show_default=True, type=click.IntRange(2), help="How many.")
def spread(seeds: int) -> None:
    """Run this project's pipeline with several seeds, so that reviews allow for its luck."""
    from pvtriage.evaluation.snapshot import SPREAD
    from pvtriage.evaluation.spread import measure_spread

    measure_spread(Path(), range(1, seeds + 1))
    click.echo(f"Wrote {SPREAD}. Commit it.", err=True)
