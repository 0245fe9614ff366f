"""Comparing two photographs of one module: from Python, or as a job of a batch."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, overload

from pvtriage.discovery import UniqueIds
from pvtriage.el.findings.changes import find_changes
from pvtriage.el.findings.inspection import Inspection
from pvtriage.el.findings.matching import match
from pvtriage.el.grid.geometry import Grid
from pvtriage.el.photograph import Photograph
from pvtriage.errors import InputError
from pvtriage.report.el.comparison import changes_overlay, comparison_record
from pvtriage.report.el.overlays import jpeg
from pvtriage.report.el.records import Record, record_of
from pvtriage.report.el.wording import Wording
from pvtriage.triage.arguments import Source, SourceLike, name_of, read_source, sources_in
from pvtriage.triage.batch.jobs import Done
from pvtriage.triage.inspect import MODULES_FOLDER, PDF_PIXELS, Setup, facts_of, notices_of


@overload
def compare(before: SourceLike, after: SourceLike, **options: Any) -> Record: ...
@overload
def compare(
    before: Iterable[SourceLike], after: Iterable[SourceLike], **options: Any
) -> list[Record]: ...
def compare(
    before: SourceLike | Iterable[SourceLike],
    after: SourceLike | Iterable[SourceLike],
    **options: Any,
) -> Record | list[Record]:
    """The object that `pvtriage el compare --json` prints. The keywords are its options.

    Each photograph is a path or an array. Two lists are paired in their order, and give a list.
    """
    if "all_modules" in options:
        raise InputError("compare", "all_modules is not a known key")
    setup = Setup.from_keywords("compare", **options)
    (earlier, is_list), (later, is_list_too) = (
        sources_in(each, "compare") for each in (before, after)
    )
    if (len(earlier), is_list) != (len(later), is_list_too):
        raise InputError("compare", "it takes two photographs, or two lists of the same length.")
    setup.check_serial(len(earlier))
    ids, records = UniqueIds(), []
    for sources in zip(earlier, later, strict=True):
        named = name_of(sources[0]), name_of(sources[1])
        records.append(Comparing(sources, named, ids.claim(named[0].stem), None, setup)().record)
    return records if is_list else records[0]


@dataclass(frozen=True)
class Comparing:
    sources: tuple[Source, Source]
    named: tuple[Path, Path]  # as the user wrote them
    id: str
    output_name: str | None  # None to make no picture and no PDF
    setup: Setup

    def __call__(self) -> Done:
        words, photographs = Wording(self.setup.language), self._photographs()
        found: list[Inspection] = []
        records = []
        for file, photograph, grids in zip(
            self.named, photographs, self._grids(photographs), strict=True
        ):
            found.append(self.setup.inspected(photograph.light, grids[0]))
            facts = facts_of(self.id, file, photograph, self.setup.particulars)
            notices = notices_of(photograph, grids)
            records.append(record_of(facts, found[-1], notices, self.setup.limits, words))
        before, after = found
        if (matched := match(before, after)) is None:
            shapes = ["{}×{}".format(*each.grid.shape) for each in found]
            cause = f"has {shapes[0]} cells, but {self.named[1]} has {shapes[1]}. Try --grid."
            raise InputError(self.named[0], cause)
        changes = find_changes(before, after, matched, self.setup.limits)
        record = comparison_record(records[0], records[1], matched, changes, words)
        if self.output_name is None:
            return Done(record)
        from pvtriage.report.el.comparison_pdf import comparison_pdf  # slow to import

        drawn, stem = changes_overlay(changes), f"{MODULES_FOLDER}/{self.output_name}"
        record["pictures"] = {"changes": f"{stem}.changes.jpg"}
        pdf = comparison_pdf(
            record, [jpeg(each, PDF_PIXELS) for each in (before.picture, drawn)], words
        )
        return Done(record, {f"{stem}.changes.jpg": jpeg(drawn), f"{stem}.comparison.pdf": pdf})

    def _photographs(self) -> list[Photograph]:
        photographs = []
        for source, named in zip(self.sources, self.named, strict=True):
            try:
                photographs.append(read_source(source))
            except InputError as error:
                raise InputError(named, error.cause) from None
        return photographs

    def _grids(self, photographs: list[Photograph]) -> list[list[Grid]]:
        """Damage can hide a grid, so the clearer photograph says what the other must have."""
        sides = list(zip(photographs, self.named, strict=True))
        found = [self.setup.grids_in(photograph.light, path) for photograph, path in sides]
        clearer = min(found, key=lambda grids: (not grids, bool(grids and grids[0].doubts)))
        for index, (photograph, path) in enumerate(sides):
            if clearer and not (
                found[index] and sorted(found[index][0].shape) == sorted(clearer[0].shape)
            ):
                hints = self.setup.hints.model_copy(update={"grid": clearer[0].shape})
                found[index] = replace(self.setup, hints=hints).grids_in(photograph.light, path)
            if not found[index]:
                raise InputError(path, "shows no module that can be compared. Try --grid.")
        return found
