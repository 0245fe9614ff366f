"""What has changed between two judged photographs of one module."""

from dataclasses import dataclass
from typing import NamedTuple

from pvtriage.el.judge.verdict import Judgement
from pvtriage.job.history import PmpChange
from pvtriage.job.pictures import Pictures
from pvtriage.output.journal import Done
from pvtriage.report.el.comparison import changes_overlay, comparison_files, comparison_record
from pvtriage.report.el.overlays import PDF_PIXELS, jpeg
from pvtriage.report.el.records import Record
from pvtriage.report.el.wording import PhotographWording
from pvtriage.settings.inspection import Limits


class Side(NamedTuple):
    judgement: Judgement
    record: Record
    pictures: Pictures


@dataclass(frozen=True)
class Comparing:
    """Its record lacks `before` and `after`, and is None if the two grids differ."""

    name: str
    sides: tuple[Side, Side]
    pmp: PmpChange | None
    runs_backwards: bool
    limits: Limits
    language: str
    stem: str | None = None  # of its picture and its PDF, if they are wanted

    def __call__(self) -> Done:
        # These are slow to import, and most reports compare nothing anew.
        from pvtriage.el.changes.differences import as_corrected, find_changes
        from pvtriage.el.changes.matching import match
        from pvtriage.el.measure.inspection import Inspection

        before, after = (
            Inspection(side.judgement.measures, *(each.read() for each in side.pictures))
            for side in self.sides
        )
        if not (
            before.measures.cells and after.measures.cells and (matched := match(before, after))
        ):
            return Done(None)
        found = find_changes(before, after, matched, self.limits)
        found = as_corrected(found, *(side.judgement.cells for side in self.sides))
        words, records = PhotographWording(self.language), [side.record for side in self.sides]
        record = comparison_record(self.name, records, found, self.pmp, self.runs_backwards, words)
        if self.stem is None:
            return Done(record)
        from pvtriage.report.el.comparison_pdf import comparison_pdf  # slow to import

        drawn, (picture, pdf) = changes_overlay(found), comparison_files(self.stem)
        record["pictures"] = {"changes": picture}
        shown = [jpeg(each, PDF_PIXELS) for each in (before.picture, drawn)]
        return Done(
            record, {picture: jpeg(drawn), pdf: comparison_pdf(self.whole(record), shown, words)}
        )

    def whole(self, record: Record) -> Record:
        return record | {"before": self.sides[0].record, "after": self.sides[1].record}
