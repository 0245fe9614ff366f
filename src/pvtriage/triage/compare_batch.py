"""One run of `el compare`: two photographs, or two folders whose photographs are paired by name."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pvtriage.discovery import UniqueIds
from pvtriage.errors import InputError
from pvtriage.job.entries import Compared, CurveEntry, Entry
from pvtriage.job.judged import JudgedCurve, curve_for, judge_curves
from pvtriage.job.pairing import pair
from pvtriage.job.places import folders_named, placed, places_of
from pvtriage.output.journal import Done
from pvtriage.progress import track
from pvtriage.report.el.records import Record
from pvtriage.triage.batch.tasks import Task
from pvtriage.triage.compare import compared
from pvtriage.triage.correct import measure_corrections_again
from pvtriage.triage.image_files import find_images, without_raw_twins
from pvtriage.triage.intake import Intake
from pvtriage.triage.keywords import Request
from pvtriage.triage.measure import Measuring, inspected_alike
from pvtriage.triage.model_cache import model_hash
from pvtriage.triage.open_job import OpenJob


class Pair(NamedTuple):
    name: str
    sides: list[Measuring]  # before and after
    curves: Sequence[JudgedCurve] = ()


class Comparisons:
    def __init__(self, job: OpenJob, paths: Sequence[Path], request: Request) -> None:
        """`paths` are before and after."""
        model_hash(request.setup.model)  # a bad model is one error, not one for each pair
        self._job, self._paths = job, paths
        self.unread: list[InputError] = []
        self.notes: list[str] = []
        self.pairs = []
        before, after = paths
        named = self._paired(before, after) if before.is_dir() else [(before.stem, before, after)]
        for name, earlier, later in named:
            try:
                sides = [request.measuring(file, job.out is not None) for file in (earlier, later)]
                self.pairs.append(Pair(name.encode(errors="replace").decode(), sides))
            except InputError as error:
                self.unread.append(error)
        request.check_serial(len(self.pairs))

    def _paired(self, before: Path, after: Path) -> list[tuple[str, Path, Path]]:
        """Pair files by their path within the folder, or else by their name.

        Suffix and case do not count.
        """
        sides = []
        for folder, other in ((before, after), (after, before)):
            files, errors = find_images([folder])
            if folder.resolve() in other.resolve().parents:
                files = [file for file in files if other.resolve() not in file.resolve().parents]
            files, passed_over = without_raw_twins(files)
            self.unread += errors
            self.notes += passed_over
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

    def add_curves(self, entries: Sequence[CurveEntry], paths: Sequence[Path]) -> None:
        """Pair the curves as `el inspect` does. Failing that, two `paths` are before and after."""
        judged = {each.entry.id: each for each in judge_curves(entries, self._job.terms.criteria)}
        shots = [[each.sides[side].entry for each in self.pairs] for side in (0, 1)]
        choices = [_curves_by_file([*shots[0], *shots[1]], self._paths, entries, paths, judged)]
        if len(paths) == 2:
            choices.append({})
            for side, (path,) in enumerate(zip(paths)):
                own = [each for each in entries if Path(each.file).is_relative_to(path)]
                if len(own) == len(self.pairs) == 1:
                    choices[-1][shots[side][0].address] = judged[own[0].id]
                else:
                    choices[-1] |= _curves_by_file(
                        shots[side], [self._paths[side]], own, [path], judged
                    )
        for index, each in enumerate(self.pairs):
            found = ([choice.get(side.entry.address) for side in each.sides] for choice in choices)
            if both := next(([a, b] for a, b in found if a and b and a is not b), None):
                self.pairs[index] = each._replace(curves=both)
            else:
                self.notes.append(
                    f"{each.sides[0].entry}: it lacks a curve before or a curve after."
                )

    def records(self) -> Iterator[Record | InputError]:
        """The comparisons, for a command that has no job to keep them in."""
        terms = self._job.terms
        tasks = (
            Task(each.sides[0].entry.file, partial(compared, *each, terms), renames=False)
            for each in self.pairs
        )
        return track(self._job.runner.run(tasks), "comparing", len(self.pairs))

    def keep(self) -> Iterator[Compared | InputError]:
        """Each is saved before it is yielded, in place of any of the same photographs."""
        job, intake, names = self._job, Intake(self._job), UniqueIds()
        earlier = {frozenset(each.photographs): each.name for each in job.store.comparisons()}
        for name in earlier.values():
            names.reserve(name)

        def task(sides: Sequence[Measuring]) -> Task:
            known = [done for done in map(intake.known, sides) if done]
            shapes = {tuple(sorted(done.record[0].measured.measures.shape)) for done in known}
            is_done = len(known) == 2 and len(shapes) == 1 and shapes != {(0, 0)}
            return Task(
                sides[0].entry.file,
                Done(known) if is_done else partial(_measured, sides),
                renames=False,
            )

        outcomes = track(
            job.runner.run(task(each.sides) for each in self.pairs), "comparing", len(self.pairs)
        )
        for outcome, each in zip(outcomes, self.pairs, strict=True):
            if isinstance(outcome, InputError):
                self.unread.append(outcome)
                yield outcome
                continue
            with job.store.saving():
                ids = [intake.keep(done)[0].id for done in outcome]
                name = earlier.get(frozenset(ids)) or names.claim(each.name)
                curves = [curve.entry.id for curve in each.curves] or None
                job.store.put_comparison(
                    kept := Compared(name=name, photographs=ids, curves=curves)
                )
            yield kept
        job.note_run("photograph", self._paths, self.unread)
        yield from measure_corrections_again(job.store)


def _measured(sides: Sequence[Measuring]) -> Done:
    photographs = [side.read() for side in sides]
    both = zip(sides, photographs, inspected_alike(sides, photographs), strict=True)
    return Done([side.done(photograph, [found]) for side, photograph, found in both])


def _curves_by_file(
    shots: Sequence[Entry],
    shot_paths: Sequence[Path],
    curves: Sequence[CurveEntry],
    curve_paths: Sequence[Path],
    judged: dict[str, JudgedCurve],
) -> dict[str, JudgedCurve | None]:
    """Each photograph's curve, by the photograph's address."""
    roots = {"photograph": folders_named(shot_paths), "curve": folders_named(curve_paths)}
    places = places_of([*shots, *curves], roots)
    shots = [each.but(id=each.address) for each in placed(shots, places)]
    for entry in (curves := placed(curves, places)):
        judged[entry.id].entry = entry
    paired = pair(shots, curves).curves
    return {
        each.id: curve_for(each, [judged[name] for name in paired.get(each.id, ())])
        for each in shots
    }
