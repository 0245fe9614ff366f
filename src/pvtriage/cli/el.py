"""`pvtriage el`: electroluminescence images."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from pvtriage.cli import options
from pvtriage.cli.judging import reported, tell, telling, working_on
from pvtriage.cli.printing import print_comparisons, print_photographs
from pvtriage.cli.writing import writing_to


@click.group()
def el() -> None:
    """Electroluminescence images."""


@el.command()
@options.paths_argument
@click.option(
    "--out",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="Folder for the masks and classes.json. A stopped batch resumes.",
)
@options.model_option
@click.option(
    "--cell-size",
    type=click.IntRange(min=32),
    metavar="PX",
    help="The longer side of a cell in the images, if it is not 200 to 320 px.",
)
@click.option("--overlay", is_flag=True, help="Also write each image with its classes in colour.")
@options.ray_option
def segment(
    paths: tuple[Path, ...],
    out: Path,
    model: Path | None,
    cell_size: int | None,
    overlay: bool,
    ray: str | None,
) -> None:
    """Mark cracks, inactive areas, ribbons and more in images of cells.

    PATH is a PNG, TIFF or JPEG file, or a folder of them. Each gets <stem>.mask.png, of class
    indices.
    """
    from pvtriage.report.text import printable
    from pvtriage.triage.batch.running import Runner
    from pvtriage.triage.segment import segment_files

    written = failed = 0
    with writing_to(out, paths) as folder, Runner(ray) as runner:
        assert folder  # --out is required
        for result in segment_files(paths, folder, model, cell_size, overlay, runner):
            for line in filter(None, result.message.split("\n")):
                click.echo(printable(line), err=True)
            written += result.mask is not None
            failed += result.mask is None
        click.echo(f"{written} of {written + failed} masks written to {out}", err=True)
    if failed:
        raise SystemExit(1)


_LIMITS = (
    ("min-crack-length", "SIDES", "From which a cell is cracked. [default: 0.08]"),
    ("min-inactive-share", "SHARE", "From which a cell has an inactive area. [default: 0.005]"),
    ("min-uneven-share", "SHARE", "From which another shortfall is reported. [default: 0.05]"),
    ("min-gridline-faults", "N", "From which a cell's are reported. [default: 16]"),
    ("min-brightness", "SHARE", "Of the lit cells; a dimmer cell is dark. [default: 0.3]"),
    ("dim-brightness", "SHARE", "Of the lit cells; a dimmer cell is dim. [default: 0.68]"),
    ("max-cracked-share", "SHARE", "Of the cells; more is faulty. [default: 0.1]"),
    ("max-degraded-share", "SHARE", "Of the cells: dim, corroded or uneven. [default: 0.04]"),
    ("max-broken-ribbons", "N", "Cells with one; more is faulty. [default: 0]"),
    ("max-inactive-share", "SHARE", "Of any one cell; more is faulty. [default: 0.08]"),
    ("max-uneven-share", "SHARE", "Of any one cell; more is faulty. [default: 0.3]"),
)
_JUDGING_OPTIONS = (
    options.model_option,
    options.reports_option,
    options.json_option,
    options.language_option,
    options.grid_option,
    options.serial_option,
    click.option("--test-current", metavar="A", help="That lit the module, for the report."),
    options.limits_option,
    *(click.option(f"--{name}", metavar=unit, help=text) for name, unit, text in _LIMITS),
    options.ray_option,
    options.module_option,
    options.module_table_option,
    click.option(
        "--curves",
        multiple=True,
        type=click.Path(exists=True, path_type=Path),
        help="I-V curves with the photographs' folders and names, or serial numbers, to report "
        "beside them. The next options describe them.",
    ),
    options.irradiance_option,
    options.temperature_option,
    options.gadf_option,
)


def _judging_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_JUDGING_OPTIONS):
        command = option(command)
    return command


@el.command()
@options.paths_argument
@_judging_options
@options.corners_option
@click.option("--all-modules", is_flag=True, help="Inspect every module in a photograph.")
@options.max_pictures_option
def inspect(
    paths: tuple[Path, ...], out: Path | None, as_json: bool, ray: str | None, **asked: Any
) -> None:
    """Find the cells in photographs of whole modules, and judge each module.

    PATH is a PNG, TIFF, JPEG or raw file, or a folder of them. A picture of one cell is 1 by 1.

    Exits with 0 when all was read, whatever the verdicts, and with 1 when something was not.
    """
    from pvtriage.job.pairing import complaints
    from pvtriage.triage.inspect_batch import add_photographs
    from pvtriage.triage.report import Reports

    request, files = _request(**asked)
    with _one_serial(), working_on(out, paths, request.said, ray) as job:
        added = [each.id for each in telling(add_photographs(job, paths, request), job)]
        curves = _add_curves(job, files)
        with reported(job, reports := Reports(job)):
            by_id = {each.entry.id: each for each in reports.judged.photographs}
            seen = [by_id[name] for name in added if name in by_id]
            if files.paths:
                list(
                    telling(
                        complaints(reports.judged.pairs, (each.entry for each in seen), curves), job
                    )
                )
            page = job.out.path_of("inspections.html") if job.out else None
            print_photographs(
                (reports.record(each, as_json) for each in seen), as_json, reports.language, page
            )


@el.command()
@click.argument("before", type=click.Path(exists=True, path_type=Path))
@click.argument("after", type=click.Path(exists=True, path_type=Path))
@_judging_options
def compare(
    before: Path, after: Path, out: Path | None, as_json: bool, ray: str | None, **asked: Any
) -> None:
    """Show what has changed in a module between two photographs.

    BEFORE and AFTER are two photographs, or two folders whose photographs are paired by name. With
    --curves, it also gives the change in Pmp. Give that twice, for before and for after, if the
    curves are not named like the photographs.
    """
    from pvtriage.triage.compare_batch import Comparisons
    from pvtriage.triage.report import Reports

    if before.is_dir() != after.is_dir():
        raise click.UsageError("BEFORE and AFTER should be two photographs, or two folders.")
    request, files = _request(**asked)
    with _one_serial(), working_on(out, (before, after), request.said, ray) as job:
        run, language = Comparisons(job, (before, after), request), job.terms.presentation.language
        if files.paths:
            run.add_curves(_add_curves(job, files), files.paths)
        list(telling([*run.notes, *run.unread], job))
        if out is None:
            print_comparisons(telling(run.records(), job), as_json, language)
            return
        names = [each.name for each in telling(run.keep(), job)]
        with reported(job, reports := Reports(job)):
            print_comparisons(filter(None, map(reports.comparisons.get, names)), as_json, language)


def _request(
    curves: Sequence[Path],
    module: str | None,
    module_table: Path | None,
    irradiance: float | None,
    temperature: float | None,
    **asked: Any,
) -> tuple[Any, Any]:
    """What is asked of the photographs, and the files of their curves."""
    from pvtriage.triage.diagnose import CurveFiles
    from pvtriage.triage.keywords import Request

    shown = options.given(**{name: asked.pop(name, None) for name in ("gadf", "max_pictures")})
    with options.as_usage_errors():
        request = Request.from_keywords("", **options.given(**asked))
    if not curves and (irradiance, temperature) != (None, None):
        raise click.UsageError("--irradiance and --temperature need --curves.")
    setup = options.curve_setup(
        module, module_table, {}, irradiance=irradiance, temperature=temperature
    )
    said = replace(request.said, options={**request.said.options, **shown})
    request = replace(request, said=said, datasheet=setup.facts.get("datasheet"), table=setup.table)
    return request, CurveFiles(curves, setup, tell)


def _add_curves(job: Any, files: Any) -> list[Any]:
    from pvtriage.triage.curve_intake import add_curves

    added = add_curves(job, files, beside_photographs=True) if files.paths else []
    job.failures += files.unread
    return added


@contextmanager
def _one_serial() -> Iterator[None]:
    from pvtriage.triage.keywords import SharedSerialError

    try:
        yield
    except SharedSerialError as error:
        raise click.BadParameter(str(error), param_hint="--serial") from None
