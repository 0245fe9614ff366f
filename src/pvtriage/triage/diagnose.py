"""One run of `iv diagnose`: curves are added to a job, or else diagnosed as they are read."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from pvtriage.errors import InputError
from pvtriage.iv.curves import Curve
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.diagnosis.findings import Diagnosis
from pvtriage.iv.diagnosis.peers import among_peers
from pvtriage.iv.readers.batch import Scanned, Setup, scan_paths, with_unique_ids
from pvtriage.report.iv.results import Result
from pvtriage.settings.diagnosis import DiagnosisSettings
from pvtriage.triage.batch.running import Runner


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
    files: CurveFiles, settings: DiagnosisSettings, models: Path | None, ray: str | None
) -> Iterator[Result]:
    """Without peers, memory stays flat."""
    sources: deque[Path] = deque()  # of the curves that have been taken but not answered

    def curves() -> Iterator[Curve]:
        for file, curve in files.curves(with_unique_ids(scan_paths(files.paths, files.setup))):
            sources.append(file)
            yield curve

    alone = _each_alone(curves(), settings.model_copy(update={"peers": False}), models, ray)
    for diagnosis in among_peers(alone, settings) if settings.peers else alone:
        yield Result(diagnosis, sources.popleft())


def _each_alone(
    curves: Iterator[Curve], settings: DiagnosisSettings, models: Path | None, ray: str | None
) -> Iterator[Diagnosis]:
    if ray is None:
        yield from diagnose(curves, settings, models)
        return
    with Runner(ray) as runner:
        yield from runner.in_batches(
            partial(diagnose, settings=settings, models=models and models.absolute()), curves
        )
