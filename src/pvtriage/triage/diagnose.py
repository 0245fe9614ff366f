"""One run of the command: files in, a diagnosis printed for each curve as it is ready."""

import sys
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path

from rich.console import Console

from pvtriage.errors import InputError
from pvtriage.iv.curves import Curve
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.diagnosis.findings import Diagnosis
from pvtriage.iv.diagnosis.peers import among_peers
from pvtriage.iv.diagnosis.repeatability import repeatability
from pvtriage.iv.diagnosis.store import from_line, to_line
from pvtriage.iv.readers.batch import Setup, scan_paths
from pvtriage.output.folder import OutputFolder
from pvtriage.report.iv.records import json_line
from pvtriage.report.iv.results import Result
from pvtriage.report.iv.terminal import TerminalReport
from pvtriage.report.iv.wording import Wording
from pvtriage.report.text import printable
from pvtriage.settings.diagnosis import DiagnosisSettings
from pvtriage.triage.batch.jobs import Done, Job, fingerprint
from pvtriage.triage.batch.running import run_jobs

_JOB_SIZE = 256  # curves


@dataclass
class Run:
    setup: Setup
    settings: DiagnosisSettings
    models: Path | None
    out: OutputFolder | None = None  # only for its reports are the results kept in memory
    ray: str | None = None
    results: list[Result] = field(default_factory=list)
    unread: list[InputError] = field(default_factory=list)

    def print_json(self, paths: Sequence[Path], words: Wording) -> None:
        for result in self.diagnosed(paths):
            print(json_line(result, words))

    def print_table(self, paths: Sequence[Path], words: Wording) -> None:
        # A log or a pipe has no edge to fold long names at.
        console = Console(highlight=False, width=None if sys.stdout.isatty() else 400)
        report = TerminalReport(console, words)

        def shown() -> Iterator[Diagnosis]:
            for result in self.diagnosed(paths):
                report.add(result.diagnosis)
                yield result.diagnosis

        report.close(repeatability(shown()))

    def diagnosed(self, paths: Sequence[Path]) -> Iterator[Result]:
        sources: deque[Path] = deque()  # of the curves that `diagnose` has taken but not answered
        alone = self._diagnoses(self._curves(paths, sources), sources)
        for diagnosis in among_peers(alone, self.settings) if self.settings.peers else alone:
            result = Result(diagnosis, sources.popleft())
            if self.out:
                self.results.append(result)
            yield result

    def _diagnoses(self, curves: Iterator[Curve], sources: deque[Path]) -> Iterator[Diagnosis]:
        settings = self.settings.model_copy(update={"peers": False})  # they reach across jobs
        if self.out is None and self.ray is None:
            yield from diagnose(curves, settings, self.models)
            return
        for outcome in run_jobs(self._jobs(curves, sources, settings), self.out, self.ray):
            if isinstance(outcome, InputError):
                raise outcome  # no curve is too bad to be diagnosed, so all jobs would fail alike
            yield from map(from_line, outcome)

    def _jobs(
        self, curves: Iterator[Curve], sources: deque[Path], settings: DiagnosisSettings
    ) -> Iterator[Job]:
        models = self.models and self.models.absolute()
        setup = fingerprint(settings, *sorted(models.iterdir() if models else ()))
        for number, chunk in enumerate(iter(lambda: list(islice(curves, _JOB_SIZE)), [])):
            contents = map(_content, chunk)
            work = partial(_diagnose, chunk, settings, models)
            yield Job(
                f"diagnose {number}", models or sources[-1], fingerprint(setup, *contents), work
            )

    def _curves(self, paths: Sequence[Path], sources: deque[Path]) -> Iterator[Curve]:
        for file, item in scan_paths(paths, self.setup):
            if isinstance(item, InputError):
                self.unread.append(item)
                print(printable(str(item)), file=sys.stderr)
            else:
                sources.append(file)
                yield item


def _content(curve: Curve) -> list[object]:
    return [
        value.tobytes().hex() if hasattr(value, "tobytes") else value
        for value in vars(curve).values()
    ]


def _diagnose(curves: list[Curve], settings: DiagnosisSettings, models: Path | None) -> Done:
    return Done(list(map(to_line, diagnose(curves, settings, models))))
