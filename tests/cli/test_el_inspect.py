import csv
import json
import re
import shutil
from importlib.metadata import version
from pathlib import Path

import cv2
import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader

from pvtriage.el.grid.geometry import Doubt
from pvtriage.el.measure.measures import Flaw
from pvtriage.el.photograph import Notice
from pvtriage.report.el.wording import PhotographWording
from pvtriage.settings.base import leaves
from pvtriage.settings.inspection import Limits
from pvtriage.triage.inspect import inspect
from pvtriage.triage.segment import segment

EXAMPLES = Path(__file__).parents[2] / "examples"


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def outline(module):
    cells = ((cell["row"], cell["column"], cell["verdict"]) for cell in module["cells"])
    marked = (cell for cell in cells if cell[2] != "sound")
    return module["verdict"], module["rows"], module["columns"], *marked


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def test_each_defect_is_found_in_its_cell_and_every_output_tells_the_same(
    pvtriage, photographs, tmp_path
):
    cv2.imwrite(str(photographs / "empty.png"), np.zeros((200, 300), np.uint8))
    (photographs / "cut.png").write_bytes((photographs / "dark.png").read_bytes()[:3000])
    out = tmp_path / "out"
    result = pvtriage("el", "inspect", photographs, "--out", out, "--json")
    assert result.exit_code == 1
    assert "cut.png: cut short" in result.stderr
    found = {name: outline(each) for name, each in result.objects.items()}
    assert found == {
        "cracked": ("faulty", 2, 2, (2, 1, "cracked")),
        "dark": ("faulty", 2, 2, (1, 2, "dark")),
        "empty": ("no module", 0, 0),
        "sound": ("sound", 2, 2),
    }
    cells = result.objects["cracked"]["cells"]
    assert cells[2]["crack_length"] == pytest.approx(280 / 256, rel=0.25)
    assert [round(cell["defect_score"]) for cell in cells] == [0, 0, 1, 0]

    batch = json.loads((out / "inspections.json").read_text())
    assert batch["modules"] == list(result.objects.values())
    assert [Path(each["file"]).name for each in batch["unread"]] == ["cut.png"]
    assert [(row["id"], row["verdict"]) for row in rows_of(out / "inspections.csv")] == [
        (name, each[0]) for name, each in found.items()
    ]
    assert [float(row["defect_score"]) for row in rows_of(out / "cells.csv")][:4] == [
        cell["defect_score"] for cell in cells
    ]
    assert "Faulty. Found 1 cracked cell." in pdf_text(out / "modules" / "cracked.report.pdf")
    assert "No module." in pdf_text(out / "modules" / "empty.report.pdf")
    left, top, right, bottom = cells[2]["box"]
    cracks = np.array(Image.open(out / "modules" / "cracked.defects.png")) == 1
    assert cracks[top:bottom, left:right].sum() > 0.9 * cracks.sum()
    assert inspect(photographs / "cracked.png")["cells"] == cells


def test_the_form_of_a_file_changes_nothing(pvtriage, small_modules, tmp_path):
    image = small_modules["cracked"]
    Image.fromarray(image).save(tmp_path / "plain.png")
    Image.fromarray(image.astype(np.uint16) * 16).save(tmp_path / "twelve bits.tif")
    exif = Image.Exif()
    exif[274] = 6  # to be shown turned clockwise
    Image.fromarray(np.rot90(image)).convert("RGB").save(tmp_path / "on its side.png", exif=exif)
    found = pvtriage("el", "inspect", tmp_path, "--json").objects
    assert found["on its side"]["cells"] == found["plain"]["cells"]
    deep, plain = (
        [c["defect_score"] for c in found[name]["cells"]] for name in ("twelve bits", "plain")
    )
    assert deep == pytest.approx(plain, abs=0.03)


@pytest.mark.parametrize(
    ("key", "camera"),
    [
        ("noisy", {"noise": 0.15}),
        ("blurred", {"blur": 6}),
        ("overexposed", {"exposure": 1.3}),
        ("too_small", {"pixels": 160, "blur": 0.4}),
    ],
)
def test_a_poor_picture_is_not_called_sound(shoot, tmp_path, key, camera):
    cv2.imwrite(str(tmp_path / "poor.png"), shoot(2, 2, side=256, **camera).image)
    found = inspect(tmp_path / "poor.png")
    assert (found["verdict"], found["provisional_verdict"] is None) == ("take again", False)
    assert key in [warning["key"] for warning in found["warnings"]]


def test_limits_grid_and_corners_can_be_given(pvtriage, photographs):
    def first(*options):
        return pvtriage("el", "inspect", photographs / "cracked.png", "--json", *options).objects

    assert first("--max-cracked-share", 0.3)["cracked"]["verdict"] == "minor defects"
    by_hand = first("--grid", "1x1", "--corners", "200,100 400,100 400,300 200,300")["cracked"]
    assert (by_hand["rows"], by_hand["columns"]) == (1, 1)
    assert np.allclose(by_hand["corners"], [(200, 100), (400, 100), (400, 300), (200, 300)], atol=1)


@pytest.mark.parametrize(
    ("options", "named"),
    [
        (["--grid", "sixty"], "--grid"),
        (["--grid", "0x10"], "--grid"),
        (["--corners", "1,2,3"], "eight numbers"),
        (["--corners", "0,0,1,0,1,1,0,1"], "in pixels"),
        (["--max-cracked-share", "10"], "--max-cracked-share is '10'"),
        (["--min-brightness", "nan"], "--min-brightness"),
        (["--irradiance", "900"], "--curves"),
    ],
)
def test_a_wrong_call_is_named(pvtriage, tmp_path, options, named):
    result = pvtriage("el", "inspect", tmp_path, *options)
    assert result.exit_code == 2
    assert named in result.stderr


def test_the_help_states_the_real_defaults(pvtriage):
    text = " ".join(pvtriage("el", "inspect", "--help").stdout.split())
    for name, default in Limits().model_dump(exclude={"rules", "classes"}).items():
        assert re.search(rf"--{name.replace('_', '-')} [^[]*\[default: {default}\]", text)


def test_hostile_names_stay_text_and_no_file_of_the_user_is_replaced(pvtriage, tmp_path):
    names = ["=1+1", "<img src=x onerror=alert(1)>", "a\\..\\b\x1b", "twin/=1+1"]
    (tmp_path / "twin").mkdir()
    for name in names:
        shutil.copy(EXAMPLES / "el" / "cell.png", tmp_path / f"{name}.png")
    (tmp_path / "cells.csv").write_text("mine")
    for _ in range(2):  # the second run must not take the first one's pictures for photographs
        result = pvtriage("el", "inspect", tmp_path, "--out", tmp_path, "--json")
        assert set(result.objects) == {*names[:3], "=1+1~2"}
    assert (tmp_path / "cells.csv").read_text() == "mine"
    assert {"'=1+1", "'=1+1~2"} < {row["id"] for row in rows_of(tmp_path / "cells-2.csv")}
    assert "<img" not in (tmp_path / "inspections.html").read_text("utf-8")
    pdfs = [pdf_text(path) for path in (tmp_path / "modules").glob("*.pdf")]
    assert len(pdfs) == 4
    assert sum(names[1] in text for text in pdfs) == 1


def test_the_examples_agree_with_their_curves(pvtriage, tmp_path):
    photographs = [EXAMPLES / "el" / f"roof-{number}.jpg" for number in (2, 3)]
    curves = "--curves", EXAMPLES / "iv", "--module", EXAMPLES / "iv" / "module.yaml"
    found = pvtriage("el", "inspect", *photographs, *curves, "--out", tmp_path, "--json").objects
    assert {
        name: [(each["seen"], each["conditions"], each["state"]) for each in module["agreement"]]
        for name, module in found.items()
    } == {
        "roof-2": [("dark substring", ["F1"], "agree")],
        "roof-3": [("inactive area", ["F5"], "agree")],
    }
    text = pdf_text(tmp_path / "modules" / "roof-2.report.pdf")
    assert all(part in text for part in ("Dark substring F1 Agree", "Low open-circuit voltage Yes"))
    assert (tmp_path / "inspections.html").read_text("utf-8").count('<svg class="chart"') == 2


def test_python_gets_the_mask_that_the_command_writes(pvtriage, tmp_path):
    pvtriage("el", "segment", EXAMPLES / "el" / "cell.png", "--out", tmp_path)
    labels, classes = segment(EXAMPLES / "el" / "cell.png")
    assert np.array_equal(labels, Image.open(tmp_path / "cell.mask.png"))
    assert (labels == classes.index("crack")).any()


def test_a_contract_is_written_once_and_an_option_overrides_it(pvtriage, photographs, tmp_path):
    contract, file = tmp_path / "contract.yaml", photographs / "cracked.png"
    contract.write_text("max-cracked-share: 0.3\nmin_brightness: 0.2\n", "utf-16")
    found = pvtriage("el", "inspect", file, "--json", "--limits", contract).objects["cracked"]
    assert (found["verdict"], found["limits"]["min_brightness"]) == ("minor defects", 0.2)
    strict = inspect(file, limits=contract, max_cracked_share=0.2)
    assert [(each["rule"], each["value"], each["limit"]) for each in strict["failed_rules"]] == [
        ("max_cracked_share", 0.25, 0.2)
    ]
    for text, cause in (
        ("max_cracks: 1", "max_cracks is not a known key"),
        ("[", "not valid YAML"),
    ):
        contract.write_text(text)
        result = pvtriage("el", "inspect", file, "--limits", contract)
        assert result.exit_code == 2
        assert "contract.yaml" in result.stderr
        assert cause in result.stderr


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        (
            "en",
            ["25 % of the cells are cracked", "Test current: 8.5 A", "2, 1 Cracked", "not cover"],
        ),
        ("es", ["El 25 % de las células", "ensayo: 8,5 A", "2, 1 Fisurada", "No cubre"]),
    ],
)
def test_the_report_has_what_a_customer_asks(pvtriage, small_modules, tmp_path, language, expected):
    exif = Image.Exif()
    exif.update({271: "NIKON CORPORATION", 272: "NIKON D750", 306: "2026:03:01 21:15:00"})
    Image.fromarray(small_modules["cracked"]).save(tmp_path / "a.jpg", quality=97, exif=exif)
    (tmp_path / "table.csv").write_text("file,serial\na,SN-<77>\n")
    options = (
        "--language",
        language,
        "--test-current",
        8.5,
        "--module-table",
        tmp_path / "table.csv",
    )
    pvtriage("el", "inspect", tmp_path / "a.jpg", "--out", tmp_path, *options)
    report = tmp_path / "modules" / "a.report.pdf"
    facts = "SN-<77>", "2026-03-01 21:15:00", ": NIKON D750", version("pvtriage"), "IEC TS 60904-13"
    assert [part for part in (*expected, *facts) if part not in pdf_text(report)] == []
    assert len(PdfReader(report).pages[0].images) == 2
    assert expected[-1] in (tmp_path / "inspections.html").read_text("utf-8")


def test_both_languages_say_the_same_things_and_only_advice_names_a_flag():
    english, spanish = (leaves(PhotographWording(language).words) for language in ("en", "es"))
    assert english.keys() == spanish.keys()
    for key, texts in zip(
        english, zip(english.values(), spanish.values(), strict=True), strict=True
    ):
        first, second = (set(re.findall(r"{\w+}", str(text))) for text in texts)
        assert first == second, key
        assert key.startswith("advice") or "--" not in str(texts)
    assert {f"warnings.{key}" for key in (*Doubt, *Flaw, *Notice)} < english.keys()


def test_a_second_module_is_announced_and_inspected_on_request(pvtriage, small_modules, tmp_path):
    cv2.imwrite(
        str(tmp_path / "two.png"), np.hstack([small_modules["sound"], small_modules["dark"]])
    )
    assert [each["key"] for each in inspect(tmp_path / "two.png")["warnings"]] == ["more_modules"]
    found = pvtriage(
        "el", "inspect", tmp_path, "--all-modules", "--json", "--out", tmp_path
    ).objects
    assert {name: outline(each) for name, each in found.items()} == {
        "two#1": ("sound", 2, 2),
        "two#2": ("faulty", 2, 2, (1, 2, "dark")),
    }
    assert (tmp_path / found["two#2"]["pictures"]["overlay"]).is_file()


def test_no_image_is_passed_over_in_silence(pvtriage, tmp_path):
    inside, outside = tmp_path / "in", tmp_path / "elsewhere"
    inside.mkdir(), outside.mkdir()
    (inside / "linked").symlink_to(outside)
    (outside / "back").symlink_to(inside)
    with Image.open(EXAMPLES / "el" / "cell.png") as cell:
        cell.save(outside / "pages.tif", save_all=True, append_images=[cell])
        cell.save(inside / "other.gif")
    (outside / "pages.NEF").write_bytes(b"the same shot")
    (inside / "alone.CR2").write_bytes(b"cut short")
    result = pvtriage("el", "inspect", inside, "--json")
    assert list(result.objects) == ["pages"]
    assert [each["key"] for each in result.objects["pages"]["warnings"]] == ["more_pages"]
    assert all(name in result.stderr for name in ("other.gif: not", "NEF: passed over", "CR2: not"))
