import json

import numpy as np
import pandas as pd
import pytest

from pvtriage.errors import InputError
from pvtriage.iv.readers.batch import load_curves
from tests.iv.readers.test_forms import PLAIN, I, V, assert_is_the_curve

ARRAYS = {"voltage": V.tolist(), "current": I.tolist()}
FACTS = {"serial": "A-1002", "irradiance": 850, "temperature": 45.5}
TABLE = pd.DataFrame(ARRAYS | FACTS)
ONE = {
    "arrays": json.dumps(FACTS | ARRAYS),
    "numbers as text": json.dumps(FACTS | {"V": [*map(str, V)], "I_mA": [*map(str, I * 1e3)]}),
    "points": json.dumps(FACTS | {"points": [{"i": i, "v": v} for v, i in np.c_[V, I].tolist()]}),
    "pairs": json.dumps(FACTS | {"iv": np.c_[V, I].tolist()}),
    "nested": json.dumps(
        {
            "ambient": {"temperature": 20},
            "module": {"voc": 49, "isc": 12},
            "meta": FACTS,
            "sweep": ARRAYS | {"tags": ["roof"]},
        },
        indent=2,
    ),
    "pandas's columns": TABLE.to_json(),
    "pandas's records": TABLE.to_json(orient="records"),
    "pandas's lines": TABLE.to_json(orient="records", lines=True),
}
SEVERAL = {
    "a list": [{"id": name, "irradiance": 850} | ARRAYS for name in "ab"],
    "under a key": {"irradiance": 850, "curves": [{"name": name} | ARRAYS for name in "ab"]},
    "by name": {name: {"irradiance": 850} | ARRAYS for name in "ab"},
}


@pytest.mark.parametrize("form", ONE)
def test_one_curve(tmp_path, form):
    (tmp_path / "m.json").write_text(ONE[form])
    assert_is_the_curve(curves := load_curves(tmp_path))
    assert {name: getattr(curves[0], name) for name in FACTS} == FACTS


@pytest.mark.parametrize("form", SEVERAL)
def test_several_curves(tmp_path, form):
    (tmp_path / "m.json").write_text(json.dumps(SEVERAL[form]))
    found = [(each.id, each.irradiance, each.current.tolist()) for each in load_curves(tmp_path)]
    assert found == [(name, 850, I.tolist()) for name in ("m#a", "m#b")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [('{"v": [1, 2', "not valid JSON"), ("[" * 100_000, "not valid JSON"), ("{}", "no table")],
    ids=range(3),
)
def test_refusals(tmp_path, text, cause):
    (tmp_path / "m.json").write_text(text)
    with pytest.raises(InputError, match=cause):
        load_curves(tmp_path / "m.json")


@pytest.mark.parametrize("text", ['{"site": "Roof", "tags": ["a"], "tilts": [20]}', "[1, 2]"])
def test_other_json_beside_the_curves_is_mentioned_and_no_error(tmp_path, caplog, text):
    (tmp_path / "m.csv").write_text(PLAIN)
    (tmp_path / "site.json").write_text(text)
    assert_is_the_curve(load_curves(tmp_path))
    assert "site.json" in caplog.text
