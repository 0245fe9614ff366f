"""Where a curve's conditions come from, and what `load_curves` lets in."""

import numpy as np
import pandas as pd
import pytest

from pvtriage.errors import PvtriageError
from pvtriage.iv.readers.batch import load_curves
from tests.iv.readers.test_forms import PLAIN, I, V, assert_is_the_curve, rows

UNKNOWN = (None, "unknown")
STC = (1000, "measured", 25, "measured")


@pytest.fixture
def read(tmp_path):
    def read(text, **keywords):
        (tmp_path / "m.csv").write_text(text, encoding="utf-8")
        assert_is_the_curve(curves := load_curves(tmp_path / "m.csv", **keywords))
        return curves[0]

    return read


def conditions(curve):
    return curve.irradiance, curve.irradiance_origin, curve.temperature, curve.temperature_origin


@pytest.mark.parametrize(
    ("notes", "expected"),
    [
        ("Irradiance,850\nTemperature,45", (850, "measured", 45, "measured")),
        ("Irradiance from Isc,850\nTemperature from Voc,45", (850, "derived", 45, "derived")),
        ("Calculated irradiance,850\nECT (°C),45", (850, "derived", 45, "derived")),
        ("Equivalent cell temperature,70\nTemperature,45", (*UNKNOWN, 45, "measured")),
        ("Irradiance,0\nTemperature,0.0", UNKNOWN * 2),
        ("Cell temperature,0\nModule temperature,45", (*UNKNOWN, 45, "measured")),
        ("STC: 1000 W/m2, 25 °C", UNKNOWN * 2),
        ("Reference irradiance,1000\nTarget temperature,25", UNKNOWN * 2),
        ("Reference irradiance,873\nReference cell temperature,31", (873, "measured", *UNKNOWN)),
    ],
)
def test_origins(read, notes, expected):
    assert conditions(read(f"{notes}\nV,I\n{PLAIN}")) == expected


def test_sensors_that_read_zero_are_unknown(read):
    curve = read("V,I,G (W/m2),Tmod (F)\n" + rows("{v},{i},0.0,0.0"))
    assert (*conditions(curve), curve.point_irradiance) == (*UNKNOWN * 2, None)


def test_what_the_user_says_is_given_even_if_zero(read, tmp_path):
    text = f"Irradiance,850\nEstimated temperature,70\nV,I\n{PLAIN}"
    assert conditions(read(text, temperature=0)) == (850, "measured", 0, "given")
    (tmp_path / "t.csv").write_text("file,irradiance,temperature\nm,700,0")
    assert conditions(read(text, module_table=tmp_path / "t.csv")) == (700, "given", 0, "given")


@pytest.mark.parametrize("unit", ["A", "V"])
def test_measured_columns_go_with_the_raw_conditions(read, unit):
    header = f"Umeas[V],Imeas[{unit}],Irrad.[kW/m²],Ucorr[V],Icorr[A]\n"
    points = "".join(f"{v},{i},0.9,{v * 1.01},{i / 0.9}\n" for v, i in zip(V, I, strict=True))
    assert conditions(read(header + points)) == (900, "measured", *UNKNOWN)


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("V_STC,I_STC", STC),
        ("Translate to irradiance,800\nUcorr,Icorr", (800, "measured", *UNKNOWN)),
        ("Ucorr,Icorr", UNKNOWN * 2),
    ],
)
def test_corrected_columns_never_do(read, header, expected):
    curve = read(f"Temperature from Voc,60\n{header},G,Tmod\n" + rows("{v},{i},85{n}e-1,45"))
    assert (*conditions(curve), curve.point_irradiance) == (*expected, None)


def test_a_loads_set_current_is_no_corrected_one(read):
    assert read("V,I set,G\n" + rows("{v},{i},850")).irradiance == 850


def test_light_that_changes_is_kept_for_each_point(tmp_path):
    light = np.linspace(0.86, 0.73, V.size)
    cells = np.c_[V, I, light].astype(str)
    cells[5, 1] = cells[9, 2] = ""  # a lost point, and a lost reading
    (tmp_path / "m.csv").write_text("V,I,G (kW/m2)\n" + "\n".join(map(",".join, cells)))
    (curve,) = load_curves(tmp_path)
    np.testing.assert_allclose(curve.point_irradiance, np.delete(light, 5) * 1000)


def test_steady_light_is_one_value(read):
    assert read("V,I,G\n" + rows("{v},{i},850")).point_irradiance is None


@pytest.mark.parametrize("value", [float("nan"), pd.NA, [1], object(), "?"], ids=range(5))
@pytest.mark.parametrize(
    "keyword",
    """module irradiance rear_irradiance temperature modules_in_string strings_in_parallel
    cable_resistance module_table voltage_column current_column curve_column voltage_unit
    current_unit decimal encoding misspelt""".split(),  # noqa: SIM905
)
def test_a_wrong_keyword_is_our_error(read, keyword, value):
    with pytest.raises(PvtriageError):
        read(f"V,I\n{PLAIN}", **{keyword: value})


@pytest.mark.parametrize(
    "keyword", [{"modules_in_string": 0}, {"modules_in_string": 2.5}, {"irradiance": -1}]
)
def test_a_keyword_out_of_range_is_named(read, keyword):
    with pytest.raises(PvtriageError, match=next(iter(keyword))):
        read(f"V,I\n{PLAIN}", **keyword)


def test_numbers_from_numpy_and_pandas_will_do(read):
    curve = read(PLAIN, modules_in_string=np.int64(2), strings_in_parallel=2.0, voltage_column=1)
    assert (curve.modules_in_string, curve.strings_in_parallel) == (2, 2)


def test_paths_may_come_in_lists(tmp_path):
    for name in "abc":
        (tmp_path / f"{name}.csv").write_text(PLAIN)
    curves = load_curves([tmp_path / "b.csv", str(tmp_path / "a.csv")], tmp_path.glob("c*"))
    assert [curve.id for curve in curves] == ["b", "a", "c"]
    for wrong in (None, 7, [None], "a\0"):
        with pytest.raises(PvtriageError):
            load_curves(wrong)
