"""`pvtriage report` and `pvtriage correct`: work on a job that has its measurements."""

import re
from pathlib import Path
from typing import Any

import click

from pvtriage.cli import options
from pvtriage.cli.judging import reported, tell, working_on
from pvtriage.cli.printing import print_curves, print_photographs
from pvtriage.errors import PvtriageError

job_argument = click.argument(
    "folder", metavar="JOB", type=click.Path(exists=True, file_okay=False, path_type=Path)
)


@click.command()
@job_argument
@options.limits_option
@options.json_option
@options.language_option
@options.gadf_option
@options.max_pdfs_option
@options.max_pictures_option
@options.ray_option
def report(folder: Path, limits: Path | None, as_json: bool, ray: str | None, **shown: Any) -> None:
    """Judge a job again, and bring all its reports up to date.

    JOB is the folder that an earlier command had as --out. Neither the photographs nor a model are
    needed. Run this after you have edited JOB/job.yaml.
    """
    from pvtriage.settings.job import Said, read_limits
    from pvtriage.triage.open_job import check_is_job
    from pvtriage.triage.report import Reports

    said = Said(options.given(**shown), options.opened(read_limits, limits, "--limits"))
    check_is_job(folder)
    with working_on(folder, (), said, ray) as job, reported(job, reports := Reports(job)):
        judged = reports.judged
        print_photographs(
            (reports.record(each, as_json) for each in judged.photographs),
            as_json,
            reports.language,
            None,
        )
        pairs = zip(judged.curves, reports.curve_results, strict=True)
        if results := [result for curve, result in pairs if not curve.entry.beside_photographs]:
            print_curves(results, as_json, reports.language)


def _parse_cell(context: click.Context, param: click.Parameter, text: str | None) -> Any:
    if text is not None and not (
        found := re.fullmatch(r"\(?\s*(\d{1,3})\s*[,x ]\s*(\d{1,3})\s*\)?", text)
    ):
        raise click.BadParameter("it takes the row and the column, as in 3,7.")
    return text and tuple(map(int, found.groups()))  # type: ignore[union-attr]


@click.command()
@job_argument
@click.argument("name", metavar="ID")
@click.option(
    "--cell", metavar="ROW,COLUMN", callback=_parse_cell, help="As numbered in the overlay."
)
@click.option(
    "--finding",
    "findings",
    multiple=True,
    metavar="NAME",
    help="All that this cell has, such as cracked or inactive; or sound. Repeat it for several.",
)
@click.option(
    "--share",
    type=options.Number(0, 1, min_open=True),
    help="Of the cell, that the finding covers.",
)
@click.option(
    "--mode", type=click.Choice(["A", "B", "C"], case_sensitive=False), help="Of its cracks."
)
@options.grid_option
@options.corners_option
@click.option(
    "--verdict", metavar="NAME", help="Such as sound or faulty, in place of the machine's."
)
@options.irradiance_option
@options.temperature_option
@click.option("--drop", is_flag=True, help="Leave this measurement out.")
@click.option("--undo", is_flag=True, help="Take back its latest correction, or that of --cell.")
@click.option("--by", required=True, metavar="NAME", help="Who makes the correction.")
@click.option("--reason", required=True, metavar="TEXT", help="The report prints it.")
@options.model_option
def correct(
    folder: Path, name: str, undo: bool, by: str, reason: str, model: Path | None, **asked: Any
) -> None:
    """Correct a measurement of a job. The verdict, the lot and the reports follow.

    ID is the id that the reports show, a file's name, or a serial number. What the machine found
    stays on record.
    """
    from pvtriage.job.corrections import Signature
    from pvtriage.report.job.terminal import correction_line
    from pvtriage.settings.job import Said
    from pvtriage.triage.correct import Corrector, entries_called
    from pvtriage.triage.open_job import check_is_job
    from pvtriage.triage.report import Reports

    change = _change(undo, **asked)
    try:
        signature = Signature.now(by, reason)
    except PvtriageError as error:
        raise click.BadParameter(str(error), param_hint="--by and --reason") from None
    check_is_job(folder)
    with working_on(folder, (), Said(), None) as job:
        corrector = Corrector(job.store, job.terms.criteria, signature, model and model.absolute())
        entries = entries_called(job.store, name)
        made = (
            corrector.undo(entries, asked["cell"]) if undo else corrector.correct(entries, change)
        )
        with reported(job, reports := Reports(job)):
            numbers, ids = {each.number for each in made}, {(each.kind, each.id) for each in made}
            for applied in reports.judged.corrections:
                if applied.correction.number in numbers:
                    tell(correction_line(applied, reports.language))
            seen = (
                each for each in reports.judged.photographs if ("photograph", each.entry.id) in ids
            )
            print_photographs(map(reports.record, seen), False, reports.language, None)
            if results := [
                each for each in reports.curve_results if ("curve", each.diagnosis.curve.id) in ids
            ]:
                print_curves(results, False, reports.language)


def _change(
    undo: bool,
    cell: Any,
    findings: tuple[str, ...],
    share: float | None,
    mode: str | None,
    verdict: str | None,
    drop: bool,
    irradiance: float | None,
    temperature: float | None,
    **hints: str | None,
) -> Any:
    from pvtriage.job.corrections import Change, Conditions
    from pvtriage.settings.base import validate
    from pvtriage.settings.inspection import GridHints
    from pvtriage.triage.correct import restatement

    hints = options.given(**hints)
    given = options.given(irradiance=irradiance, temperature=temperature)
    if sum(map(bool, (findings, hints, given, verdict, drop, undo))) != 1:
        raise click.UsageError(
            "Give one of --finding, --grid with --corners, the conditions, --verdict, --drop "
            "or --undo."
        )
    if (bool(cell) != bool(findings) and not undo) or ((share or mode) and not findings):
        raise click.UsageError("--cell, --finding, --share and --mode go together.")
    if undo:
        return None
    try:
        said = restatement(",".join(findings).split(","), share, mode) if findings else None
    except PvtriageError as error:
        raise click.BadParameter(str(error), param_hint="--finding") from None
    with options.as_usage_errors():
        grid = validate(GridHints, hints, "") if hints else None
    named = verdict and re.sub("[-_]", " ", verdict).strip().lower()
    return Change(
        cell=cell,
        said=said,
        hints=grid,
        conditions=Conditions(**given) if given else None,
        verdict=named,
        drop=drop,
    )
