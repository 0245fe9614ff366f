import random

import pytest

from pvtriage.decoding import read_lines, read_text, read_yaml
from pvtriage.errors import InputError

WESTERN = ["Tensión", "T (°C)", "G [W/m²]", "I (µA)", "Größe", "Nº", "±2 %", "–", "€", "\xa0", "V"]
OTHER = ["Ω", "−0.3", "电压(V)", "Северная", "℃", "😀"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_any_few_words_above_numbers_come_back(tmp_path, encoding):
    draw, path = random.Random(0), tmp_path / "m.csv"
    words = WESTERN if encoding == "cp1252" else WESTERN + OTHER
    for _ in range(100):
        lines = [";".join(draw.choices(words, k=draw.randint(1, 6)))]
        lines += [f"{draw.random():.3f};{draw.random():.3f}"] * draw.choice([0, 2, 200])
        path.write_bytes(draw.choice(["\n", "\r\n", "\r"]).join(lines).encode(encoding))
        assert read_text(path) == "\n".join(lines)
        assert list(read_lines(path)) == lines


@pytest.mark.parametrize("shift", range(3))
def test_a_large_file_is_not_judged_by_half_a_character(tmp_path, shift):
    text = "x" * shift + "x" * ((1 << 20) - 20) + "\n" + "电" * 20
    (tmp_path / "m.csv").write_text(text, "utf-8")
    assert read_text(tmp_path / "m.csv")[-21:] == text[-21:]


def test_another_code_page_keeps_its_numbers_and_can_be_named(tmp_path):
    (tmp_path / "m.csv").write_text("温度 (℃),41.5", "cp932")
    assert read_text(tmp_path / "m.csv").endswith("),41.5")
    assert read_text(tmp_path / "m.csv", "cp932") == "温度 (℃),41.5"


def test_an_empty_file_and_a_missing_one(tmp_path):
    with pytest.raises(InputError, match=r"m\.csv: cannot be read: No such file"):
        read_text(tmp_path / "m.csv")
    (tmp_path / "m.csv").touch()
    assert read_text(tmp_path / "m.csv") == ""


def test_yaml_has_no_octal_numbers_and_may_override_what_it_merges(tmp_path):
    (tmp_path / "m.yaml").write_text("a: &a {x: 060, y: 1}\nb: {<<: *a, y: 2}", "utf-16")
    assert read_yaml(tmp_path / "m.yaml")["b"] == {"x": "060", "y": 2}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("lot:\n  size: 1\n  size: 2", "at line 3: size is given twice"),
        ("a: [", "at line 1"),
        ("a: !!python/object/apply:os.getcwd []", "could not determine a constructor"),
        ("date: 2026-13-01", "month must be"),
        ("a: \x01", "unacceptable character"),
        ("[" * 2000, "recursion"),
    ],
    ids=range(6),
)
def test_yaml_that_is_refused(tmp_path, text, cause):
    (tmp_path / "m.yaml").write_text(text)
    with pytest.raises(InputError, match=rf"m\.yaml: not valid YAML.*{cause}"):
        read_yaml(tmp_path / "m.yaml")
