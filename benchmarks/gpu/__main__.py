"""Check that the paper profile works on this machine's GPU: `python -m benchmarks.gpu`.

Each network trains at full size for two short epochs, is exported and is scored, and must give the
same masks on the CPU. A stopped training must resume. Nothing is downloaded: the data are drawn,
and no network gets ImageNet weights. Name checks to run only those.
"""

import multiprocessing
import os
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click

sys.path.insert(0, str(Path(__file__).parents[2] / "src"))  # pvtriage need not be installed

from pvtriage.errors import PvtriageError

_STARTED = time.monotonic()
_SECONDS_TO_FINISH = 10
_FAIR_SHARES = 4  # of the time left that one check may take, so that a hang costs no others
_MOST_WAITING = 0.15


@click.command(help=__doc__)
@click.argument("names", metavar="[CHECK]...", nargs=-1)
@click.option("--profile", default="paper", show_default=True)
@click.option("--steps", default=50, type=click.IntRange(1), show_default=True, help="An epoch.")
@click.option("--batch", type=click.IntRange(2), help="Instead of each recipe's; for a CPU.")
@click.option("--minutes", default=8.0, show_default=True, help="What is not done by then fails.")
def main(
    names: tuple[str, ...], profile: str, steps: int, batch: int | None, minutes: float
) -> None:
    os.environ.setdefault("PVTRIAGE_DEVICE", "cuda")
    # The checks are forked, so no import in this process may start CUDA by asking for it.
    os.environ["PYTORCH_NVML_BASED_CUDA_CHECK"] = "1"
    from benchmarks.gpu.checks import Bench, shortened

    deadline = _STARTED + 60 * minutes - _SECONDS_TO_FINISH
    with tempfile.TemporaryDirectory(prefix="pvtriage-gpu-") as folder:
        bench = Bench(shortened(profile, steps, batch), steps, Path(folder))
        checks = bench.checks()
        if strangers := [name for name in names if name not in checks]:
            choices = ", ".join(checks)
            raise click.UsageError(f"No check {', '.join(strangers)}. Choose from {choices}.")
        machine = apart(bench.prepare, deadline - time.monotonic())
        if isinstance(machine, Failure):
            raise click.ClickException(machine)
        rows, waiting = [], list(names or checks)
        while waiting:
            started, share = time.monotonic(), min(_FAIR_SHARES / len(waiting), 1)
            name = waiting.pop(0)
            found = apart(partial(bench.watched, checks[name]), share * (deadline - started))
            rows += rows_of(name, found, time.monotonic() - started)

    print(
        f"\n{machine}\nProfile {profile}, {steps} steps an epoch, batches of {batch or 'its own'}."
    )
    print("\n| check | seconds | images/s | waiting | result |\n|---|--:|--:|--:|---|")
    for row in rows:
        print(f"| {' | '.join(row)} |")
    failed = sum(isinstance(row[-1], Failure) for row in rows)
    print(f"\n{failed} of {len(rows)} failed, in {time.monotonic() - _STARTED:.0f} s.")
    sys.exit(bool(failed))


class Failure(str):
    """Why a check failed."""


def apart(work: Callable[[], Any], seconds: float) -> Any:
    """The result of `work` in a process of its own, which a fault of CUDA ends alone."""
    if seconds <= 0:
        return Failure("no time was left")
    context = multiprocessing.get_context("fork")
    answer, sender = context.Pipe(duplex=False)

    def run() -> None:
        try:
            sender.send(work())
        except Exception as error:
            explained = isinstance(error, PvtriageError)
            if not explained:
                traceback.print_exc()
            cause = str(error) if explained else f"{type(error).__name__}: {error}"
            sender.send(Failure(" ".join(cause.split())[:300]))

    process = context.Process(target=run)
    process.start()
    sender.close()
    try:
        return answer.recv() if answer.poll(seconds) else Failure(f"not done in {seconds:.0f} s")
    except EOFError:
        return Failure("its process died")
    finally:
        process.kill()
        process.join()


def rows_of(name: str, found: Any, seconds: float) -> list[list[str]]:
    """One for the check, with the pace of its first training, and one for each further training."""
    if isinstance(found, Failure):
        return [[name, f"{seconds:.0f}", "", "", Failure(f"FAILED: {found}")]]
    result, paces = found
    rows = []
    for training, pace in paces.items():
        waiting, first = pace.waited / pace.seconds, not rows
        remark = result if first else "trained"
        # A CPU prepares its own batches, and the I-V networks are too small to keep a GPU busy.
        if waiting > _MOST_WAITING and os.environ["PVTRIAGE_DEVICE"] != "cpu" and name != "iv":
            remark = Failure(f"FAILED: it waits over {_MOST_WAITING:.0%} of the time; {remark}")
        label, took = (name, f"{seconds:.0f}") if first else (f"… {training}", "")
        rate = f"{pace.examples / pace.seconds:.1f}"
        rows.append([label, took, rate, f"{waiting:.0%}", remark])
    return rows


if __name__ == "__main__":
    main()
