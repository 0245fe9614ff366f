import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pvlib import pvsystem

from pvtriage.datasets.iv.ingest import ingest
from pvtriage.datasets.iv.labels import labels_of
from pvtriage.datasets.iv.simulation.circuit import BYPASS_VOLTS, Circuit, Substring
from pvtriage.datasets.iv.stores.fleet import RAW
from pvtriage.errors import PvtriageError
from pvtriage.iv.curves import NO, UNKNOWN, YES
from pvtriage.iv.physics.diode import Diode
from pvtriage.settings.base import SplitShares
from pvtriage.settings.fleet import FleetSettings

WHOLE = Substring(20)


@pytest.fixture(scope="module")
def cell(pvlib_diode):
    light, dark, *others = pvlib_diode()
    return Diode(light, dark, *(value / 60 for value in others))


def test_equal_cells_make_the_single_diode_curve_with_added_resistances(cell, pvlib_diode):
    voltage, current = Circuit(cell, (WHOLE,) * 3, leak=2.0, resistance=0.7).curve()
    light, dark, series, shunt, thermal = pvlib_diode()
    leaky = 1 / (1 / shunt + 2.0 / 60)
    expected = pvsystem.i_from_v(voltage, light, dark, series + 0.7, leaky, thermal)
    assert_allclose(current, expected, atol=1e-8)


def test_a_shorted_bypass_diode_takes_a_third_of_voc(cell, datasheet):
    voltage, current = Circuit(cell, (WHOLE, WHOLE, Substring(0))).curve()
    assert np.interp(0, -current, voltage) == pytest.approx(datasheet.voc * 2 / 3, rel=1e-3)


def test_shade_makes_the_steps_of_three_pvlib_substrings(cell, shaded_curve):
    parts = (WHOLE, Substring(20, 20, 0.7), Substring(20, 20, 0.3))
    expected = shaded_curve(1, 0.7, 0.3)
    found = np.interp(expected.voltage, *Circuit(cell, parts).curve())
    assert_allclose(found, expected.current, atol=0.02)


def test_the_bypass_diode_limits_a_dark_cells_reverse_voltage(cell):
    circuit = Circuit(cell, (WHOLE, Substring(20, 1, 0.05)))
    sound, shaded = circuit.substring_voltages(np.array([8.0]))[:, 0]
    assert sound > 9
    assert shaded == -BYPASS_VOLTS


def test_borderline_and_unknown_severities_get_no_label():
    severity = np.repeat([[0.0], [0.1], [0.9], [np.nan]], 8, axis=1)
    assert labels_of(severity)[:, 2].tolist() == [NO, UNKNOWN, YES, UNKNOWN]


def fleet_of(folder, modules, seed=1):
    settings = FleetSettings(
        modules=modules,
        curves_per_module=5,
        fault_chance=0.2,
        error_chance=0.2,
        irradiance=(300, 1100),
        temperature=(10, 60),
    )
    return ingest(folder, settings, SplitShares(validation=0.2, test=0.2), seed)


def test_fleet_has_every_condition_and_keeps_a_module_in_one_split(tmp_path):
    fleet = fleet_of(tmp_path, 60)
    assert (fleet.labels == YES).any(axis=0).all()
    assert ((fleet.labels[:, 2:6] == YES).sum(axis=1) > 1).any()
    assert len(set(zip(fleet.module, fleet.split, strict=True))) == 60
    census = fleet.census()["simulated"]
    assert sorted(census) == ["test", "train", "validation"]
    assert [sum(each[key] for each in census.values()) for key in ("curves", "modules")] == [
        300,
        60,
    ]


def test_a_larger_fleet_holds_the_smaller_one_and_another_seed_differs(tmp_path):
    small, large = fleet_of(tmp_path, 3), fleet_of(tmp_path, 6)
    for one, other in zip(small.curves, large.curves, strict=False):
        assert_array_equal(one.current, other.current)
    assert_array_equal(small.split, large.split[:15])
    assert set(fleet_of(tmp_path, 3, seed=2).module) != set(small.module)


def test_the_users_curves_come_first_and_have_no_labels(tmp_path, sound_curve):
    curve = sound_curve()
    rows = "".join(f"{v},{i}\n" for v, i in zip(curve.voltage, curve.current, strict=True))
    (tmp_path / "Monofacial 1.csv").write_text(f"Tensión (V),Corriente (A)\n{rows}", "utf-8")
    fleet = fleet_of(tmp_path, 1)
    assert (fleet.curves[0].id, fleet.source[0]) == ("Monofacial 1", RAW)
    assert (fleet.labels[0] == UNKNOWN).all()


def test_an_unreadable_file_stops_the_ingest_by_name(tmp_path):
    (tmp_path / "broken.csv").write_text("nothing here\n")
    with pytest.raises(PvtriageError, match=r"broken\.csv"):
        fleet_of(tmp_path, 1)
