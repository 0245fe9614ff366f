"""One run of the command: files in, a diagnosis printed for each curve as it is ready."""

import sys
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from rich.console import Console

from pvtriage.errors import InputError
from pvtriage.iv.curves import Curve
from pvtriage.iv.diagnosis import diagnose
from pvtriage.iv.findings import Diagnosis
from pvtriage.iv.readers.batch import Setup, scan_paths
from pvtriage.iv.repeatability import repeatability
from pvtriage.report.iv.records import json_line
from pvtriage.report.iv.results import Result
from pvtriage.report.iv.terminal import TerminalReport
from pvtriage.report.iv.wording import Wording, printable
from pvtriage.settings.diagnosis import DiagnosisSettings


@dataclass
class Run:
    setup: Setup
    settings: DiagnosisSettings
    models: Path | None
    keep: bool  # the results, for reports; without it memory stays flat
    results: list[Result] = field(default_factory=list)
    unread: list[InputError] = field(default_factory=list)

    def print_json(self, paths: Sequence[Path], words: Wording) -> None:
        for result in self._results(paths):
            print(json_line(result, words))

    def print_table(self, paths: Sequence[Path], words: Wording) -> None:
        # A log or a pipe has no edge to fold long names at.
        console = Console(highlight=False, width=None if sys.stdout.isatty() else 400)
        report = TerminalReport(console, words)

        def shown() -> Iterator[Diagnosis]:
            for result in self._results(paths):
                report.add(result.diagnosis)
                yield result.diagnosis

        report.close(repeatability(shown()))

    def _results(self, paths: Sequence[Path]) -> Iterator[Result]:
        sources: deque[Path] = deque()  # of the curves that `diagnose` has taken but not answered
        for diagnosis in diagnose(self._curves(paths, sources), self.settings, self.models):
            result = Result(diagnosis, sources.popleft())
            if self.keep:
                self.results.append(result)
            yield result

    def _curves(self, paths: Sequence[Path], sources: deque[Path]) -> Iterator[Curve]:
        for file, item in scan_paths(paths, self.setup):
            if isinstance(item, InputError):
                self.unread.append(item)
                print(printable(str(item)), file=sys.stderr)
            else:
                sources.append(file)
                yield item
