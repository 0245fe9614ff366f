"""How far each score moves from one training to the next, measured over seeds."""

import hashlib
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from pvtriage.errors import PvtriageError
from pvtriage.evaluation.snapshot import SPREAD, Snapshot
from pvtriage.files import write_json
from pvtriage.git import git
from pvtriage.progress import track
from pvtriage.scoring.bootstrap import FORMAT_VERSION


def measure_spread(project: Path, seeds: Sequence[int]) -> None:
    """Run the pipeline once a seed, as experiments. A stopped run keeps the finished seeds."""
    runs = [_experiment(project, seed).scores() for seed in track(seeds, "seeds")]
    first = runs[0]
    measured = {
        "format_version": FORMAT_VERSION,
        "seeds": list(seeds),
        "scores": {name: [run[name].value for run in runs] for name in first},
        "recipes": {name: score.recipe_but_seed for name, score in first.items()},
        "origins": {name: score.origin for name, score in first.items() if score.origin},
    }
    write_json(measured, project / SPREAD)


def _experiment(project: Path, seed: int) -> Snapshot:
    state = git(project, "rev-parse", "HEAD") + git(
        project, "diff", "HEAD", "--", ".", f":!{SPREAD}"
    )
    name = f"seed-{seed}-{hashlib.sha256(state).hexdigest()[:8]}"

    def stored() -> str:
        return (
            git(project, "for-each-ref", "--format=%(refname)", f"refs/exps/*/*/{name}")
            .decode()
            .strip()
        )

    if not stored():
        command = ["exp", "run", "--temp", "--name", name, "--set-param", f"seed={seed}"]
        subprocess.run([sys.executable, "-m", "dvc", *command], cwd=project, stdout=sys.stderr)
    if not (reference := stored()):
        raise PvtriageError(f"The run with seed {seed} failed, as DVC says above.")
    return Snapshot.of_revision(project, reference)
