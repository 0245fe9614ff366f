"""What a program hands to `Curve` is checked where it enters."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import pvtriage
from pvtriage import Curve, PvtriageError

POINTS = {"voltage": [0, 10, 20], "current": [5, 4.9, 0]}


@pytest.mark.parametrize("name", ["modules_in_string", "strings_in_parallel", "cable_resistance"])
@pytest.mark.parametrize("value", [np.nan, pd.NA, np.inf, -1, "many"])
def test_wiring_that_is_no_number_is_refused_by_name(name, value):
    with pytest.raises(PvtriageError, match=name):
        Curve("a", **POINTS, **{name: value})


@pytest.mark.parametrize(
    ("wrong", "named"),
    [
        ({"current": [5, 4]}, "current has 2 points, voltage 3"),
        ({"point_irradiance": [800]}, "point_irradiance has 1 points"),
        ({"voltage": [[0, 10, 20]]}, "voltage"),
        ({"voltage": ["0 V", "10 V", "20 V"]}, "voltage"),
        ({"voltage": None}, "voltage"),
        ({"irradiance": "sunny"}, "irradiance"),
        ({"datasheet": "module.yaml"}, "datasheet"),
        ({"modules_in_string": 2.5}, "modules_in_string"),
        ({"irradience": 900}, "irradience"),
    ],
)
def test_other_wrong_values_are_named(wrong, named):
    with pytest.raises(PvtriageError, match=named):
        Curve("a", **POINTS | wrong)


def test_a_row_of_a_data_frame_will_do():
    curve = Curve(
        np.int64(7),
        pd.Series([0, 10, None], dtype="Float64"),
        pd.Series([5, 4, 0], index=[3, 4, 5]),
        irradiance=np.float32(900),
        temperature=pd.NA,
        serial=np.nan,
        modules_in_string=np.float64(12),
        strings_in_parallel=np.int64(2),
    )
    np.testing.assert_array_equal([curve.voltage, curve.current], [[0, 10, np.nan], [5, 4, 0]])
    assert (curve.id, curve.irradiance, curve.temperature, curve.serial) == ("7", 900, None, None)
    assert (curve.modules_in_string, curve.strings_in_parallel) == (12, 2)


def test_a_condition_has_an_origin_only_while_it_has_a_value():
    curve = Curve("a", **POINTS, irradiance=900, irradiance_origin="measured")
    assert (curve.irradiance_origin, curve.temperature_origin) == ("measured", "unknown")
    swapped = replace(curve, irradiance=None, temperature=40)
    assert (swapped.irradiance_origin, swapped.temperature_origin) == ("unknown", "given")


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: pvtriage.Datasheet(voc=40, isc=pd.NA, vmp=33, imp=9, cells=60), "isc"),
        (lambda: pvtriage.Datasheet(voc=40, isc=10, vmp=43, imp=9, cells=60), "vmp must lie"),
        (lambda: pvtriage.DiagnosisSettings(modules_in_string=np.nan), "modules_in_string"),
        (lambda: pvtriage.DiagnosisSettings(peer=True), "peer is not a known key"),
        (lambda: pvtriage.diagnose([], "rules"), "settings"),
        (lambda: pvtriage.diagnose([], models=3), "models"),
        (lambda: list(pvtriage.diagnose("roof.csv")), "load_curves"),
        (lambda: list(pvtriage.diagnose([np.ones((2, 9))])), "not ndarray"),
        (lambda: pvtriage.describe([]), "not list"),
    ],
)
def test_the_other_ways_in_are_checked_too(call, named):
    with pytest.raises(PvtriageError, match=named):
        call()


def test_one_curve_needs_no_list(sound_curve):
    assert [found.verdict for found in pvtriage.diagnose(sound_curve())] == ["sound"]
