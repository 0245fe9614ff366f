import csv
import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from pvtriage.cli.main import main
from pvtriage.errors import InputError
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.readers.batch import load_curves
from pvtriage.report.iv.records import describe

EXAMPLES = Path(__file__).parents[2] / "examples" / "iv"
MODULE = EXAMPLES / "module.yaml"
SOUND, BYPASSED = EXAMPLES / "roof-1.csv", EXAMPLES / "roof-2.csv"


def run(*arguments):
    arguments = ["iv", "diagnose", *map(str, arguments)]
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def objects(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def found(curve):
    return [code for code, state in curve["conditions"].items() if state == "yes"]


def points_of(path):
    return np.loadtxt(path, delimiter=",", skiprows=5)


def copy(source, target):
    target.parent.mkdir(parents=True, exist_ok=True)
    return shutil.copy(source, target)


def test_json_is_one_object_a_line_and_nothing_else(tmp_path):
    result = run(EXAMPLES, "--module", MODULE, "--json", "--out", tmp_path)
    curves = objects(result)
    assert result.exit_code == 0
    assert {curve["id"]: found(curve) for curve in curves} == {
        "roof-1": [],
        "roof-2": ["F1"],
        "roof-3": ["F5"],
        "roof-4": ["F4"],
    }
    assert list(curves[0]["conditions"]) == ["EM1", "EM2", "F1", "F2", "F3", "F4", "F5", "F6"]
    for curve in curves:
        voltage, current = points_of(EXAMPLES / f"{curve['id']}.csv").T
        expected = current[0], voltage[-1], max(voltage * current), curve["pmp"]
        measured = curve["isc"], curve["voc"], curve["pmp"], curve["imp"] * curve["vmp"]
        assert measured == pytest.approx(expected, rel=0.01)
        assert curve["fill_factor"] == pytest.approx(
            curve["pmp"] / curve["isc"] / curve["voc"], 1e-4
        )
    assert json.loads((tmp_path / "diagnoses.json").read_text("utf-8"))["curves"] == curves


@pytest.mark.parametrize(
    ("language", "verdict", "cause"),
    [("en", "Faulty", "One of 3 substrings"), ("es", "Con fallas", "Una de las 3 subcadenas")],
)
def test_the_table_gives_verdict_and_cause(language, verdict, cause):
    result = run(BYPASSED, "--module", MODULE, "--language", language)
    row = next(line for line in result.stdout.splitlines() if line.startswith("roof-2 "))
    assert verdict in row
    assert "F1" in row
    assert cause in result.stdout


def test_without_a_module_what_needs_a_datasheet_is_unclassified():
    (curve,) = objects(run(BYPASSED, "--json"))
    assert curve["conditions"]["F1"] == curve["conditions"]["F2"] == "unclassified"
    assert "--module" in curve["reasons"]["F1"]["text"]


def test_options_override_the_files_conditions():
    (curve,) = objects(
        run(SOUND, "--module", MODULE, "--irradiance", 1200, "--temperature", 40, "--json")
    )
    assert (curve["irradiance"], curve["temperature"], found(curve)) == (1200, 40, ["F2"])


def test_a_string_is_judged_by_its_length(tmp_path):
    np.savetxt(tmp_path / "string.txt", points_of(SOUND) * [9, 1])
    given = tmp_path, "--module", MODULE, "--irradiance", 912, "--temperature", 44.5, "--json"
    assert objects(run(*given, "--modules-in-string", 9))[0]["verdict"] == "sound"
    assert found(objects(run(*given, "--modules-in-string", 10))[0]) == ["F1"]


def test_bad_files_do_not_stop_the_batch(tmp_path):
    copy(SOUND, tmp_path / "in" / "b.csv")
    (tmp_path / "in" / "a.csv").touch()
    (tmp_path / "in" / "c.xlsx").write_bytes(b"PK\x03\x04 cut short")
    result = run(tmp_path / "in", tmp_path / "gone.csv", "--json", "--out", tmp_path / "out")
    assert result.exit_code == 1
    assert [curve["id"] for curve in objects(result)] == ["b"]
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    for message in ("a.csv: the file is empty", "c.xlsx: not a readable", "gone.csv: no such file"):
        assert message in result.stderr
        assert message in page


def test_a_folder_without_curves_is_no_success(tmp_path):
    result = run(tmp_path)
    assert result.exit_code == 1
    assert "no curve files" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Missing argument"),
        ([SOUND, "--irradiance", "nan"], "--irradiance"),
        ([SOUND, "--temperature", "300"], "--temperature"),
        ([SOUND, "--module", "gone.yaml"], "gone.yaml: cannot be read"),
        ([SOUND, "--module-table", SOUND], 'a column "file"'),
        ([SOUND, "--encoding", "runes"], "--encoding"),
        ([SOUND, "--classifier", "oracle"], "--classifier"),
        ([SOUND, "--out", SOUND], "--out"),
        ([SOUND, "--out", SOUND / "below"], "--out"),
    ],
)
def test_a_wrong_call_exits_with_2(arguments, message):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_files_with_one_stem_stay_apart(tmp_path):
    copy(SOUND, tmp_path / "east" / "m.csv")
    copy(BYPASSED, tmp_path / "west" / "m.csv")
    copy(SOUND, tmp_path / "north" / "M.txt")
    curves = objects(run(tmp_path, "--module", MODULE, "--json", "--out", tmp_path / "out"))
    assert [(curve["id"], found(curve)) for curve in curves] == [
        ("m", []),
        ("M", []),
        ("m~2", ["F1"]),
    ]
    assert len({path.name.lower() for path in (tmp_path / "out" / "pdf").iterdir()}) == 3


def test_reports_among_the_inputs_neither_replace_them_nor_become_inputs(tmp_path):
    copy(SOUND, tmp_path / "diagnoses.csv")
    (tmp_path / "report.html").write_text("my own page")
    (tmp_path / "README.txt").write_text("Measured on the roof.")
    inputs = {path: path.read_bytes() for path in tmp_path.iterdir()}
    results, listings = [], []
    for _ in range(2):
        results.append(run(tmp_path, "--json", "--out", tmp_path))
        files = (
            path for path in tmp_path.rglob("*.*") if path.is_file() and path.suffix != ".sqlite"
        )
        listings.append({path: path.read_bytes() for path in files})
    assert [(result.exit_code, len(objects(result))) for result in results] == [(0, 1)] * 2
    assert listings[0] == listings[1]
    assert inputs.items() <= listings[1].items()
    assert {tmp_path / "diagnoses-2.csv", tmp_path / "report-2.html"} <= listings[1].keys()


def test_a_module_table_goes_before_options_and_files(tmp_path):
    for name in ("a.csv", "b.csv", "unlisted.csv"):
        copy(SOUND, tmp_path / name)
    copy(MODULE, tmp_path / "types" / "mine.yaml")
    table = tmp_path / "modules.csv"
    table.write_text(
        "Archivo;Módulo;Nº de serie;Irradiancia;Temperatura\n"
        "a.csv;types/mine.yaml;007;910;\n"
        "B;types/mine.yaml;007;1.200;44,5\n",
        encoding="cp1252",
    )
    result = run(
        tmp_path, "--module-table", table, "--irradiance", 900, "--json", "--out", tmp_path
    )
    keys = "module", "serial", "irradiance", "temperature"
    assert [tuple(curve[key] for key in keys) for curve in objects(result)] == [
        ("Example 300 W", "007", 910, 44.5),
        ("Example 300 W", "007", 1200, 44.5),
        (None, None, 900, 44.5),
    ]
    (repeat,) = json.loads((tmp_path / "diagnoses.json").read_text("utf-8"))["repeatability"]
    assert (repeat["sweeps"], repeat["repeatable"]) == (2, False)
    assert len(PdfReader(tmp_path / "pdf" / "007.pdf").pages) == 2


def test_a_users_text_stays_text(tmp_path):
    name = "=1+1 <b>[red]&amp;{x}"
    points = "".join(f"{name},\x1b[2J{v},{v},{i}\n" for v, i in points_of(BYPASSED))
    (tmp_path / "@m.csv").write_text(f"serial,remark,V,I\n{points}{points}")
    out = tmp_path / "out"
    table = run(tmp_path / "@m.csv", "--module", MODULE, "--out", out).stdout
    assert name in table
    assert "\x1b" not in table
    with (out / "diagnoses.csv").open(encoding="utf-8-sig") as file:
        row = next(csv.DictReader(file))
    assert (row["serial"], row["id"][:3]) == (f"'{name}", "'@m")
    page = (out / "report.html").read_text("utf-8")
    assert "=1+1 &lt;b&gt;[red]&amp;amp;{x}" in page
    assert "<b>[red]" not in page
    (pdf,) = (out / "pdf").iterdir()
    assert name in PdfReader(pdf).pages[0].extract_text()


@pytest.mark.parametrize("serial", ["../../up", "{root}/absolute", "..\\..\\up", "../", "x" * 400])
def test_no_serial_number_leads_out_of_the_folder(tmp_path, serial):
    points = "".join(f"{v},{i}\n" for v, i in points_of(SOUND))
    source, out = tmp_path / "m.csv", tmp_path / "deep" / "out"
    source.write_text(f"Serial,{serial.format(root=tmp_path)}\nV,I\n{points}{points}")
    assert run(source, "--out", out).exit_code == 0
    assert sorted(pdf.parent for pdf in tmp_path.rglob("*.pdf")) == [out, out / "pdf"]


def test_a_reason_that_many_curves_share_is_said_once():
    table = run(EXAMPLES).stdout
    assert table.count("no datasheet") == 1
    assert "4 curves, such as roof-1: Unclassified (F1, F2)" in table


def test_python_gives_what_the_command_prints():
    printed = objects(run(EXAMPLES, "--module", MODULE, "--language", "es", "--json"))
    diagnoses = diagnose(load_curves(str(EXAMPLES), module=str(MODULE)))
    assert [describe(diagnosis, "es") for diagnosis in diagnoses] == [
        curve | {"file": None} for curve in printed
    ]
    with pytest.raises(InputError, match="no such file"):
        load_curves(SOUND, "gone.csv")


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"numpy", "pydantic", "rich"}),
        (["iv", "diagnose", str(SOUND), "--out", "."], {"torch", "dvc", "pyts"}),
    ],
    ids=["help", "diagnose"],
)
def test_nothing_heavy_is_imported(tmp_path, arguments, unwanted):
    code = (
        "import sys; from pvtriage.cli.main import main;"
        f"main({arguments!r}, standalone_mode=False); print(*sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    modules = set(printed.splitlines()[-1].split())
    assert "click" in modules
    assert not unwanted & modules


def test_the_options_set_what_is_expected_and_go_before_the_file(tmp_path):
    path = tmp_path / "m.csv"
    path.write_text("Wire length (m),100\nWire gauge (mm2),4\n" + SOUND.read_text())
    (wired,) = objects(run(path, "--module", MODULE, "--json"))
    assert wired["cable_resistance"] == pytest.approx(0.86)
    flags = "--cable-resistance", 0, "--age", 10, "--degradation", 1, "--tolerance", 5
    (aged,) = objects(run(path, "--module", MODULE, "--json", *flags))
    assert aged["performance_factor"] == pytest.approx(1 / 0.9 / 0.95, abs=0.002)
    (strict,) = objects(run(SOUND, "--module", MODULE, "--json", "--max-loss", 1))
    assert strict["verdict"] == "no fault found"
    assert run(SOUND, "--module", "x", "--cec-table", SOUND).exit_code == 2
