"""Inspecting photographs from Python."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal, overload

from pvtriage.discovery import UniqueIds
from pvtriage.el.grid.layouts import Shape
from pvtriage.errors import InputError
from pvtriage.iv.diagnosis.findings import Diagnosis
from pvtriage.job.judged import JudgedCurve, judge_job, judge_photograph
from pvtriage.job.terms import terms_alone
from pvtriage.report.el.records import Record, limits_record, record_of
from pvtriage.report.el.wording import PhotographWording
from pvtriage.settings.el_set import Corners
from pvtriage.triage.arguments import SourceLike, sources_in
from pvtriage.triage.batch.running import Runner
from pvtriage.triage.keywords import Request


@overload
def inspect(path: SourceLike, *, all_modules: Literal[True], **options: Any) -> list[Record]: ...
@overload
def inspect(path: SourceLike, **options: Any) -> Record: ...
@overload
def inspect(path: Iterable[SourceLike], **options: Any) -> list[Record]: ...
def inspect(
    path: SourceLike | Iterable[SourceLike],
    *,
    model: str | Path | None = None,
    grid: Shape | None = None,
    corners: Corners | None = None,
    curve: Diagnosis | None = None,
    all_modules: bool = False,
    **options: Any,
) -> Record | list[Record]:
    """The object that `pvtriage el inspect --json` prints for one photograph.

    `path` may also be the photograph as a grey or RGB array, or a list of paths or arrays. A list,
    or `all_modules`, gives a list of objects. The keywords are the command's options, such as
    `grid=(6, 10)` or `max_cracked_share=0.05`. `curve` is the same module's result from `diagnose`.
    """
    options |= {"model": model, "grid": grid, "corners": corners, "all_modules": all_modules}
    request = Request.from_keywords("inspect", **options)
    terms, (sources, is_list) = terms_alone(request.said), sources_in(path, "inspect")
    request.check_serial(len(sources))
    curves = [JudgedCurve.given(curve, "inspect")] if curve is not None else []
    if curves and len(sources) > 1:
        raise InputError("inspect", f"one curve was given for {len(sources)} photographs.")

    ids, entries = UniqueIds(), []
    with Runner() as runner:
        for modules in runner.each(map(request.measuring, sources)):
            request.check_modules_in(modules[0].file, len(modules))
            entries += [each.but(id=ids.claim(each.name)) for each in modules]
    if curves and len(entries) == 1:
        judged = [judge_photograph(entries[0], terms.criteria, curves)]
    else:
        judged = judge_job(entries, [], terms.criteria).photographs
    limits, words = limits_record(terms.criteria), PhotographWording(terms.presentation.language)
    records = [record_of(each, dict(limits), words) for each in judged]
    return records if is_list or request.setup.all_modules else records[0]
