"""`pvtriage data`: the published data sets."""

from pathlib import Path

import click

from pvtriage.errors import PvtriageError


@click.group()
def data() -> None:
    """Published data sets."""


@data.command()
@click.argument("name")
@click.option(
    "--from",
    "local",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Take a local copy, laid out like data/external, instead of downloading.",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default="data/external",
    show_default=True,
    help="The folder that holds the sets.",
)
def fetch(name: str, local: Path | None, out: Path) -> None:
    """Bring the set NAME into the project at its pinned commit, check it and show its terms.

    NAME is escdd, sandia, sunsvoc, ucf, ucf-el, ivcurves, pvimage, hobbs or all. An interrupted
    download resumes when the command is run again.
    """
    from pvtriage.datasets.fetch.catalogue import CATALOGUE
    from pvtriage.datasets.fetch.fetch import fetch as fetch_set

    if name != "all" and name not in CATALOGUE:
        raise click.BadParameter(f"choose all or one of {', '.join(CATALOGUE)}.", param_hint="NAME")
    failed = False
    for each in CATALOGUE if name == "all" else [name]:
        published = CATALOGUE[each]
        click.echo(f"{each}: {published.repository} at {published.commit[:8]}")
        click.echo(click.wrap_text(published.terms, initial_indent="  ", subsequent_indent="  "))
        if name == "all" and not (local or published.upstream):
            click.echo("  Left out: it cannot be downloaded in this form, and needs --from DIR.")
            click.echo("  The benchmarks run without it.")
            continue
        try:
            remarks = fetch_set(published, out, local)
        except (PvtriageError, OSError) as error:
            click.echo(f"error: {error}", err=True)
            failed = True
        else:
            click.echo("\n  ".join([f"  Checked: {out / published.folder}", *remarks]))
    if failed:
        raise SystemExit(1)
