"""`pvtriage iv`: I-V curves."""

import io
import math
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar, get_args

import click

from pvtriage.errors import InputError

Value = TypeVar("Value")


class _Number(click.FloatRange):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        return number if math.isfinite(number) else self.fail(f"{value} is no number.", param, ctx)


class _Classifiers(click.Choice):
    """Looks its choices up when they are needed, so that no other command waits for pydantic."""

    def __init__(self) -> None:
        self.case_sensitive = False

    @property
    def choices(self) -> Sequence[str]:  # type: ignore[override]
        from pvtriage.settings.diagnosis import Classifier

        return get_args(Classifier)


def _check_encoding(context: click.Context, param: click.Parameter, name: str | None) -> str | None:
    try:
        "".encode(name or "ascii")
    except LookupError:
        raise click.BadParameter(f"{name} is not a known encoding.") from None
    return name


@click.group()
def iv() -> None:
    """I-V curves."""


@iv.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=Path)
@click.option(
    "--module",
    metavar="NAME|FILE.yaml",
    help="A name in the CEC table, or a file with voc, isc, vmp, imp and cells.",
)
@click.option(
    "--irradiance",
    type=_Number(0, 2000),
    metavar="W",
    help="In W/m², on the module; overrides the files.",
)
@click.option(
    "--temperature",
    type=_Number(-60, 120),
    metavar="C",
    help="Of the cells, in °C; overrides the files.",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, writable=True, path_type=Path),
    metavar="DIR",
    help="Write CSV, JSON, an HTML page and PDFs here.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line, not a table.")
@click.option(
    "--language",
    type=click.Choice(["en", "es"], case_sensitive=False),
    default="en",
    show_default=True,
    help="Of the table, the findings and the reports.",
)
@click.option(
    "--module-table",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="CSV or xlsx: each file's module, serial number and conditions.",
)
@click.option(
    "--modules-in-string",
    type=click.IntRange(1, 1000),
    metavar="N",
    help="Modules in series; overrides the files.",
)
@click.option(
    "--cable-resistance",
    type=_Number(0, 1000),
    metavar="OHMS",
    help="Of both leads together; its voltage drop is taken out.",
)
@click.option("--classifier", type=_Classifiers(), help="Instead of the recommended one.")
@click.option(
    "--models",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    metavar="DIR",
    help="Learned classifiers from the pipeline, instead of the shipped ones.",
)
@click.option(
    "--max-pdfs",
    type=click.IntRange(0),
    default=200,
    show_default=True,
    metavar="N",
    help="The N worst modules get a PDF.",
)
@click.option("--voltage-column", metavar="NAME", help="Its name, or its number from 1.")
@click.option("--current-column", metavar="NAME", help="Its name, or its number from 1.")
@click.option("--curve-column", metavar="NAME", help="The column that tells curves apart.")
@click.option("--voltage-unit", type=click.Choice(["V", "mV"]), help="Overrides the files.")
@click.option("--current-unit", type=click.Choice(["A", "mA"]), help="Overrides the files.")
@click.option("--decimal", type=click.Choice([".", ","]), help="The files' decimal mark.")
@click.option("--encoding", callback=_check_encoding, metavar="NAME", help="Such as cp1250.")
def diagnose(
    paths: tuple[Path, ...],
    module: str | None,
    irradiance: float | None,
    temperature: float | None,
    out: Path | None,
    as_json: bool,
    language: Any,
    module_table: Path | None,
    modules_in_string: int | None,
    cable_resistance: float | None,
    classifier: str | None,
    models: Path | None,
    max_pdfs: int,
    **reading: str | None,
) -> None:
    """Find faults and failed sweeps in measured I-V curves.

    PATH is a CSV, TSV, text or xlsx file, or a folder of them. Columns, units and conditions are
    found from the files; the options from --voltage-column on settle what a file leaves open.

    Exits with 0 when all was read, whatever the verdicts, and with 1 when something was not.
    """
    from pvtriage.iv.datasheets import find_datasheet
    from pvtriage.iv.readers.batch import Setup
    from pvtriage.iv.readers.module_table import ModuleTable
    from pvtriage.iv.readers.options import ReadOptions
    from pvtriage.report.iv.run import Run
    from pvtriage.report.iv.wording import Wording
    from pvtriage.settings.diagnosis import DiagnosisSettings

    facts = _given(
        datasheet=_opened(find_datasheet, module, "--module"),
        irradiance=irradiance,
        temperature=temperature,
        modules_in_string=modules_in_string,
    )
    setup = Setup(
        ReadOptions(**reading), facts, _opened(ModuleTable, module_table, "--module-table")
    )
    settings = DiagnosisSettings(**_given(classifier=classifier, cable_resistance=cable_resistance))
    _opened(lambda folder: folder.mkdir(parents=True, exist_ok=True), out, "--out")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # an old console has no Ω

    run = Run(setup, settings, models, keep=out is not None)
    words = Wording(language)
    (run.print_json if as_json else run.print_table)(paths, words)
    if out and run.results:
        from pvtriage.report.iv.folder import write_reports
        from pvtriage.settings.iv_reports import ReportSettings

        reports = ReportSettings(language=language, max_pdfs=max_pdfs)
        page, pdfs, modules = write_reports(run.results, out, reports, run.unread)
        click.echo(words.sentence("written", page=page), err=True)
        if 0 < pdfs < modules:
            click.echo(words.sentence("pdfs_limited", shown=pdfs, total=modules), err=True)
    if run.unread:
        raise SystemExit(1)


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def _opened(read: Callable[[Any], Value], argument: object, option: str) -> Value | None:
    """An option that cannot be used makes a wrong call, unlike a curve file that cannot."""
    try:
        return None if argument is None else read(argument)
    except (InputError, OSError) as error:
        raise click.BadParameter(str(error), param_hint=option) from None
