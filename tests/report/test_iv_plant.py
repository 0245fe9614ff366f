import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from pvtriage.cli.main import main
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.diagnosis.findings import Verdict
from pvtriage.report.iv.plant import plant_of
from pvtriage.report.iv.plant_charts import histograms_of, overlay_of
from pvtriage.report.iv.results import Result, worst_first
from pvtriage.report.iv.wording import CurveWording

WORDS = CurveWording("en")


def parts(curves, files):
    return plant_of(worst_first(map(Result, diagnose(curves), map(Path, files))))


def test_the_command_sums_up_a_plant_by_its_folders(tmp_path, sound_curve, datasheet):
    (tmp_path / "m.yaml").write_text(json.dumps(datasheet.model_dump(exclude_none=True)))
    lacks = {"east/s1": (25, 1), "&ltwest/s2": (26, 0.93)}
    for number in range(12):
        name = f"{'&ltwest' if number % 2 == 0 else 'east'}/s{number}"
        curve, (modules, light) = sound_curve(800 + 10 * number, 45, 50), lacks.get(name, (26, 1))
        path = tmp_path / "plant" / f"{name}.csv"
        path.parent.mkdir(parents=True, exist_ok=True)
        points = np.c_[modules * curve.voltage, 2 * light * curve.current]
        np.savetxt(path, points, "%f", ",", header=f"Irradiance,{curve.irradiance}\nV,I")
    call = ["iv", "diagnose", tmp_path / "plant", "--module", tmp_path / "m.yaml", "--peers"]
    call += ["--modules-in-string", 26, "--strings-in-parallel", 2, "--temperature", 45]
    call += ["--out", tmp_path / "out", "--max-pdfs", 0, "--json"]
    done = CliRunner().invoke(main, list(map(str, call)), catch_exceptions=False)
    found = [json.loads(line) for line in done.stdout.splitlines()]
    assert {each["id"] for each in found if each["verdict"] != "sound"} == {"s1", "s2"}

    page = (tmp_path / "out/report.html").read_text("utf-8").replace("\xa0", " ")
    pdf = [" ".join(p.extract_text().split()) for p in PdfReader(tmp_path / "out/plant.pdf").pages]
    expected = 52 * datasheet.imp * datasheet.vmp / 1000 * (1 / 26 + 0.07)
    for text in (page, pdf[0]):
        assert float(re.search(r"they lose (\S+) kW", text)[1]) == pytest.approx(expected, rel=0.03)
        assert text.index("soiling") < text.index("26 modules is missing")
    assert re.findall('<summary>\\s*<span class="name">(.*?)<', page) == ["&amp;ltwest", "east"]
    assert re.search("&ltwest 6 1 0 5 .* east 6 1 0 5", pdf[1])


def test_a_string_swept_twice_counts_once(sound_curve, datasheet):
    half = replace(sound_curve(), current=sound_curve().current / 2, serial="A")
    dead = replace(half, current=0 * half.current)
    curves = [half, half, dead, replace(dead, serial="B"), sound_curve()]
    plant, folders = parts(curves, "abcde")
    watts = datasheet.imp * datasheet.vmp
    expected = 2 * watts, 1.5 * watts, watts / 2
    assert (plant.rated, plant.given, plant.lost) == pytest.approx(expected, rel=0.01)
    assert [visit.result.diagnosis.curve.serial for visit in plant.visits] == ["A", "B"]
    assert folders == []


@pytest.mark.parametrize(
    ("files", "names"),
    [
        (["site/a/1/x.csv", "site/a/2/x.csv", "site/b/x.csv"], ["a/1", "a/2", "b"]),
        (["site/x.csv", "site/a/x.csv"], ["site", "site/a"]),
        (["roof/0601/iv_0601.csv", "roof/0602/iv_0602.csv"], []),
    ],
)
def test_folders_are_named_from_where_they_part(sound_curve, files, names):
    assert [part.name for part in parts([sound_curve()] * len(files), files)[1]] == names


def test_one_odd_curve_shows_among_thousands(sound_curve):
    (sound,) = diagnose([replace(sound_curve(points=30), datasheet=None)])
    results = []
    for gain in [*np.random.default_rng(0).normal(1, 0.01, 3000), 0.8]:
        curve = replace(sound.curve, current=gain * sound.curve.current)
        measured = replace(sound.measured, isc=gain * sound.measured.isc)
        results.append(Result(replace(sound, curve=curve, measured=measured)))
    overlay = overlay_of(results, WORDS, 480, 310)
    lines = overlay.lines[Verdict.NO_FAULT_FOUND]
    assert 10 < len(lines) <= 250
    lowest = overlay.frame.place(np.zeros(1), 0.8 * sound.curve.current[:1])[1]
    assert max(line[0][1] for line in lines) == pytest.approx(lowest[0], abs=0.2)
    _, of_isc, _ = histograms_of(results, WORDS, 190, 135)
    assert min(of_isc.bars).height >= 2
    assert min(of_isc.bars).x < of_isc.bars[1].x - 30
