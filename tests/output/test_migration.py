import json
import os
import shutil
import sqlite3
from contextlib import closing

import pytest

from pvtriage.output.folder import EARLIER, OutputFolder
from tests.fixtures.releases import RELEASES

# Later releases keep a hash of each file, so their folders need no migration.
without_hashes = pytest.mark.parametrize("release", RELEASES[:1], indirect=True, ids=["0.1"])


@pytest.fixture
def reports(stored, tmp_path):
    return shutil.copytree(stored / "curves", tmp_path / "curves") / "reports"


def contents(folder):
    files = (file for file in folder.rglob("[!.]*") if file.is_file())
    named = {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}
    return {name: content for name, content in named.items() if not name.startswith(".")}


def rerun(pvtriage, reports):
    result = pvtriage("iv", "diagnose", reports.parent / "roof-3.csv", "--out", reports)
    assert result.exit_code == 0
    return result


@without_hashes
def test_a_releases_reports_are_replaced_and_a_copy_is_kept(pvtriage, reports):
    before = contents(reports)
    assert EARLIER in rerun(pvtriage, reports).stderr
    assert not any("-2." in name for name in contents(reports).keys() - {"pdf/roof-2.pdf"})
    curves = json.loads((reports / "diagnoses.json").read_bytes())["curves"]
    assert [each["id"] for each in curves] == [
        each["id"] for each in json.loads(before["diagnoses.json"])["curves"]
    ]
    assert dict(before.items() - contents(reports).items()) == contents(reports / EARLIER)
    assert EARLIER not in rerun(pvtriage, reports).stderr


@without_hashes
def test_what_a_user_has_edited_there_stays(pvtriage, reports):
    for name, edit in (("diagnoses.csv", b"checked\r\n"), ("pdf/roof-3.pdf", b"signed\n%%EOF\n")):
        (reports / name).write_bytes((reports / name).read_bytes() + edit)
    before = contents(reports)
    rerun(pvtriage, reports)
    after = contents(reports)
    assert after.keys() - before.keys() > {"diagnoses-2.csv", "pdf/roof-3.report-2.pdf"}
    assert all(after[name] == before[name] for name in ("diagnoses.csv", "pdf/roof-3.pdf"))


def test_so_does_the_page_which_was_written_last(pvtriage, reports):
    (reports / "report.html").write_bytes(page := (reports / "report.html").read_bytes() + b"seen")
    assert "report-2.html" in rerun(pvtriage, reports).stderr
    assert (reports / "report.html").read_bytes() == page


@pytest.mark.parametrize("is_copied", [False, True])
def test_its_journal_tells_which_masks_are_unchanged(tmp_path, is_copied):
    masks, stamps = [tmp_path / f"{name}.mask.png" for name in "ab"], {}
    for mask in masks:
        mask.write_text("old")
        stamps[mask.name] = [3, mask.stat().st_mtime_ns]
    with closing(sqlite3.connect(tmp_path / ".pvtriage-journal-1.sqlite")) as journal, journal:
        journal.execute("CREATE TABLE done (name PRIMARY KEY, fingerprint, stamps, record)")
        journal.execute("INSERT INTO done VALUES ('', '', ?, '')", [json.dumps(stamps)])
    masks[1].write_text("corrected")
    if is_copied:
        os.utime(masks[0], (1, 1))
    with OutputFolder(tmp_path) as folder:
        for mask in masks:
            folder.write(mask.name, b"new")
    assert contents(tmp_path) == {
        "a.mask.png": b"new",
        "b.mask.png": b"corrected",
        "b.mask-2.png": b"new",
    }
    assert contents(tmp_path / EARLIER) == ({"a.mask.png": b"old"} if is_copied else {})
