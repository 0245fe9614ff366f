"""The `pvtriage` command. Subcommands import what they need only when run, so help is instant."""

import click


@click.group()
@click.version_option(package_name="pvtriage")
def main() -> None:
    """Triage solar modules from I-V curves and electroluminescence images."""
