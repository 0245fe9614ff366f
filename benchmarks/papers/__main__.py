"""Run what is missing of the replication profile, and write docs/papers.md.

    pvtriage data fetch escdd
    python -m benchmarks.papers

Each trial and seed leaves one small file in docs/benchmark/papers/, and is then never run again,
also not on another machine. Commit those files and the page as they come.
"""

from pathlib import Path

import click

from benchmarks.papers.page import PAPERS, page
from benchmarks.papers.parts import Parts
from benchmarks.papers.timing import TIMING, time_networks
from benchmarks.papers.trials import PROFILE, Plan, Workshop
from pvtriage.datasets.fetch.catalogue import CATALOGUE
from pvtriage.datasets.fetch.fetch import fetch
from pvtriage.errors import PvtriageError
from pvtriage.files import write_text
from pvtriage.project.profiles import profile_params

PAGE, PARTS, PROJECT = Path("docs/papers.md"), Path("docs/benchmark/papers"), Path("runs", PROFILE)


@click.command(help=__doc__)
@click.argument("names", metavar="[TRIAL]...", nargs=-1)
@click.option("--data", default="data/external", type=Path, help="The folder that holds escdd/.")
@click.option("--page-only", is_flag=True, help="Train nothing.")
def main(names: tuple[str, ...], data: Path, page_only: bool) -> None:
    plan, parts = Plan.read(), Parts(PARTS)
    known = [TIMING, *plan.trials]
    if strangers := [name for name in names if name not in known]:
        raise click.UsageError(f"No trial {', '.join(strangers)}. Choose from {', '.join(known)}.")

    def write_page() -> None:
        write_text(page(PAPERS, plan, parts), PAGE)

    write_page()
    if page_only:
        return
    try:
        workshop = Workshop.open(PROJECT, profile_params(PROFILE))
        fetch(CATALOGUE["escdd"], PROJECT / "data/external", data)
        for name in names or known:
            for seed in plan.seeds:
                if name == TIMING:
                    time_networks(profile_params("paper"), seed, parts)
                else:
                    workshop.run(name, plan.trials[name], seed, parts)
                write_page()
    except PvtriageError as error:
        raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main()
