"""How often the review fails, between every two of some runs, each way.

    dvc exp run --name seed-6 --set-param seed=6    # and others, with seeds not in the spread
    python -m benchmarks.review_pairs seed-6 seed-7 seed-8 seed-9 seed-10

The runs are experiments or git revisions. All are judged by the workspace's metrics/spread.json.
"""

import sys
import tempfile
from itertools import permutations
from pathlib import Path

from pvtriage.evaluation.review import review
from pvtriage.evaluation.snapshot import SPREAD, Snapshot
from pvtriage.git import git

MARGIN = 0.02


def run(name: str) -> Snapshot:
    experiment = git(Path(), "for-each-ref", "--format=%(refname)", f"refs/exps/*/*/{name}")
    stored = Snapshot.of_revision(Path(), experiment.decode().strip() or name)
    return Snapshot(name, stored.files | {SPREAD: Path(SPREAD).read_bytes()})


def main(names: list[str]) -> None:
    pairs, failures = list(permutations(map(run, names), 2)), 0
    for before, after in pairs:
        with tempfile.TemporaryDirectory() as out:
            page, passed = review(before, after, MARGIN, Path(out))
        if not passed:
            failures += 1
            print(f"{before.name} to {after.name}:", page.split("\n\n")[1])
    print(f"{failures} of {len(pairs)} reviews fail.")


if __name__ == "__main__":
    main(sys.argv[1:])
