"""`pvtriage el`: electroluminescence images."""

import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from pvtriage.cli import options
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
    for result in segment_files(paths, out, model, cell_size, overlay, ray):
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


def _limit(name: str, metavar: str, text: str) -> Callable[[Any], Any]:
    return click.option(f"--{name}", metavar=metavar, help=text)


@el.command()
@options.paths_argument
@_model_option
@options.reports_option
@options.json_option
@click.option(
    "--grid",
    metavar="ROWSxCOLUMNS",
    help="Such as 6x10, in either order, instead of finding it.",
)
@click.option(
    "--corners",
    metavar="X,Y,X,Y,X,Y,X,Y",
    callback=_parse_corners,
    help="The four outer corners of the cells, in pixels, instead of finding them.",
)
@_limit("min-crack-length", "SIDES", "From which a cell is cracked. [default: 0.1]")
@_limit("min-inactive-share", "SHARE", "From which a cell has an inactive area. [default: 0.01]")
@_limit("min-gridline-faults", "N", "From which a cell's are reported. [default: 10]")
@_limit("min-brightness", "SHARE", "Of the lit cells; a dimmer cell is dark. [default: 0.3]")
@_limit("max-cracked-share", "SHARE", "Of the cells; more is faulty. [default: 0.1]")
@_limit("max-inactive-share", "SHARE", "Of any one cell; more is faulty. [default: 0.08]")
@click.option(
    "--max-pictures",
    type=click.IntRange(0),
    default=50,
    show_default=True,
    metavar="N",
    help="The N worst modules are shown in the HTML page.",
)
@options.ray_option
@click.option(
    "--curves",
    multiple=True,
    type=click.Path(exists=True, path_type=Path),
    help="I-V curves named like the photographs, to report beside them. The next four options "
    "describe them.",
)
@options.module_option
@options.irradiance_option
@options.temperature_option
@options.module_table_option
def inspect(
    paths: tuple[Path, ...],
    model: Path | None,
    out: Path | None,
    as_json: bool,
    grid: str | None,
    corners: Any,
    max_pictures: int,
    ray: str | None,
    curves: tuple[Path, ...],
    module: str | None,
    irradiance: float | None,
    temperature: float | None,
    module_table: Path | None,
    **limits: str | None,
) -> None:
    """Find the cells in photographs of whole modules, and judge each module.

    PATH is a PNG, TIFF or JPEG file, or a folder of them. A picture of one cell is 1 by 1.

    Exits with 0 when all was read, whatever the verdicts, and with 1 when something was not.
    """
    from pvtriage.report.el.terminal import module_lines, tally
    from pvtriage.report.text import printable
    from pvtriage.settings.inspection import GridHints, Limits
    from pvtriage.triage.inspect import Setup
    from pvtriage.triage.inspect_batch import Run

    hints = _checked(GridHints, {"grid": grid, "corners": corners})
    setup = Setup(model and model.absolute(), hints, _checked(Limits, limits))
    if not curves and options.given(a=module, b=irradiance, c=temperature, d=module_table):
        raise click.UsageError("--module, --module-table and the conditions need --curves.")
    options.prepare_outputs(out)
    facts = {"irradiance": irradiance, "temperature": temperature}
    results, unread = _diagnosed(curves, module, module_table, facts) if curves else ([], [])

    run = Run(setup, results, out, max_pictures, unread)
    for outcome in run.outcomes(paths, ray):
        if isinstance(outcome, InputError):
            click.echo(printable(str(outcome)), err=True)
        else:
            click.echo(json.dumps(outcome) if as_json else module_lines(outcome))
    if curves and not run.paired:
        click.echo("No curve is named like a photograph, by its id or serial number.", err=True)
    if run.verdicts:
        click.echo(tally(run.verdicts, run.page), err=True)
    if run.unread:
        raise SystemExit(1)


def _checked(kind: type[options.Value], values: dict[str, Any]) -> options.Value:
    from pvtriage.settings.base import validate

    try:
        return validate(kind, options.given(**values), "")
    except InputError as error:
        named = re.sub(
            r"(?:^|(?<=; ))\w+", lambda key: "--" + key[0].replace("_", "-"), error.cause
        )
        raise click.UsageError(named) from None


def _diagnosed(
    curves: tuple[Path, ...], module: str | None, module_table: Path | None, facts: dict[str, Any]
) -> tuple[list[Any], list[InputError]]:
    from pvtriage.settings.diagnosis import DiagnosisSettings
    from pvtriage.triage.diagnose import Run

    run = Run(options.curve_setup(module, module_table, {}, **facts), DiagnosisSettings(), None)
    return list(run.diagnosed(curves)), run.unread
