"""One run of `el compare`: two photographs or two folders in, and a record out for each pair."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path

from pvtriage.discovery import UniqueNames
from pvtriage.errors import InputError
from pvtriage.output.folder import OutputFolder
from pvtriage.progress import track
from pvtriage.report.el.comparison import COLUMNS, comparison_row
from pvtriage.report.el.records import Record, json_list, with_names_used
from pvtriage.report.outputs import csv_rows
from pvtriage.triage.batch.jobs import Job, fingerprint
from pvtriage.triage.batch.running import run_jobs
from pvtriage.triage.compare import Comparing
from pvtriage.triage.image_files import find_images, without_raw_twins
from pvtriage.triage.inspect import Setup
from pvtriage.triage.model_cache import load_segmenter, model_fingerprint

Pair = tuple[str, Path, Path]  # with its id


class Run:
    def __init__(self, setup: Setup, out: OutputFolder | None) -> None:
        load_segmenter(setup.model)  # a bad model is one error, not one for each pair
        self._setup, self._out = setup, out
        self.unread: list[InputError] = []

    def outcomes(
        self, before: Path, after: Path, ray: str | None
    ) -> Iterator[Record | InputError | str]:
        """A text is a note. The batch's own files are in place once all has been taken."""
        notes: list[str] = []
        pairs = (
            self._paired(before, after, notes)
            if before.is_dir()
            else [(before.stem, before, after)]
        )
        self._setup.check_serial(len(pairs))
        yield from notes
        yield from self.unread
        with ExitStack() as stack:
            if out := self._out:
                table, listing = (
                    stack.enter_context(out.draft(f"comparisons.{kind}"))
                    for kind in ("csv", "json")
                )
                write_row = stack.enter_context(csv_rows(table, COLUMNS))
                write_object = stack.enter_context(json_list(listing, "comparisons", self.unread))
            for outcome in track(run_jobs(self._jobs(pairs), out, ray), "comparing", len(pairs)):
                if isinstance(outcome, InputError):
                    self.unread.append(outcome)
                elif out:
                    outcome = with_names_used(outcome, out)
                    write_row(comparison_row(outcome))
                    write_object(outcome)
                yield outcome

    def _paired(self, before: Path, after: Path, notes: list[str]) -> list[Pair]:
        """By the path within the folder, or else by the name. Suffix and case do not count."""
        sides = []
        for folder, other in ((before, after), (after, before)):
            files, errors = find_images([folder])
            if folder.resolve() in other.resolve().parents:
                files = [file for file in files if other.resolve() not in file.resolve().parents]
            files, passed_over = without_raw_twins(files)
            self.unread += errors
            notes += passed_over
            sides.append({file: file.relative_to(folder).with_suffix("") for file in files})
        pairs = []
        for key in (Path.as_posix, lambda path: path.name):
            named: dict[str, list[list[Path]]] = defaultdict(lambda: [[], []])
            for index, side in enumerate(sides):
                for file, within in side.items():
                    named[key(within).casefold()][index].append(file)
            for earlier, later in named.values():
                if len(earlier) == len(later) == 1:
                    pairs.append((sides[0].pop(earlier[0]).as_posix(), earlier[0], later[0]))
                    del sides[1][later[0]]
        for side, other in zip(sides, (after, before), strict=True):
            cause = f"no one photograph in {other} has the same name."
            self.unread += [InputError(file, cause) for file in side]
        return pairs

    def _jobs(self, pairs: Sequence[Pair]) -> Iterator[Job]:
        names = UniqueNames()
        setup = fingerprint(self._setup, model_fingerprint(self._setup.model))
        for module, before, after in pairs:
            module = module.encode(errors="replace").decode()
            name, paths = names.claim(module), (before.absolute(), after.absolute())
            work = Comparing(
                paths, (before, after), module, name if self._out else None, self._setup
            )
            yield Job(
                f"compare {name}",
                before,
                fingerprint(before, after, str(before), str(after), module, setup),
                work,
                renames=False,
            )
