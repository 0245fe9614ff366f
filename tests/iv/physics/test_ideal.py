import numpy as np
import pytest
from numpy.testing import assert_allclose
from pvlib import pvsystem

from pvtriage.errors import InputError
from pvtriage.iv.physics.datasheet_fit import fit_datasheet
from pvtriage.iv.physics.diode import RatedPoints, rated_points
from pvtriage.iv.physics.ideal import ideal_curves, string_of
from pvtriage.iv.readers.cec import cec_table, cells_in_series
from pvtriage.iv.readers.datasheets import THESIS_MODULES, find_datasheet


def rated(sheets):
    return RatedPoints(*np.array([(s.isc, s.voc, s.imp, s.vmp) for s in sheets]).T)


@pytest.mark.parametrize("sample", ["thesis", "cec"])
def test_fit_meets_the_datasheet_with_no_negative_resistance(sample):
    points = rated(THESIS_MODULES if sample == "thesis" else cec_table())
    diode = fit_datasheet(points).diode
    solved = pvsystem.singlediode(*diode)
    assert_allclose(solved[["i_sc", "v_oc", "p_mp"]].T, [points.isc, points.voc, points.pmp], 0.005)
    assert (diode.series_resistance >= 0).all()
    assert (diode.shunt_resistance > 0).all()


def test_fit_says_when_no_real_cell_has_its_parameters(datasheet):
    physical = fit_datasheet(rated([datasheet, *THESIS_MODULES])).physical
    assert physical.tolist() == [True, False, False]


def test_fit_recovers_the_parameters_given_their_thermal_voltage(datasheet, pvlib_diode):
    true = pvlib_diode()
    fitted = fit_datasheet(rated([datasheet]), datasheet.voc / true[4]).diode
    assert_allclose(np.ravel(fitted), true, rtol=1e-3)


def test_fit_ends_on_any_points():
    imp, vmp = np.random.default_rng(0).uniform(0.05, 0.9999, (2, 500))
    diode, physical = fit_datasheet(RatedPoints(np.ones(500), np.ones(500), imp, vmp))
    assert np.isfinite(rated_points(diode)).all()
    assert (diode.series_resistance >= 0).all()
    assert not physical[(imp < 0.5) | (vmp < 0.5)].any()


@pytest.mark.parametrize(("irradiance", "temperature"), [(1000, 25), (200, 10), (1100, 65)])
def test_ideal_follows_light_and_heat_as_pvlib_does(
    datasheet, pvlib_diode, irradiance, temperature
):
    points = ideal_curves([datasheet], irradiance, temperature).points
    expected = pvsystem.singlediode(*pvlib_diode(irradiance, temperature))
    found = np.ravel([points.isc, points.voc, points.pmp])
    assert_allclose(found, [expected[name] for name in ("i_sc", "v_oc", "p_mp")], rtol=0.015)


def test_no_ideal_without_a_datasheet_or_light(datasheet):
    ideals = ideal_curves([None, datasheet, datasheet, datasheet], [1000, 0, -5, None])
    assert np.isnan(ideals.points.isc).tolist() == [True, True, True, False]


def test_a_string_adds_voltages_only(datasheet):
    one, ten = np.transpose(ideal_curves([datasheet, string_of(datasheet, 10)], 600, 50).points)
    assert_allclose(ten / one, [1, 10, 1, 10])


@pytest.mark.parametrize(
    "name", ["Canadian_Solar_Inc__CS6P_250P", "Canadian Solar Inc. CS6P-250P", "cs6p 250p"]
)
def test_finds_a_module_however_its_name_is_typed(cec_modules, name):
    expected = cec_modules.loc["Canadian_Solar_Inc__CS6P_250P"]
    sheet = find_datasheet(name)
    assert (sheet.voc, sheet.isc, sheet.cells) == tuple(expected[["V_oc_ref", "I_sc_ref", "N_s"]])


@pytest.mark.parametrize(
    ("name", "message"),
    [("Canadian Solar", r"fits \d+ modules"), ("Canadain CS6P-250P", "Did you mean .*CS6P-250P")],
)
def test_never_guesses_a_module(name, message):
    with pytest.raises(InputError, match=message):
        find_datasheet(name)


@pytest.mark.parametrize(("listed", "voc", "expected"), [(60, 37.2, 60), (144, 49.0, 72)])
def test_cut_cells_in_parallel_are_not_counted_in_series(listed, voc, expected):
    assert cells_in_series(listed, voc) == expected
