"""Whatever happens to a file, it ends in curves or in an error of ours.

PVTRIAGE_FUZZ=100000 makes a long run of it.
"""

import io
import os
import random
import re

import numpy as np
import openpyxl
import pytest

from pvtriage.errors import PvtriageError
from pvtriage.iv.readers.batch import load_curves
from pvtriage.iv.readers.datasheets import find_datasheet
from tests.iv.readers import test_json, test_module_file_and_table, test_modules
from tests.iv.readers.test_checks import READ_RIGHT, line
from tests.iv.readers.test_forms import FORMS, PLAIN, I, V, rows
from tests.iv.readers.test_instruments import SOLMETRIC
from tests.iv.readers.test_many_curves import LAYOUTS

RUNS = int(os.environ.get("PVTRIAGE_FUZZ", 600))
TABLES = [
    *FORMS.values(),
    *READ_RIGHT.values(),
    *(text for text, _, _ in LAYOUTS.values()),
    SOLMETRIC.format(isc=9.2, light=900, heat=50) + rows("{v},{i},{p}"),
    f"timestamps,{line(V)}2026-06-01 00:00,,,\n2026-06-01 12:00,{line(I)}",
    f"time,G,pairs\n12:00,900,41,{line([*I, *V])}",
    "Wire length,15\nWire gauge (mm2),4\nV,I,G,T\n" + rows("{v},{i},85{n},45"),
]
SAMPLES = {
    "m.csv": TABLES,
    "m.xlsx": TABLES,
    "m.json": list(test_json.ONE.values()),
    "m.yaml": [test_module_file_and_table.PLAIN],
    "m.pan": [test_modules.PAN],
    "table.csv": ["file,curve,serial,irradiance,wire_length,module\nm,,S1,850,15,\nb,2,,,,"],
}
PIECES = [
    *'.,;\t "\n-e0#*[]{}:=\0\r°²',
    "",
    "nan",
    "1e308",
    "1e-320",
    "-0",
    "9" * 30,
    "null",
    "V",
    "I",
]


def mutated(text, draw):
    for _ in range(draw.randint(1, 3)):
        # The same few changes to characters, to cells and to lines.
        parts = re.findall(draw.choice([r"(?s).", r"[\w.]+|\W", r".*\n|.+"]), text)
        start = draw.randint(0, draw.choice([min(len(parts), 30), len(parts)]))
        stop = start + draw.choice([0, 1, 1, 2, 20, len(parts)])
        chosen = parts[start:stop]
        parts[start:stop] = draw.choice([[], chosen * 2, chosen[::-1], [draw.choice(PIECES)]])
        text = "".join(parts)
    if draw.random() < 0.1:
        text = re.sub(draw.choice([r"\d", r"[\d.]+(?=\n)", r"\d+\.\d+"]), draw.choice(PIECES), text)
    return text


def workbook(text, draw):
    book = openpyxl.Workbook()
    for number, part in enumerate(re.sub("[\0\r]", "", text).split("\n\n")[:3]):
        sheet = book.create_sheet(str(number))
        for cells in part.splitlines():
            sheet.append(cells.split(","))
    book.save(file := io.BytesIO())
    content = bytearray(file.getvalue())
    if draw.random() < 0.3:
        content[draw.randrange(len(content))] = draw.randrange(256)
    return content


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", SAMPLES)
def test_a_mutated_file(tmp_path, name):
    path, errors = tmp_path / name, 0
    (tmp_path / "m.txt").write_text(PLAIN)
    runs = RUNS if name == "m.csv" else RUNS // 10
    for seed in range(runs):
        draw = random.Random(seed)
        text = mutated(draw.choice(SAMPLES[name]), draw)
        encoding = draw.choice(["utf-8", "utf-8", "utf-16", "cp1252"])
        path.write_bytes(workbook(text, draw) if "xlsx" in name else text.encode(encoding))
        try:
            if path.suffix in (".yaml", ".pan"):
                assert find_datasheet(path).voc > 0
                continue
            is_table = name == "table.csv"
            curves = (
                load_curves(tmp_path / "m.txt", module_table=path)
                if is_table
                else load_curves(path)
            )
        except PvtriageError:
            errors += 1
            continue
        assert curves, seed
        assert all(np.isfinite(curve.voltage + curve.current).all() for curve in curves), seed
    assert 0 < errors < runs
