"""Files that a person drops on a job. They are kept in its folder, and measured from there."""

import errno
import filecmp
import shutil
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from itertools import chain, count
from pathlib import Path
from typing import IO, Annotated

from pydantic import Field

from pvtriage.discovery import UniqueNames
from pvtriage.errors import InputError, LockedError
from pvtriage.files import WriteError, draft_for
from pvtriage.iv.curves import Datasheet
from pvtriage.iv.readers.batch import Setup, is_module_table
from pvtriage.iv.readers.datasheets import MODULE_SUFFIXES, find_datasheet, look_up
from pvtriage.iv.readers.module_table import ModuleTable
from pvtriage.output.folder import OutputFolder
from pvtriage.settings.base import Settings
from pvtriage.settings.job import Said
from pvtriage.triage.curve_intake import add_curves
from pvtriage.triage.diagnose import CurveFiles
from pvtriage.triage.image_files import is_image
from pvtriage.triage.inspect_batch import add_photographs
from pvtriage.triage.keywords import Request
from pvtriage.triage.open_job import OpenJob, open_job

UPLOADS = "uploads"
_DEEPEST, _SPARE_BYTES = 12, 200 << 20


class Told(Settings):
    """What a person says of the files that they add."""

    module: Annotated[str, Field(max_length=300)] | None = None  # a name in the CEC table
    irradiance: float | None = Field(None, ge=0, le=2000)
    temperature: float | None = Field(None, ge=-60, le=120)
    modules_in_string: int | None = Field(None, ge=1, le=1000)


def keep_upload(folder: Path, name: str, content: IO[bytes], size: int) -> str:
    """Returns its name among the uploads. It never replaces another file, but gets a number."""
    *parents, last = [
        UniqueNames().claim(part) for part in name.split("/")[-_DEEPEST:] if part.strip(".")
    ] or ["_"]
    file = within(folder, "/".join([UPLOADS, *parents, last]))
    if shutil.disk_usage(folder).free < size + _SPARE_BYTES:
        raise WriteError(errno.ENOSPC, "the disk is nearly full", file)
    with draft_for(file.with_name(f"{time.monotonic_ns()}")) as draft:
        with draft.open("wb") as opened:
            shutil.copyfileobj(content, opened)
        numbered = (file.with_stem(f"{file.stem}-{number}") for number in count(2))
        free = next(
            at for at in chain([file], numbered) if not at.exists() or filecmp.cmp(at, draft, False)
        )
        if not free.exists():
            draft.replace(free)
    return free.relative_to(folder.resolve() / UPLOADS).as_posix()


def within(folder: Path, name: str) -> Path:
    """Raises InputError if the name leads elsewhere, as by `..` or a link."""
    if "\0" in name or not (file := (folder / name).resolve()).is_relative_to(folder.resolve()):
        raise InputError(name, "not within the job.")
    return file


@contextmanager
def when_free(folder: Path, waiting: Callable[[LockedError], object]) -> Iterator[OpenJob]:
    """The job, opened as a command opens it, as soon as no other is writing to it."""
    with ExitStack() as stack:
        while True:
            try:
                out = stack.enter_context(OutputFolder(folder))
                break
            except LockedError as error:
                waiting(error)
        yield stack.enter_context(open_job(out, Said()))


class Uploads:
    """A datasheet or a module table among them describes the others."""

    def __init__(self, folder: Path, names: Sequence[str], told: Told) -> None:
        """Raises InputError if the module is not known, before anything is measured."""
        files = [within(folder / UPLOADS, name) for name in dict.fromkeys(names)]
        self.photographs = list(filter(is_image, files))
        sheets = [each for each in files if each.suffix.lower() in MODULE_SUFFIXES]
        others = [each for each in files if not is_image(each) and each not in sheets]
        tables = list(filter(is_module_table, others))
        if len(tables) > 1 or (len(sheets) > 1 and not tables):
            raise InputError(
                (tables if len(tables) > 1 else sheets)[1].name,
                "add one module table or datasheet at a time.",
            )
        self.curves = [each for each in others if each not in tables]
        self._table = ModuleTable(tables[0]) if tables else None
        self._sheet: Datasheet | None = look_up(told.module) if told.module else None
        if len(sheets) == 1:
            self._sheet = self._sheet or find_datasheet(sheets[0])
        facts = told.model_dump(exclude={"module"}, exclude_none=True)
        self._facts = facts | ({"datasheet": self._sheet} if self._sheet else {})

    def add_to(self, job: OpenJob) -> Iterator[int]:
        """Yields how many files are done. Those that cannot be read are noted in the job."""
        if self.curves:
            add_curves(
                job,
                CurveFiles(
                    self.curves, Setup(facts=self._facts, table=self._table), lambda _: None
                ),
            )
        yield (done := len(self.curves))
        if self.photographs:
            request = replace(Request.from_keywords(""), datasheet=self._sheet, table=self._table)
            for _ in add_photographs(job, self.photographs, request):
                yield (done := min(done + 1, len(self.curves) + len(self.photographs)))
