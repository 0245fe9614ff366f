"""Many files as one batch: which to read, what the user says of them, and a unique id each."""

import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from pvtriage.discovery import find_files
from pvtriage.errors import InputError
from pvtriage.iv.curves import Curve, Datasheet
from pvtriage.iv.readers.curve_files import SUFFIXES, curves_or_raise, scan_curves
from pvtriage.iv.readers.datasheets import find_datasheet
from pvtriage.iv.readers.facts import Facts
from pvtriage.iv.readers.instruments import is_companion
from pvtriage.iv.readers.module_table import ModuleTable
from pvtriage.iv.readers.options import ReadOptions
from pvtriage.iv.readers.own_outputs import is_own_output

_PROSE = re.compile(r"(read ?me|l[eé]eme|liesmich|licen[cs]e|notes|notas|notizen)", re.IGNORECASE)
_TABLES = ("modules.csv", "modules.xlsx")
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Setup:
    """A table's row goes before `facts`, and `facts` before what the file itself says."""

    options: ReadOptions = field(default_factory=ReadOptions)
    facts: Facts = field(default_factory=dict)
    table: ModuleTable | None = None


def load_curves(
    *paths: str | Path,
    module: str | Path | Datasheet | None = None,
    irradiance: float | None = None,
    temperature: float | None = None,
    modules_in_string: int | None = None,
    module_table: str | Path | None = None,
    strings_in_parallel: int | None = None,
    cable_resistance: float | None = None,
    rear_irradiance: float | None = None,
    cec_table: str | Path | None = None,
    **options: str,
) -> list[Curve]:
    """The curves in files and folders. Raises InputError at the first that cannot be read.

    The arguments are the options of `pvtriage iv diagnose`, in W/m² and °C. `options` are those
    that settle what a file leaves open, such as `voltage_column` and `decimal`.
    """
    newer = Path(cec_table) if cec_table else None
    given = {
        "datasheet": find_datasheet(module, newer) if isinstance(module, str | Path) else module,
        "irradiance": irradiance,
        "temperature": temperature,
        "modules_in_string": modules_in_string,
        "strings_in_parallel": strings_in_parallel,
        "cable_resistance": cable_resistance,
        "rear_irradiance": rear_irradiance,
    }
    setup = Setup(
        ReadOptions(**options),
        {name: value for name, value in given.items() if value is not None},
        ModuleTable(Path(module_table), newer) if module_table else None,
    )
    return curves_or_raise(item for _, item in scan_paths(list(map(Path, paths)), setup))


def scan_paths(paths: Sequence[Path], setup: Setup) -> Iterator[tuple[Path, Curve | InputError]]:
    """The curves and errors under what the user named. Naming no curve file is an error too."""
    files = _curve_files(paths, setup.table)
    for path in paths:
        if path.is_dir() and not find_files([path], SUFFIXES):
            cause = "no curve files in it. They end in .csv, .tsv, .txt, .dat or .xlsx."
            yield path, InputError(path, cause)
        elif not files:
            yield path, InputError(path, "only notes, tables or earlier results; no curves.")
    yield from _scan_files(files, setup)


def _curve_files(paths: Sequence[Path], table: ModuleTable | None) -> list[Path]:
    """The files to read: not a folder's read-me or module table, nor results of an earlier run."""
    named = set(paths)
    files = []
    for file in find_files(paths, SUFFIXES):
        if (table and file.resolve() == table.path.resolve()) or is_own_output(file):
            continue
        if file not in named and file.name.lower() in _TABLES and _is_module_table(file):
            _log.warning("%s: not used. To use it, name it with --module-table.", file)
        elif file in named or not _PROSE.fullmatch(file.stem):
            files.append(file)
    return [file for file in files if not is_companion(file)] or files


def _is_module_table(file: Path) -> bool:
    try:
        ModuleTable(file)
    except InputError:
        return False
    return True


def _scan_files(files: Iterable[Path], setup: Setup) -> Iterator[tuple[Path, Curve | InputError]]:
    """Each file's curves and errors. An id that was given before gets `~2`, `~3` and so on."""
    uses: Counter[str] = Counter()
    for file in files:
        last_error, unlisted = "", False
        for item in scan_curves(file, setup.options):
            if isinstance(item, InputError):
                yield file, item
                continue
            try:
                row = setup.table.facts_for(file, item.id) if setup.table else {}
            except InputError as error:
                if str(error) != last_error:
                    yield file, InputError(file, last_error := str(error))
                continue
            unlisted |= row is None
            # A name that is no valid text could be neither printed nor stored.
            name = stem = item.id.encode(errors="replace").decode()
            while uses[name]:
                uses[stem] += 1
                name = f"{stem}~{uses[stem]}"
            uses[name] = 1
            yield file, replace(item, id=name, **(setup.facts | (row or {})))
        if unlisted and setup.table:
            _log.warning("%s: no row for it in %s.", file, setup.table.path)


def scan_folder(folder: Path) -> Iterator[Curve | InputError]:
    """A project's folder of curves, with its `module.yaml` and its `modules.csv` if it has them."""
    table = next((folder / name for name in _TABLES if (folder / name).is_file()), None)
    module = folder / "module.yaml"
    setup = Setup(
        facts={"datasheet": find_datasheet(module)} if module.is_file() else {},
        table=ModuleTable(table) if table else None,
    )
    files = _curve_files([folder], setup.table) if folder.is_dir() else []
    return (item for _, item in _scan_files(files, setup))
