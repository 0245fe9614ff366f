"""`pvtriage el`: electroluminescence images."""

import json
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from pvtriage.cli import options
from pvtriage.cli.writing import writing_to
from pvtriage.errors import InputError

_model_option = click.option(
    "--model",
    type=click.Path(exists=True, path_type=Path),
    help="A model from the pipeline, instead of the shipped one.",
)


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
@_model_option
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
    from pvtriage.triage.segment import segment_files

    written = failed = 0
    with writing_to(out, paths) as folder:
        assert folder  # --out is required
        for result in segment_files(paths, folder, model, cell_size, overlay, ray):
            for line in filter(None, result.message.split("\n")):
                click.echo(printable(line), err=True)
            written += result.mask is not None
            failed += result.mask is None
        click.echo(f"{written} of {written + failed} masks written to {out}", err=True)
    if failed:
        raise SystemExit(1)


def _parse_corners(context: click.Context, param: click.Parameter, text: str | None) -> Any:
    numbers = re.findall(r"[^\s,;()\[\]]+", text or "")
    if text is not None and len(numbers) != 8:
        raise click.BadParameter("it takes eight numbers: x and y of each corner, in pixels.")
    return list(zip(numbers[::2], numbers[1::2], strict=True)) or None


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
    _model_option,
    options.reports_option,
    options.json_option,
    click.option(
        "--language",
        type=click.Choice(["en", "es"], case_sensitive=False),
        default="en",
        show_default=True,
        help="Of the findings and the reports.",
    ),
    click.option(
        "--grid",
        metavar="ROWSxCOLUMNS",
        help="Such as 6x10, in either order, instead of finding it.",
    ),
    click.option("--serial", metavar="TEXT", help="The serial number, if there is one module."),
    click.option("--test-current", metavar="A", help="That lit the module, for the report."),
    click.option(
        "--limits",
        type=click.Path(exists=True, dir_okay=False, path_type=Path),
        metavar="FILE.yaml",
        help="Any of the limits below, by their names. An option overrides the file.",
    ),
    *(click.option(f"--{name}", metavar=unit, help=text) for name, unit, text in _LIMITS),
    options.ray_option,
)


def _judging_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_JUDGING_OPTIONS):
        command = option(command)
    return command


@el.command()
@options.paths_argument
@_judging_options
@click.option(
    "--corners",
    metavar="X,Y,X,Y,X,Y,X,Y",
    callback=_parse_corners,
    help="The four outer corners of the cells, in pixels, instead of finding them.",
)
@click.option("--all-modules", is_flag=True, help="Inspect every module in a photograph.")
@click.option(
    "--max-pictures",
    type=click.IntRange(0),
    default=50,
    show_default=True,
    metavar="N",
    help="The N worst modules are shown in the HTML page.",
)
@click.option(
    "--curves",
    multiple=True,
    type=click.Path(exists=True, path_type=Path),
    help="I-V curves with the photographs' folders and names, or serial numbers, to report "
    "beside them. The next four options describe them.",
)
@options.module_option
@options.irradiance_option
@options.temperature_option
@options.module_table_option
def inspect(
    paths: tuple[Path, ...],
    out: Path | None,
    as_json: bool,
    max_pictures: int,
    ray: str | None,
    curves: tuple[Path, ...],
    module: str | None,
    irradiance: float | None,
    temperature: float | None,
    module_table: Path | None,
    **judging: Any,
) -> None:
    """Find the cells in photographs of whole modules, and judge each module.

    PATH is a PNG, TIFF, JPEG or raw file, or a folder of them. A picture of one cell is 1 by 1.

    Exits with 0 when all was read, whatever the verdicts, and with 1 when something was not.
    """
    from pvtriage.iv.readers.module_table import ModuleTable
    from pvtriage.report.el.terminal import module_lines, tally
    from pvtriage.report.el.wording import Wording
    from pvtriage.triage.inspect_batch import Curves, Run

    setup = _setup(judging)
    if not curves and options.given(a=module, b=irradiance, c=temperature):
        raise click.UsageError("--module and the conditions need --curves.")
    table = options.opened(ModuleTable, module_table, "--module-table")
    facts = {"irradiance": irradiance, "temperature": temperature}
    words = Wording(setup.language)

    with writing_to(out, paths) as folder:
        beside = _diagnosed(curves, module, module_table, facts) if curves else Curves()
        run = Run(setup, beside, folder, max_pictures, table)
        lines = partial(module_lines, words=words)
        _echo(run.outcomes(paths, ray), json.dumps if as_json else lines)
        if run.verdicts:
            click.echo(tally(run.verdicts, run.page, words), err=True)
    if run.unread:
        raise SystemExit(1)


@el.command()
@click.argument("before", type=click.Path(exists=True, path_type=Path))
@click.argument("after", type=click.Path(exists=True, path_type=Path))
@_judging_options
def compare(
    before: Path, after: Path, out: Path | None, as_json: bool, ray: str | None, **judging: Any
) -> None:
    """Show what has changed in a module between two photographs.

    BEFORE and AFTER are two photographs, or two folders whose photographs are paired by name.
    """
    from pvtriage.report.el.terminal import comparison_lines
    from pvtriage.report.el.wording import Wording
    from pvtriage.triage.compare_batch import Run

    if before.is_dir() != after.is_dir():
        raise click.UsageError("BEFORE and AFTER should be two photographs, or two folders.")
    setup = _setup(judging)
    lines = partial(comparison_lines, words=Wording(setup.language))
    with writing_to(out, (before, after)) as folder:
        run = Run(setup, folder)
        _echo(run.outcomes(before, after, ray), json.dumps if as_json else lines)
    if run.unread:
        raise SystemExit(1)


def _echo(outcomes: Iterable[Any], text_of: Callable[[Any], str]) -> None:
    from pvtriage.report.text import printable
    from pvtriage.triage.inspect import SharedSerialError

    try:
        for outcome in outcomes:
            if isinstance(outcome, dict):
                click.echo(text_of(outcome))
            else:
                click.echo(printable(str(outcome)), err=True)
    except SharedSerialError as error:
        raise click.BadParameter(str(error), param_hint="--serial") from None


def _setup(judging: dict[str, Any]) -> Any:
    from pvtriage.triage.inspect import Setup

    try:
        setup = Setup.from_keywords("", **options.given(**judging))
    except InputError as error:
        if str(error.path) not in ("", "."):
            raise click.BadParameter(str(error), param_hint="--limits") from None
        named = re.sub(
            r"(?:^|(?<=; ))\w+", lambda key: "--" + key[0].replace("_", "-"), error.cause
        )
        raise click.UsageError(named) from None
    return replace(setup, model=setup.model and setup.model.absolute())


def _diagnosed(
    curves: tuple[Path, ...], module: str | None, module_table: Path | None, facts: dict[str, Any]
) -> Any:
    from pvtriage.settings.diagnosis import DiagnosisSettings
    from pvtriage.triage.diagnose import Run
    from pvtriage.triage.inspect_batch import Curves

    run = Run(options.curve_setup(module, module_table, {}, **facts), DiagnosisSettings(), None)
    return Curves(curves, list(run.diagnosed(curves)), run.unread)
