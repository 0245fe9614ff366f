"""What holds for every command: no file of the user is lost, and none is skipped in silence."""

import errno
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from pvtriage.output.folder import OutputFolder

pytestmark = pytest.mark.slow
EXAMPLES = Path(__file__).parents[2] / "examples"
# Each command's words, how many PATHs it takes, and files that it writes.
COMMANDS = {
    "iv diagnose": (1, ["diagnoses.csv", "report.html", "pdf/m.pdf"]),
    "el inspect": (1, ["cells.csv", "modules/m.report.pdf", "modules/m.flat.jpg"]),
    "el compare": (2, ["comparisons.json", "modules/m.changes.jpg"]),
    "el segment": (1, ["classes.json", "m.mask.png"]),
}


@pytest.fixture
def inputs(tmp_path):
    (tmp_path / "in").mkdir()
    shutil.copy(EXAMPLES / "el/cell.png", tmp_path / "in/m.png")
    shutil.copy(EXAMPLES / "iv/roof-1.csv", tmp_path / "in/m.csv")
    return tmp_path / "in"


@pytest.fixture(params=COMMANDS)
def command(request, inputs):
    """Its arguments, and the files that it writes."""
    paths, names = COMMANDS[request.param]
    out = inputs / "out"
    return [*request.param.split(), *[inputs] * paths, "--out", out], [out / at for at in names]


def listing(folder):
    return {
        file: file.read_bytes()
        for file in folder.rglob("*")
        if file.is_file() and file.suffix != ".sqlite"
    }


def test_edited_outputs_stay_and_get_one_new_file_beside_them(pvtriage, command, inputs):
    call, files = command
    pvtriage(*call)
    first = listing(inputs)
    for file in files:
        file.write_bytes(first[file] + b"\n")
    listings = []
    for _ in range(2):
        result = pvtriage(*call)
        assert result.exit_code == 0
        assert all(f"{file}: kept" in result.stderr for file in files)
        listings.append(listing(inputs))
    assert listings[0] == listings[1]
    assert len(listings[1]) == len(first) + len(files)
    assert all(listings[1][file] == first[file] + b"\n" for file in files)


def test_records_and_the_page_use_our_pictures_and_not_the_users(pvtriage, inputs, tmp_path):
    (tmp_path / "out/modules").mkdir(parents=True)
    (tmp_path / "out/modules/m.flat.jpg").write_text("no picture at all")
    for _ in range(2):
        result = pvtriage("el", "inspect", inputs, "--out", tmp_path / "out", "--json")
        (stored,) = json.loads((tmp_path / "out/inspections.json").read_bytes())["modules"]
        assert stored == result.objects["m"]
        assert stored["pictures"]["flat"] == "modules/m.flat-2.jpg"


def test_a_folder_that_another_run_has_is_refused(pvtriage, command):
    call, files = command
    with OutputFolder(call[-1]):
        result = pvtriage(*call)
    assert (result.exit_code, "another run" in result.stderr) == (1, True)
    assert not any(file.exists() for file in files)


def test_an_unreadable_subfolder_is_named(pvtriage, command, inputs, monkeypatch):
    def scandir(path, real=os.scandir):
        if str(path).endswith("string 2.1"):
            raise PermissionError(errno.EACCES, "Permission denied", path)
        return real(path)

    call, files = command
    (inputs / "string 2.1").mkdir()
    monkeypatch.setattr(os, "scandir", scandir)
    result = pvtriage(*call)
    assert (result.exit_code, f"{inputs / 'string 2.1'}: " in result.stderr) == (1, True)
    assert all(file.exists() for file in files)


def test_reports_are_written_though_nobody_reads_the_output(command):
    call, files = command
    reader, writer = os.pipe()
    os.close(reader)
    start = [sys.executable, "-c", "from pvtriage.cli.main import main; main()"]
    done = subprocess.run([*start, *call], stdout=writer, stderr=writer)
    os.close(writer)
    assert done.returncode == 0
    assert all(file.exists() for file in files)


def test_curves_are_paired_within_folders(pvtriage, tmp_path):
    for name, curve in (("east", "roof-1.csv"), ("west", "roof-2.csv"), ("north", None)):
        for kind in ("photos", "curves"):
            (tmp_path / kind / name).mkdir(parents=True)
        shutil.copy(EXAMPLES / "el/cell.png", tmp_path / "photos" / name / "m1.png")
        if curve:
            shutil.copy(EXAMPLES / "iv" / curve, tmp_path / "curves" / name / "m1.csv")
    call = "el", "inspect", tmp_path / "photos", "--curves", tmp_path / "curves", "--json"
    result = pvtriage(*call)
    assert {
        Path(each["file"]).parent.name: each["curve"] and Path(each["curve"]["file"]).parent.name
        for each in result.objects.values()
    } == {"east": "east", "west": "west", "north": None}
    assert (result.exit_code, f"{Path('north/m1.png')}: no curve" in result.stderr) == (0, True)

    shutil.copy(EXAMPLES / "iv/roof-3.csv", tmp_path / "curves/m1.csv")
    result = pvtriage(*call)
    assert (result.exit_code, "m1.csv: not used, as it fits" in result.stderr) == (1, True)


@pytest.mark.parametrize(("words", "paths"), [("el inspect", 1), ("el compare", 2)])
def test_one_serial_number_is_not_given_to_several_modules(pvtriage, inputs, words, paths):
    call = *words.split(), *[inputs] * paths, "--serial", "A1"
    assert pvtriage(*call).exit_code == 0
    shutil.copy(inputs / "m.png", inputs / "n.png")
    result = pvtriage(*call)
    assert (result.exit_code, result.stdout, "--serial" in result.stderr) == (2, "", True)
