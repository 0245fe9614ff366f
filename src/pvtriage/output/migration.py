"""Recognising the files of releases 0.1 and 0.2, which kept no hashes of what they wrote.

Their journal has the size and date of each image's files, which proves one unchanged. Of any other
file it can at best be told that it was edited. One that shows no sign of that is listed as not
proven, so a copy of it is kept when it is replaced.
"""

import json
from collections.abc import Iterator
from contextlib import closing
from itertools import count
from pathlib import Path
from typing import Any

from pvtriage.files import file_stamp
from pvtriage.output.database import Database
from pvtriage.output.ledger import Entry, sha256_of
from pvtriage.own_files import is_own_output

_JOURNAL = ".pvtriage-journal-1.sqlite"
# Each command's reports, in the order in which it wrote them.
_REPORTS = (
    (
        *("diagnoses.csv", "diagnoses.json"),
        *("thesis/dictionary.json", "thesis/lists.json", "report.html"),
    ),
    ("inspections.json", "cells.csv", "inspections.csv", "inspections.html"),
    ("comparisons.json", "comparisons.csv"),
)
_LONGEST_REPORTING = 600 * 10**9  # ns, from the first of these to the last
_PDFS = ("plant*.pdf", "pdf/*.pdf", "modules/**/*.pdf")


def files_of_a_release(folder: Path) -> Iterator[Entry]:
    stamps = _journalled(folder)
    unchanged = {path for path, stamp in stamps.items() if file_stamp(folder / path) == stamp}
    if unchanged:
        yield from (Entry(path, sha256_of(folder / path), path) for path in sorted(unchanged))
    else:  # copying a folder changes all its dates
        for path, (size, _) in stamps.items():
            if (stamp := file_stamp(folder / path)) and stamp[0] == size:
                yield _unproven(folder, folder / path)
    for file in (file for pattern in _PDFS for file in sorted(folder.glob(pattern))):
        if file.relative_to(folder).as_posix() not in stamps and _is_pdf_as_written(file):
            yield _unproven(folder, file)
    for names in _REPORTS:
        written = {name: found for name in names if (found := report_named(folder / name))}
        dates = [file.stat().st_mtime_ns for file in written.values()]
        for (name, file), date in zip(written.items(), dates, strict=True):
            # A later one was saved again after the run.
            if date <= min(dates[-1], min(dates) + _LONGEST_REPORTING):
                yield _unproven(folder, file)._replace(name=name)


def _unproven(folder: Path, file: Path) -> Entry:
    path = file.relative_to(folder).as_posix()
    return Entry(path, sha256_of(file), path, proven=False)


def journal_records(folder: Path, command: str) -> list[Any]:
    return [json.loads(text) for name, _, text in _journal(folder) if name.startswith(command)]


def _journalled(folder: Path) -> dict[str, list[int]]:
    stamps = (json.loads(text) for _, text, _ in _journal(folder))
    return {path: stamp for each in stamps for path, stamp in each.items() if stamp}


def _journal(folder: Path) -> list[tuple[str, str, str]]:
    if not (folder / _JOURNAL).is_file():
        return []
    with closing(Database(folder / _JOURNAL)) as journal:
        if not journal.run("SELECT 1 FROM sqlite_master WHERE name = 'done'"):
            return []
        return journal.run("SELECT name, stamps, record FROM done ORDER BY rowid")


def report_named(file: Path) -> Path | None:
    """It got a number if a user's file had its name."""
    numbers = count(2)
    found = file
    while found.exists() and not is_own_output(found):
        found = file.with_stem(f"{file.stem}-{next(numbers)}")
    return found if found.exists() else None


def _is_pdf_as_written(file: Path) -> bool:
    """An editor either appends to a PDF, or writes it anew with a head of its own."""
    if not is_own_output(file):
        return False
    content = file.read_bytes()
    return b"ReportLab" in content[:100] and content.partition(b"%%EOF")[2] == b"\n"
