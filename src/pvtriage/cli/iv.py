"""`pvtriage iv`: I-V curves."""

from collections.abc import Iterable, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any, get_args

import click

from pvtriage.cli import options
from pvtriage.cli.judging import reported, tell, working_on
from pvtriage.cli.printing import preparing, print_curves, print_prepared
from pvtriage.cli.writing import writing_to

_FACTS = (
    *("irradiance", "rear_irradiance", "temperature", "serial"),
    *("modules_in_string", "strings_in_parallel", "cable_resistance"),
)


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


def _limit(flag: str, highest: float, metavar: str, text: str) -> Any:
    return click.option(flag, type=options.Number(0, highest), metavar=metavar, help=text)


@click.group()
def iv() -> None:
    """I-V curves."""


@iv.command()
@options.paths_argument
@options.module_option
@options.irradiance_option
@options.temperature_option
@options.reports_option
@options.json_option
@options.language_option
@options.serial_option
@options.module_table_option
@click.option(
    "--modules-in-string",
    type=click.IntRange(1, 1000),
    metavar="N",
    help="Modules in series; overrides the files.",
)
@click.option(
    "--cable-resistance",
    type=options.Number(0, 1000),
    metavar="OHMS",
    help="Of both leads together; its voltage drop is taken out. Overrides the files.",
)
@click.option(
    "--strings-in-parallel",
    type=click.IntRange(1, 1000),
    metavar="N",
    help="Strings that were traced together; overrides the files.",
)
@click.option(
    "--rear-irradiance",
    type=options.Number(0, 2000),
    metavar="W",
    help="In W/m², behind bifacial modules; overrides the files.",
)
@click.option(
    "--cec-table",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A newer CEC table of modules, to look names up in first.",
)
@click.option(
    "--peers/--no-peers",
    default=None,
    help="Also compare each curve with the others of its module type and string length.",
)
@options.limits_option
@_limit("--max-loss", 100, "PCT", "A loss that is surely beyond this is faulty; 10 by default.")
@_limit("--age", 50, "YEARS", "Of the modules; lowers the expected power.")
@_limit("--degradation", 5, "PCT", "For each year of --age; 0.5 by default.")
@_limit("--tolerance", 20, "PCT", "Allowed below the nameplate; overrides the datasheet.")
@_limit("--irradiance-accuracy", 30, "PCT", "Of the sensor, either way; 2 by default.")
@_limit("--temperature-accuracy", 30, "K", "Of the cells' temperature, either way; 2 by default.")
@click.option("--classifier", type=_Classifiers(), help="Instead of the recommended one.")
@click.option(
    "--models",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    metavar="DIR",
    help="Learned classifiers from the pipeline, instead of the shipped ones.",
)
@options.max_pdfs_option
@options.gadf_option
@options.ray_option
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
    out: Path | None,
    as_json: bool,
    limits: Path | None,
    module_table: Path | None,
    cec_table: Path | None,
    models: Path | None,
    classifier: str | None,
    ray: str | None,
    **chosen: Any,
) -> None:
    """Find faults and failed sweeps in measured I-V curves.

    PATH is a CSV, TSV, text or xlsx file, or a folder of them. Columns, units and conditions are
    found from the files; the options from --voltage-column on settle what a file leaves open.

    Exits with 0 when all was read, whatever the verdicts, and with 1 when something was not.
    """
    from pvtriage.iv.readers.cec import cec_table as read_cec_table
    from pvtriage.iv.readers.options import ReadOptions
    from pvtriage.settings.job import Said, read_limits
    from pvtriage.triage.diagnose import CurveFiles, diagnosed

    def taken(names: Iterable[str]) -> dict[str, Any]:
        return options.given(**{name: chosen.pop(name) for name in names})

    options.opened(read_cec_table, cec_table, "--cec-table")
    reading = taken(field.name for field in fields(ReadOptions))
    setup = options.curve_setup(module, module_table, reading, cec_table, **taken(_FACTS))
    said = Said(options.given(**chosen), options.opened(read_limits, limits, "--limits"))
    files, classifier = CurveFiles(paths, setup, tell), classifier or "rules"
    if out:
        _into_job(files, out, said, classifier, models, ray, as_json)
    else:
        criteria, shown = said.alone()
        settings = criteria.for_curves().model_copy(update={"classifier": classifier})
        with writing_to(None, paths):
            prepared = diagnosed(files, settings, models, ray, preparing(as_json, shown.language))
            print_prepared(prepared, as_json, shown.language)
    if files.unread:
        raise SystemExit(1)


def _into_job(
    files: Any,
    out: Path,
    said: Any,
    classifier: str,
    models: Path | None,
    ray: str | None,
    as_json: bool,
) -> None:
    from pvtriage.report.iv.wording import CurveWording
    from pvtriage.triage.curve_intake import add_curves
    from pvtriage.triage.report import Reports

    with working_on(out, files.paths, said, ray) as job:
        added = [each.id for each in add_curves(job, files, classifier, models)]
        reports = Reports(job)
        results = {each.diagnosis.curve.id: each for each in reports.curve_results}
        shown = (results[name] for name in added if name in results)
        print_curves(shown, as_json, reports.language)
        with reported(job, reports):
            if results and job.out:
                tell(
                    CurveWording(reports.language).sentence(
                        "written", page=job.out.path_of("report.html")
                    )
                )
