"""Options and checks that several commands share."""

import math
from collections.abc import Callable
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
    metavar="DIR",
    help="Write CSV, JSON, an HTML page and PDFs here. A stopped batch resumes.",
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
    help="CSV or xlsx: each file's module, serial number and conditions.",
)


def given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def opened(read: Callable[[Any], Value], argument: object, option: str) -> Value | None:
    """An option that cannot be used makes a wrong call, unlike an input file that cannot."""
    try:
        return None if argument is None else read(argument)
    except (InputError, OSError) as error:
        raise click.BadParameter(str(error), param_hint=option) from None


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
