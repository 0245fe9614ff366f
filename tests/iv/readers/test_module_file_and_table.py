from pathlib import Path

import pytest

from pvtriage.errors import InputError
from pvtriage.iv.curves import Datasheet
from pvtriage.iv.readers.module_file import read_module_file
from pvtriage.iv.readers.module_table import ModuleTable

PLAIN = "voc: 39.8\nisc: 9.8\nvmp: 32.6\nimp: 9.2\ncells: 60\nbeta_pct: -0.3\n"
SHEET = Datasheet(name="m", voc=39.8, isc=9.8, vmp=32.6, imp=9.2, cells=60, beta_pct=-0.3)


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.encode("utf-16"),
        PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
        f"# Tensión en V\n{PLAIN}".encode("cp1252"),
        PLAIN.replace(".", ",").encode(),
        PLAIN.replace("60", "060").encode(),
        "Uoc: 39.8 V\nIsc: 9.8A\nVmpp: '32.6'\nImpp: 9.2\nCells: 60\nbeta pct: −0.3 %/°C".encode(),
    ],
    ids=range(6),
)
def test_module_files_as_people_type_them(tmp_path, content):
    (tmp_path / "m.yaml").write_bytes(content)
    assert read_module_file(tmp_path / "m.yaml") == SHEET


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no plain list"),
        (PLAIN.replace(": ", "="), "such as `voc: 45.55`"),
        (PLAIN + "Uoc: 40", "voc is given twice"),
        (PLAIN + "voc: 40", "voc is given twice"),
        (PLAIN + "alfa_pct: 0.05", "alfa_pct is not a known key"),
        (PLAIN.replace("isc: 9.8\n", ""), "isc is missing"),
        (PLAIN.replace("9.8\nvmp", "9800 mA\nvmp"), "isc is '9800 mA'"),
        (PLAIN.replace("32.6", "42.6"), "vmp must lie below voc"),
        (PLAIN.replace("-0.3", "-0.003"), "in %/K"),
        (PLAIN + "name: [", "not valid YAML"),
    ],
)
def test_module_files_that_are_refused(tmp_path, text, message):
    (tmp_path / "m.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        read_module_file(tmp_path / "m.yaml")


@pytest.fixture
def lookup(tmp_path):
    def lookup(text, curve_id="a"):
        (tmp_path / "modules.csv").write_text(text, encoding="utf-8")
        return ModuleTable(tmp_path / "modules.csv").facts_for(Path("east/a.csv"), curve_id)

    return lookup


@pytest.mark.parametrize(
    "text",
    [
        "file,irradiance\na.csv,850",
        "Roof survey\n\nIrradiance (kW/m2),File name\n0.85,A",
        "Datei;Einstrahlung\n;mW/cm²\neast\\a.csv;85,0\nwest\\a.csv;12,5",
        "id,irradiance\na,850\na,850\nb,what?",
        'file,notes,irradiance\na.csv,"cloud,\nthen ""sun""\n",850',
        "file,curve,irradiance\na.csv,1,850",
    ],
)
def test_tables_as_people_save_them(lookup, text):
    assert lookup(text) == {"irradiance": 850}


@pytest.mark.parametrize(
    "text",
    [
        "file,serial,irradiance\na,S1,500\na#1,,700\na#2,,850",
        "file,curve,serial,irradiance\na.csv,,S1,500\na.csv,1,,700\na.csv,2,,850\nb.csv,2,,100",
        "curve,serial,irradiance\n1,S0,700\n2,S1,850",
    ],
)
def test_a_row_for_one_curve_of_a_file(lookup, text):
    assert lookup(text, "a#2") == {"serial": "S1", "irradiance": 850}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("file,irradiance\na,850\na,700", "lines 2 and 3"),
        ("file,irradiance\na,sunny", 'line 2: "sunny"'),
        ("file,temperature\na,4450", 'line 2: "4450"'),
        ("file,module\na,gone.yaml", "line 2: .*gone.yaml"),
        ("serial,irradiance\nS1,850", 'a column "file"'),
    ],
)
def test_tables_that_are_refused(lookup, text, message):
    with pytest.raises(InputError, match=message):
        lookup(text)


def test_a_table_gives_the_wiring(lookup):
    text = "file,strings_in_parallel,rear_irradiance,wire_length,wire_gauge\na,2,90,150 m,4 mm²"
    assert lookup(text) == {
        "strings_in_parallel": 2,
        "rear_irradiance": 90,
        "cable_resistance": 1.29,
    }
