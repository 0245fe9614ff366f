import csv
import json
import re
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from string import Formatter

import numpy as np
import pytest
import yaml
from pypdf import PdfReader

from pvtriage.iv.curves import Curve
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.diagnosis.findings import Key
from pvtriage.iv.readers.batch import load_curves
from pvtriage.report.iv.chart import chart_of
from pvtriage.report.iv.folder import write_reports
from pvtriage.report.iv.results import Result
from pvtriage.report.iv.wording import CurveWording
from pvtriage.settings.iv_reports import ReportSettings

EXAMPLES = Path(__file__).parents[2] / "examples" / "iv"


@pytest.fixture(scope="module")
def diagnoses():
    """Sound, F1, F5 and F4, then curves that leave little to report."""
    curves = load_curves(EXAMPLES, module=EXAMPLES / "module.yaml")
    sound = curves[0]
    curves += [
        replace(sound, id="dead", voltage=np.zeros(30), current=np.zeros(30)),
        replace(sound, id="night", irradiance=-2.0, current=sound.current / 1000),
        replace(sound, id="unknown", datasheet=None),
        Curve("one point", np.ones(1), np.ones(1)),
    ]
    return {diagnosis.curve.id: diagnosis for diagnosis in diagnose(curves)}


def write(diagnoses, folder, language="en", max_pdfs=200):
    settings = ReportSettings(language=language, max_pdfs=max_pdfs)
    write_reports([Result(diagnosis) for diagnosis in diagnoses.values()], folder, settings)
    return folder


@pytest.fixture(scope="module")
def reports(diagnoses, tmp_path_factory):
    return write(diagnoses, tmp_path_factory.mktemp("reports"))


def text_of(pdf):
    (page,) = PdfReader(pdf).pages
    return " ".join(page.extract_text().split())


def test_the_pdf_holds_values_verdict_and_cause(diagnoses, reports):
    diagnosis, path = diagnoses["roof-2"], reports / "pdf" / "roof-2.pdf"
    text = text_of(path)
    assert f"Voc (V) {diagnosis.measured.voc:.2f} {diagnosis.ideal.points.voc:.2f}" in text
    assert "Faulty. The curve shows a low open-circuit voltage" in text
    assert "F1 Low open-circuit voltage Yes" in text
    assert "One of 3 substrings is bypassed" in text
    assert not PdfReader(path).pages[0].images


def test_a_curve_that_cannot_be_judged_gets_its_reason_and_no_nan(reports):
    for name, reason in [
        ("dead", "Measure again"),
        ("night", "needs 100 W/m²"),
        ("unknown", "no datasheet"),
        ("one point", "usable points"),
    ]:
        text = text_of(reports / "pdf" / f"{name}.pdf")
        assert reason in text
        assert not re.search(r"\b(nan|inf|None)\b", text)
    for name in ("report.html", "diagnoses.csv", "diagnoses.json", "thesis/dictionary.json"):
        assert not re.search(r"(?i)\b(nan|infinity)\b", (reports / name).read_text("utf-8"))


def test_a_name_in_any_script_stays_in_the_pdf(diagnoses, tmp_path):
    sound = diagnoses["roof-1"]
    named = replace(sound, curve=replace(sound.curve, serial="Крыша屋顶모듈छ"))
    text = text_of(write({"named": named}, tmp_path) / "pdf" / "roof-1.pdf")
    assert "Крыша屋顶모듈[U+091B]" in text.replace(" ", "")


@pytest.mark.parametrize(
    ("kept", "cause", "values"),
    [
        (2 / 3, Key.SUBSTRINGS_BYPASSED, {"lost": 1, "total": 3}),
        (1 / 3, Key.SUBSTRINGS_BYPASSED, {"lost": 2, "total": 3}),
        (0.83, Key.VOLTAGE_LOST, {}),
        (0.75, Key.VOLTAGE_LOST, {}),
    ],
)
def test_only_a_whole_substring_is_called_one(diagnoses, kept, cause, values):
    curve = diagnoses["roof-1"].curve
    unstated = curve.datasheet.model_copy(update={"substrings": None})
    (diagnosis,) = diagnose([replace(curve, voltage=curve.voltage * kept, datasheet=unstated)])
    (finding,) = diagnosis.findings
    assert (finding.cause.key, finding.cause.values) == (cause, values)


def test_the_page_is_worst_first_and_loads_nothing(reports):
    page = (reports / "report.html").read_text("utf-8")
    order = ["roof-3", "roof-2", "roof-4", "dead", "night", "one point", "unknown", "roof-1"]
    assert re.findall("<h3>(.*?)</h3>", page) == order
    assert set(re.findall('href="#(.*?)"', page)) == set(re.findall('<article id="(.*?)"', page))
    assert not re.search(r'<script|<link|src=|url\(|href="[^#]', page)


def test_csv_and_json_agree(reports):
    curves = json.loads((reports / "diagnoses.json").read_text("utf-8"))["curves"]
    with (reports / "diagnoses.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    for row, curve in zip(rows, curves, strict=True):
        assert {code: row[code] for code in curve["conditions"]} == curve["conditions"]
        for name in ("id", "verdict", "pmp", "power_lost", "irradiance"):
            assert row[name] == ("" if curve[name] is None else str(curve[name]))


def test_the_thesis_export(diagnoses, reports):
    entry = json.loads((reports / "thesis/dictionary.json").read_text("utf-8"))["Modulo roof-2"]
    faults = [f"falla {number}" for number in range(1, 7)]
    values = [f"{name} TCLF" for name in ("Isc", "Voc", "Imp", "Vmp")]
    assert entry.keys() == {*values, *faults, "EM1", "EM2", "Recortes", "Tipo", "Id"}
    assert [entry[fault] for fault in faults] == ["Si"] + ["No"] * 5
    assert float(entry["Voc TCLF"]) == pytest.approx(diagnoses["roof-2"].measured.voc, rel=1e-5)
    lists = json.loads((reports / "thesis/lists.json").read_text("utf-8"))
    assert {name: ids for name, ids in lists.items() if ids} == {
        "EM2": ["Modulo dead"],
        "falla 1": ["Modulo roof-2"],
        "falla 4": ["Modulo roof-4"],
        "falla 5": ["Modulo roof-3"],
    }


def test_spanish_and_only_the_worst_pdfs(diagnoses, tmp_path):
    write(diagnoses, tmp_path, "es", max_pdfs=2)
    assert sorted(path.stem for path in (tmp_path / "pdf").iterdir()) == ["roof-2", "roof-3"]
    voc = f"{diagnoses['roof-2'].measured.voc:.2f}".replace(".", ",")
    for text in (
        text_of(tmp_path / "pdf/roof-2.pdf"),
        (tmp_path / "report.html").read_text("utf-8"),
    ):
        assert "La curva presenta baja tensión" in text
        assert voc in text


def test_both_languages_word_every_message_with_the_same_values():
    def placeholders(language):
        file = files("pvtriage.report.iv") / "languages" / f"{language}.yaml"
        return {
            (group, key): {name for _, name, _, _ in Formatter().parse(text) if name}
            for group, texts in yaml.safe_load(file.read_bytes()).items()
            if isinstance(texts, dict)
            for key, text in texts.items()
        }

    english = placeholders("en")
    assert english == placeholders("es")
    assert {key.removesuffix(".one") for group, key in english if group == "messages"} == set(Key)


def test_findings_share_out_no_more_than_was_lost(diagnoses):
    for name in ("roof-2", "roof-3", "roof-4"):
        (finding,) = diagnoses[name].findings
        assert 0.85 < finding.power_lost / diagnoses[name].power_lost <= 1 + 1e-9


def test_a_thinned_chart_keeps_a_dropout_of_one_point(diagnoses):
    sound = diagnoses["roof-1"]
    voltage = np.linspace(0, 30, 20_000)
    current = np.interp(voltage, sound.curve.voltage, sound.curve.current)
    current[7777] = 0
    curve = replace(sound.curve, voltage=voltage, current=current)
    chart = chart_of(replace(sound, curve=curve), CurveWording("en"), 400, 300)
    assert len(chart.lines["measured"]) < 300
    assert max(y for _, y in chart.lines["measured"]) == chart.bottom
