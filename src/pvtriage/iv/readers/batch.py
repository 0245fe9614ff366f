"""Many files as one batch: which to read, what the user says of them, and a unique id each."""

import logging
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from pvtriage.discovery import UniqueIds, find_files
from pvtriage.errors import InputError
from pvtriage.iv.curves import Curve, Datasheet
from pvtriage.iv.readers.curve_files import curves_or_raise, scan_curves
from pvtriage.iv.readers.datasheets import find_datasheet
from pvtriage.iv.readers.facts import Facts
from pvtriage.iv.readers.instruments import is_companion
from pvtriage.iv.readers.module_table import OF_PHOTOGRAPHS, ModuleTable
from pvtriage.iv.readers.options import ReadOptions
from pvtriage.own_files import is_own_output
from pvtriage.settings.base import Settings, validate

Scanned = tuple[Path, Curve | InputError]

_JSON = (".json", ".jsonl")
_READ = (".csv", ".tsv", ".tab", ".txt", ".dat", ".asc", ".iv", ".xlsx", ".xlsm", *_JSON)
SUFFIXES = frozenset({*_READ, ".xls", ".ods", ".mfr"})  # these three get a message, not silence
_PROSE = re.compile(r"(read ?me|l[eé]eme|liesmich|licen[cs]e|notes|notas|notizen)", re.IGNORECASE)
_TABLES = ("modules.csv", "modules.xlsx")
_CONDITIONS = {"irradiance", "temperature"}
_log = logging.getLogger(__name__)


class _Keywords(Settings):
    """Those of `load_curves`, with the ranges of the command's options."""

    module: Datasheet | Annotated[str, Field(strict=True)] | Path | None
    module_table: Path | None
    cec_table: Path | None
    serial: str | None
    irradiance: float | None = Field(ge=0, le=2000)
    rear_irradiance: float | None = Field(ge=0, le=2000)
    temperature: float | None = Field(ge=-60, le=120)
    modules_in_string: int | None = Field(ge=1, le=1000)
    strings_in_parallel: int | None = Field(ge=1, le=1000)
    cable_resistance: float | None = Field(ge=0, le=1000)


@dataclass(frozen=True)
class Setup:
    """A table's row goes before `facts`, and `facts` before what the file itself says."""

    options: ReadOptions = field(default_factory=ReadOptions)
    facts: Facts = field(default_factory=dict)
    table: ModuleTable | None = None


def load_curves(
    *paths: str | Path | Iterable[str | Path],
    module: str | Path | Datasheet | None = None,
    irradiance: float | None = None,
    temperature: float | None = None,
    modules_in_string: int | None = None,
    module_table: str | Path | None = None,
    strings_in_parallel: int | None = None,
    cable_resistance: float | None = None,
    rear_irradiance: float | None = None,
    cec_table: str | Path | None = None,
    serial: str | None = None,
    **options: Any,
) -> list[Curve]:
    """The curves in files and folders. Raises InputError at the first that cannot be read.

    The arguments are the options of `pvtriage iv diagnose`, in W/m² and °C. `options` are those
    that settle what a file leaves open, such as `voltage_column` and `decimal`.
    """
    arguments = locals()
    given = validate(_Keywords, {key: arguments[key] for key in _Keywords.model_fields}, "keywords")
    facts = given.model_dump(exclude={"module", "module_table", "cec_table"}, exclude_none=True)
    if isinstance(given.module, Datasheet):
        facts["datasheet"] = given.module
    elif given.module is not None:
        facts["datasheet"] = find_datasheet(given.module, given.cec_table)
    table = ModuleTable(given.module_table, given.cec_table) if given.module_table else None
    setup = Setup(validate(ReadOptions, options, "keywords"), facts, table)
    lists = [[each] if isinstance(each, str | os.PathLike) else each for each in paths]
    files = [path for each in lists for path in validate(list[Path], each, "paths")]
    return curves_or_raise(item for _, item in with_unique_ids(scan_paths(files, setup)))


def scan_paths(paths: Sequence[Path], setup: Setup) -> Iterator[Scanned]:
    """The curves and errors under what the user named. Naming no curve file is an error too."""
    files = _curve_files(paths, setup.table)
    for path in paths:
        if not find_files([path], SUFFIXES):
            cause = f"no curve files in it. They end in {', '.join(_READ)}."
            yield path, InputError(path, cause)
        elif not files:
            yield path, InputError(path, "only notes, tables or earlier results; no curves.")
    yield from _scan_files(files, setup, paths)


def _curve_files(paths: Sequence[Path], table: ModuleTable | None) -> list[Path]:
    """The files to read: not a folder's read-me or module table, nor results of an earlier run."""
    named = set(paths)
    files = []
    for file in find_files(paths, SUFFIXES):
        if (table and file.resolve() == table.path.resolve()) or is_own_output(file):
            continue
        if file not in named and file.name.lower() in _TABLES and is_module_table(file):
            _log.warning("%s: not used. To use it, name it with --module-table.", file)
        elif file in named or not _PROSE.fullmatch(file.stem):
            files.append(file)
    return [file for file in files if not is_companion(file)] or files


def is_module_table(file: Path) -> bool:
    try:
        ModuleTable(file)
    except InputError:
        return False
    return True


def _scan_files(files: Sequence[Path], setup: Setup, named: Sequence[Path]) -> Iterator[Scanned]:
    for file in files:
        last_error, unlisted = "", False
        # Programs keep all manner of things in JSON, also in a folder of curves.
        stray = file.suffix.lower() in _JSON and len(files) > 1 and file not in named
        for item in scan_curves(file, setup.options, may_hold_none=stray):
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
            given = setup.facts | {k: v for k, v in (row or {}).items() if k not in OF_PHOTOGRAPHS}
            given |= {f"{name}_origin": "given" for name in given.keys() & _CONDITIONS}
            yield file, replace(item, **given)
        if unlisted and setup.table:
            _log.warning("%s: no row for it in %s.", file, setup.table.path)


def with_unique_ids(items: Iterable[Scanned]) -> Iterator[Scanned]:
    """An id that was given before gets `~2`, `~3` and so on."""
    ids = UniqueIds()
    for file, item in items:
        if isinstance(item, Curve) and (name := ids.claim(item.id)) != item.id:
            item = replace(item, id=name)
        yield file, item


def scan_folder(folder: Path) -> Iterator[Curve | InputError]:
    """A project's folder of curves, with its `module.yaml` and its `modules.csv` if it has them."""
    table = next((folder / name for name in _TABLES if (folder / name).is_file()), None)
    module = folder / "module.yaml"
    setup = Setup(
        facts={"datasheet": find_datasheet(module)} if module.is_file() else {},
        table=ModuleTable(table) if table else None,
    )
    files = _curve_files([folder], setup.table) if folder.is_dir() else []
    return (item for _, item in with_unique_ids(_scan_files(files, setup, [])))
