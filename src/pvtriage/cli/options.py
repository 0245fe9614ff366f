"""Options and checks that several commands share."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import click

from pvtriage.errors import InputError

Value = TypeVar("Value")


class Number(click.FloatRange):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        return number if math.isfinite(number) else self.fail(f"{value} is no number.", param, ctx)


paths_argument = click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=Path)
json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object a line, not a table."
)
reports_option = click.option(
    "--out",
    type=click.Path(file_okay=False, writable=True, path_type=Path),
    metavar="JOB",
    help="The folder of a job, for the measurements and the reports. A later run adds to "
    "it, and a stopped one resumes.",
)
limits_option = click.option(
    "--limits",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    metavar="FILE.yaml",
    help="Limits by their names, and a contract's rules. They replace all that a job had.",
)
language_option = click.option(
    "--language",
    type=click.Choice(["en", "es"], case_sensitive=False),
    help="Of the findings and the reports; en by default.",
)
gadf_option = click.option(
    "--gadf/--no-gadf", default=None, help="Show a curve's GADF images in its PDF."
)
max_pdfs_option = click.option(
    "--max-pdfs",
    type=click.IntRange(0),
    metavar="N",
    help="Of curves, the N worst modules get a PDF; 200 by default.",
)
max_pictures_option = click.option(
    "--max-pictures",
    type=click.IntRange(0),
    metavar="N",
    help="The page of photographs shows the N worst; 50 by default.",
)
model_option = click.option(
    "--model",
    type=click.Path(exists=True, path_type=Path),
    help="A model from the pipeline, instead of the shipped one.",
)
grid_option = click.option(
    "--grid", metavar="ROWSxCOLUMNS", help="Such as 6x10, in either order, instead of finding it."
)
corners_option = click.option(
    "--corners",
    metavar="X,Y,X,Y,X,Y,X,Y",
    help="The four outer corners of the cells, in pixels, instead of finding them.",
)
serial_option = click.option(
    "--serial", metavar="TEXT", help="The serial number, if all is of one module."
)
ray_option = click.option(
    "--ray",
    metavar="ADDRESS",
    help="Spread the work over a Ray cluster: ray://HEAD:10001, HEAD:6379 on one of its nodes, "
    "or `local` to start one here.",
)
module_option = click.option(
    "--module",
    metavar="NAME|FILE",
    help="A name in the CEC table, a PVsyst .PAN file, or YAML with voc, isc, vmp, imp and cells.",
)
irradiance_option = click.option(
    "--irradiance",
    type=Number(0, 2000),
    metavar="W",
    help="In W/m², on the module; overrides the files.",
)
temperature_option = click.option(
    "--temperature",
    type=Number(-60, 120),
    metavar="C",
    help="Of the cells, in °C; overrides the files.",
)
module_table_option = click.option(
    "--module-table",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="CSV or xlsx: each file's module, serial number, time, conditions and grid.",
)


def given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def opened(read: Callable[[Any], Value], argument: object, option: str) -> Value | None:
    """An option that cannot be used makes a wrong call, unlike an input file that cannot."""
    try:
        return None if argument is None else read(argument)
    except (InputError, OSError) as error:
        raise click.BadParameter(str(error), param_hint=option) from None


@contextmanager
def as_usage_errors() -> Iterator[None]:
    """Report an error in the keywords, or in a file of limits, as a wrong call of the command."""
    try:
        yield
    except InputError as error:
        if str(error.path) not in ("", "."):
            raise click.BadParameter(str(error), param_hint="--limits") from None
        named = re.sub(
            r"(?:^|(?<=; ))\w+", lambda key: "--" + key[0].replace("_", "-"), error.cause
        )
        raise click.UsageError(named) from None


def curve_setup(
    module: str | None,
    module_table: Path | None,
    reading: dict[str, Any],
    cec_table: Path | None = None,
    **facts: Any,
) -> Any:
    """How to read curves, from the options above."""
    from pvtriage.iv.readers.batch import Setup
    from pvtriage.iv.readers.datasheets import find_datasheet
    from pvtriage.iv.readers.module_table import ModuleTable
    from pvtriage.iv.readers.options import ReadOptions

    sheet = opened(lambda name: find_datasheet(name, cec_table), module, "--module")
    table = opened(lambda path: ModuleTable(path, cec_table), module_table, "--module-table")
    return Setup(ReadOptions(**reading), given(datasheet=sheet, **facts), table)
