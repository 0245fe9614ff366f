"""Comparing two photographs of one module, with no job to keep them in."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any, overload

from pvtriage.discovery import UniqueIds
from pvtriage.errors import InputError
from pvtriage.iv.diagnosis.findings import Diagnosis
from pvtriage.job.claims import Claim
from pvtriage.job.judged import JudgedCurve, judge_photograph
from pvtriage.job.pictures import StoredPicture
from pvtriage.job.terms import Terms, terms_alone
from pvtriage.output.journal import Done
from pvtriage.report.el.records import Record, limits_record, record_of
from pvtriage.report.el.wording import PhotographWording
from pvtriage.triage.arguments import SourceLike, sources_in
from pvtriage.triage.batch.running import Runner
from pvtriage.triage.changes import Comparing, Side
from pvtriage.triage.keywords import Request
from pvtriage.triage.measure import Measuring, inspected_alike


@overload
def compare(before: SourceLike, after: SourceLike, **options: Any) -> Record: ...
@overload
def compare(
    before: Iterable[SourceLike], after: Iterable[SourceLike], **options: Any
) -> list[Record]: ...
def compare(
    before: SourceLike | Iterable[SourceLike],
    after: SourceLike | Iterable[SourceLike],
    *,
    curves: Sequence[Diagnosis] | None = None,
    **options: Any,
) -> Record | list[Record]:
    """The object that `pvtriage el compare --json` prints. The keywords are its options.

    Each photograph is a path or an array. Two lists are paired in their order, and give a list.
    `curves` are one module's two results from `diagnose`, before and after.
    """
    if "all_modules" in options:
        raise InputError("compare", "all_modules is not a known key")
    request = Request.from_keywords("compare", **options)
    (earlier, is_list), (later, is_list_too) = (
        sources_in(each, "compare") for each in (before, after)
    )
    if (len(earlier), is_list) != (len(later), is_list_too):
        raise InputError("compare", "it takes two photographs, or two lists of the same length.")
    request.check_serial(len(earlier))
    given = curves if isinstance(curves, Iterable) else [] if curves is None else [curves]
    sweeps = [JudgedCurve.given(each, "compare") for each in given]
    if sweeps and (len(sweeps), len(earlier)) != (2, 1):
        raise InputError("compare", "curves takes two results of `diagnose`, of one module.")
    ids, terms = UniqueIds(), terms_alone(request.said)
    pairs = (list(map(request.measuring, each)) for each in zip(earlier, later, strict=True))
    works = (partial(compared, ids.claim(two[0].entry.name), two, sweeps, terms) for two in pairs)
    with Runner() as runner:
        records = list(runner.each(works))
    return records if is_list else records[0]


def compared(
    name: str, sides: Sequence[Measuring], curves: Sequence[JudgedCurve], terms: Terms
) -> Done:
    photographs = [side.read() for side in sides]
    limits, words = limits_record(terms.criteria), PhotographWording(terms.presentation.language)
    judged, shown = [], []
    for index, found in enumerate(inspected_alike(sides, photographs)):
        (entry,) = sides[index].done(photographs[index], [found]).record
        judged.append(
            judge_photograph(entry.but(id=name), terms.criteria, curves[index : index + 1])
        )
        pictures = StoredPicture(found.picture), StoredPicture(found.layers)
        shown.append(
            Side(judged[-1].judgement, record_of(judged[-1], dict(limits), words), pictures)
        )
    claim = Claim(name, None, (judged[0], judged[1]), (curves[0], curves[1]) if curves else None)
    comparing = Comparing(
        name, (shown[0], shown[1]), claim.pmp, claim.runs_backwards, terms.criteria, words.language
    )
    return Done(comparing.whole(comparing().record))
