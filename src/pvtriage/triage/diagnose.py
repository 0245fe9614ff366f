"""One run of `iv diagnose`: curves are added to a job, or else diagnosed as they are read."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from pvtriage.errors import InputError
from pvtriage.iv.curves import Curve
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.diagnosis.peers import among_peers
from pvtriage.iv.readers.batch import Scanned, Setup, scan_paths, with_unique_ids
from pvtriage.report.iv.results import Result
from pvtriage.settings.diagnosis import DiagnosisSettings
from pvtriage.triage.batch.local import LocalWorkers
from pvtriage.triage.batch.running import Runner

Shown = TypeVar("Shown")


@dataclass
class CurveFiles:
    paths: Sequence[Path]
    setup: Setup
    tell: Callable[[InputError], None]  # hears of each error at once
    unread: list[InputError] = field(default_factory=list)

    def curves(self, scanned: Iterable[Scanned] | None = None) -> Iterator[tuple[Path, Curve]]:
        for file, item in scan_paths(self.paths, self.setup) if scanned is None else scanned:
            if isinstance(item, InputError):
                self.unread.append(item)
                self.tell(item)
            else:
                yield file, item


def diagnosed(
    files: CurveFiles,
    settings: DiagnosisSettings,
    models: Path | None,
    ray: str | None,
    shown: Callable[[Result], Shown],
) -> Iterator[Shown]:
    """Each result in the form that `shown` gives it. Without peers, memory stays flat."""
    curves = files.curves(with_unique_ids(scan_paths(files.paths, files.setup)))
    alone = settings.model_copy(update={"peers": False})
    work = partial(_each_alone, settings=alone, models=models and models.absolute())
    with Runner(ray, LocalWorkers.processes) as runner:
        if not settings.peers:
            yield from runner.in_batches(partial(work, shown=shown), curves)
            return
        results = list(runner.in_batches(partial(work, shown=_as_it_is), curves))
    compared = among_peers([each.diagnosis for each in results], settings)
    yield from map(shown, map(Result, compared, (each.file for each in results)))


def _as_it_is(result: Result) -> Result:
    return result


def _each_alone(
    found: Sequence[tuple[Path, Curve]],
    settings: DiagnosisSettings,
    models: Path | None,
    shown: Callable[[Result], Any],
) -> Iterator[Any]:
    files, curves = zip(*found, strict=True)
    return map(shown, map(Result, diagnose(curves, settings, models), files))
