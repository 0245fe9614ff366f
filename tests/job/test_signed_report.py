import re
from dataclasses import replace
from importlib.resources import files
from string import Formatter

import pytest
import yaml
from PIL import Image
from pypdf import PdfReader

from pvtriage.settings.base import leaves

PARTICULARS = {
    "customer": "Müller & <b>Söhne</b>",
    "site": "Hall 3",
    "report_number": "R-17",
    "inspector": "<script>alert(1)</script>",
    "equipment": "Flasher 9",
    "calibration": "2026-11-02",
    "order": "4711",
}


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("en", ["Lot rejected", "Criteria", "Signature"]),
        ("es", ["Lote rechazado", "Criterios", "Firma"]),
    ],
)
def test_pdf_and_page_have_all_that_is_signed_for(job, language, words):
    job.add("a", {(1, 1): {"relative_brightness": 0.1}}, serial="=SN<i>1", time="2026-03-14T11:20")
    job.add("b", serial="长" * 3000)
    job.state(
        yaml.dump(
            PARTICULARS | {"logo": "logo.png", "language": language, "lot": {"size": 2, "aql": 6.5}}
        )
    )
    Image.new("RGBA", (60, 20), "orange").save(job.folder / "logo.png")
    assert job.report().exit_code == 0
    text, page = job.text(), (job.folder / "job.html").read_text()
    assert [
        each
        for each in (*PARTICULARS.values(), *words, "=SN<i>1", "2026-03-14")
        if each not in text
    ] == []
    assert [
        each
        for each in (*words, "R-17", "&lt;script&gt;", "modules/a.report.pdf")
        if each not in page
    ] == []
    assert not re.search("<script|<b>Söhne|<i>1|https?:", page)
    assert (60, 20) in [
        each.image.size for each in PdfReader(job.folder / "job.pdf").pages[0].images
    ]


def test_a_strings_curve_stands_with_its_modules(
    job, pvtriage, photographs, write_curve, sound_curve, module_file, tmp_path
):
    for string, name in ("s1", "sound"), ("s2", "dark"):
        (folder := tmp_path / "el/inverter-1" / string).mkdir(parents=True)
        (photographs / f"{name}.png").rename(folder / "m1.png")
        write_curve(
            f"iv/inverter-1/{string}.csv", replace(sound_curve(), voltage=2 * sound_curve().voltage)
        )
    pvtriage("el", "inspect", tmp_path / "el", "--out", job.folder)
    pvtriage(
        "iv",
        "diagnose",
        tmp_path / "iv",
        "--module",
        module_file,
        "--modules-in-string",
        2,
        "--out",
        job.folder,
    )
    assert [
        ("/".join(each["place"]), each["name"], each["is_string"]) for each in job.read()["modules"]
    ] == [
        ("inverter-1/s1", "s1", True),
        ("inverter-1/s1", "m1", False),
        ("inverter-1/s2", "s2", True),
        ("inverter-1/s2", "m1~2", False),
    ]
    assert "inverter-1 / s2 · 1 module: 1 faulty. s2 (string)" in job.text()


def test_the_photograph_informs_the_curves_cause(
    job, pvtriage, write_curve, sound_curve, module_file
):
    sound = sound_curve()
    file = write_curve("m1.csv", replace(sound, current=sound.current - sound.voltage / 20))
    call = "iv", "diagnose", file, "--module", module_file, "--out", job.folder
    assert "potential-induced" in pvtriage(*call).stdout
    job.add(
        "m1", {(row, column): {"crack_length": 1} for row in (1, 2, 3) for column in range(1, 10)}
    )
    job.report()
    for text in job.text(), job.text("pdf/m1.pdf"), job.text("modules/m1.report.pdf"):
        assert "cracks in 27 cells" in text
        assert "potential-induced" not in text


@pytest.mark.parametrize("topic", ["job", "el"])
def test_both_languages_have_the_same_texts(topic):
    def shape(language):
        words = leaves(
            yaml.safe_load(
                (files("pvtriage.report") / topic / f"languages/{language}.yaml").read_bytes()
            )
        )
        return {
            key: {name for _, name, *_ in Formatter().parse(str(text))} - {None}
            for key, text in words.items()
        }

    assert shape("en") == shape("es")
