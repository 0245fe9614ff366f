"""The layouts of known instruments, filled with curves of our own."""

from pathlib import Path

import numpy as np
import openpyxl
import pytest

from pvtriage.errors import InputError
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.readers import instruments
from pvtriage.iv.readers.batch import load_curves

LIGHTS = (900, 600, 750)


@pytest.fixture
def sweeps(sound_curve):
    return [sound_curve(light, 50, 60) for light in LIGHTS]


def joined(values, separator=","):
    return separator.join(f"{value:.4f}" for value in values)


def assert_read(path, sweeps, **given):
    """The same power and light, and sound under the conditions that were read."""
    found = list(diagnose(load_curves(path, module=sweeps[0].datasheet, **given)))
    expected = [(curve.voltage * curve.current).max() for curve in sweeps]
    assert [each.measured.pmp for each in found] == pytest.approx(expected, rel=0.004)
    if "irradiance" not in given:
        assert [each.curve.irradiance for each in found] == [curve.irradiance for curve in sweeps]
        assert {each.verdict for each in found} == {"sound"}


@pytest.mark.parametrize("order", ["currents first", "voltages first", "in turns"])
def test_nrel_counts_the_points_that_follow(tmp_path, sweeps, order):
    lines = [
        "PV Module Identifier,City,Latitude\nxSi1,Golden,39.74",
        "Time Stamp,POA irradiance CMP22 pyranometer (W/m2),POA irradiance uncertainty (%),"
        "PV module back surface temperature (degC),Isc (A),Isc uncertainty (%),"
        "Change in POA irradiance (W/m2),Dry bulb temperature (degC),Number of pairs (n)",
    ]
    for minute, curve in enumerate(sweeps):
        both = np.array([curve.voltage, curve.current])[:, minute:]
        points = {"currents first": both[::-1], "voltages first": both, "in turns": both.T}[order]
        named = f"2026-06-01T12:0{minute},{curve.irradiance},2,50,{curve.current[0]:.2f},1,0.3,20"
        lines.append(f"{named},{60 - minute},{joined(points.ravel())}")
    (tmp_path / "m.csv").write_text("\n".join(lines))
    assert_read(tmp_path / "m.csv", sweeps)


@pytest.mark.parametrize("count", [1, 3])
def test_nist_has_the_voltages_in_its_header(tmp_path, sweeps, count):
    voltage = np.arange(0.5, 38, 0.5)
    lines = [f"timestamps,{joined(voltage)}"]
    for minute, curve in enumerate(sweeps[:count]):
        current = np.interp(voltage, curve.voltage, curve.current, right=np.nan)
        lines.append(f"2026-06-01 12:0{minute}:00,{joined(current).replace('nan', '')}")
    (tmp_path / "m.csv").write_text("\n".join(lines))
    assert_read(tmp_path / "m.csv", sweeps[:count], irradiance=800)


def test_nists_night_is_counted_however_long(tmp_path, sweeps, caplog):
    voltage = np.arange(0.5, 38, 0.5)
    current = np.interp(voltage, sweeps[0].voltage, sweeps[0].current, right=np.nan)
    current[3:9:2] = np.nan  # no point fell near these voltages
    night = ["2026-06-01 00:00:00" + "," * 75, "2026-06-01 00:01:00,0.0002,,0.0"] * 1100
    day = f"2026-06-01 12:00:00,{joined(current).replace('nan', '')}"
    (tmp_path / "m.csv").write_text("\n".join([f"timestamps,{joined(voltage)}", *night, day]))
    assert_read(tmp_path / "m.csv", sweeps[:1], irradiance=800)
    assert "are left out: 2200" in caplog.text


def test_lists_among_a_whole_sites_sensors(tmp_path, sweeps, caplog):
    names = [
        "Datetime,Module Number,Voc (V),Isc (A),Voltage Trace (V),Current Trace (A)",
        "Spectral Irradiance (W/m2/nm),Ref Check - Voltage (V),Ref Check - Current (A)",
        "RefCell - Irradiance [W/m2],RefCell - Cell Temperature [C],Inverter - DC Voltage (V)",
        *(f"Box {n} - TC - Temperature [C]" for n in range(40)),
        *(f"I({volts:.1f} V) (A)" for volts in range(30)),
    ]
    lines = [",".join(names), "5/16/26 0:04,7,,,,,,,,0.0,12.4"]
    for hour, curve in enumerate(sweeps, start=10):
        voltage, current = joined(curve.voltage, ";"), joined(curve.current, ";")
        cells = [f"5/16/26 {hour}:04,7,{curve.voltage[-1]:.2f},{curve.current[0]:.2f}"]
        cells += [voltage, current, joined(range(90), ";"), voltage, voltage]
        cells += [f"{curve.irradiance},31.0,612", joined(range(20, 60)), joined(np.ones(30))]
        lines.append(",".join(cells))
    (tmp_path / "m.csv").write_text("\n".join(lines))
    assert_read(tmp_path / "m.csv", sweeps, temperature=50)
    assert [(curve.id, curve.temperature) for curve in load_curves(tmp_path)] == [
        (f"m#5/16/26 {hour}:04", None) for hour in (10, 11, 12)
    ]
    assert "columns of temperature disagree" in caplog.text


def test_a_row_of_words_before_the_first_sweep_is_not_passed_over(tmp_path, sweeps):
    lists = f'"{joined(sweeps[0].voltage)}","{joined(sweeps[0].current)}"'
    (tmp_path / "m.csv").write_text(f"id,V,I\nnorth,failed,failed\nsouth,{lists}")
    with pytest.raises(InputError, match="north: line 2 holds something other"):
        load_curves(tmp_path)


@pytest.mark.parametrize(("outer", "inner"), [",;", ", ", ";,", "\t,", ";|"])
def test_lists_without_quotes(tmp_path, sweeps, outer, inner):
    lines = [["Sweep", "Voltage Trace (V)", "Current Trace (A)", "Irradiance [W/m2]"]] + [
        [str(n), joined(each.voltage, inner), joined(each.current, inner), str(each.irradiance)]
        for n, each in enumerate(sweeps)
    ]
    (tmp_path / "m.csv").write_text("\n".join(map(outer.join, lines)))
    assert_read(tmp_path / "m.csv", sweeps, temperature=50)


def test_lists_that_go_up_and_down(tmp_path, sweeps):
    lines = ["id,V,I"]
    for number, curve in enumerate(sweeps):
        both = (np.r_[each, each[::-1]].tolist() for each in (curve.voltage, -curve.current))
        lines.append('{},"{}","{}"'.format(number, *both))
    (tmp_path / "m.csv").write_text("\n".join(lines))
    assert_read(tmp_path / "m.csv", sweeps, irradiance=800)


def ht_workbook(path, sweeps, blocks):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, detailed in (("min", False), ("Full", True)):
        sheet = book.create_sheet(name)
        for number, curve in enumerate(blocks, start=1):
            sheet.append(["Modelo", "X", "Número de módulos", 1, "Número de prueba", number])
            sheet.append(["Tensión", 1000, "Irradiación frontal [W/m²]", None, curve.irradiance])
            if detailed:
                sheet.append(["Voc [V]", 47.5, "Temperatura [°C]", 50, "Isc [A]", 11])
            sheet.append([])
    samples = book.create_sheet("samples")
    for curve in sweeps:
        kept = (curve.voltage == 0) | (curve.voltage > 0.38 * curve.voltage[-1])
        voltage, current = curve.voltage[kept], curve.current[kept]
        for name, values in (("VOpc", voltage), ("IOpc", current), ("POpc", voltage * current)):
            samples.append([name, *values.round(3)])
        samples.append([])
    book.save(path)
    return path


@pytest.mark.parametrize("count", [1, 3])
def test_ht_keeps_each_tests_conditions_on_other_sheets(tmp_path, sweeps, count):
    assert_read(ht_workbook(tmp_path / "m.xlsx", sweeps[:count], sweeps[:count]), sweeps[:count])


def test_conditions_that_fit_no_curves_are_not_shared_out(tmp_path, sweeps, caplog):
    curves = load_curves(ht_workbook(tmp_path / "m.xlsx", sweeps, sweeps[:2]))
    assert [curve.irradiance for curve in curves] == [None] * 3
    assert "fit no 3 curves" in caplog.text


def test_iv_swinger_keeps_its_conditions_and_raw_counts_beside_the_curve(tmp_path, sweeps):
    curve, stamp = sweeps[0], "260601_12_00_00"
    points = np.c_[curve.voltage, curve.current]
    np.savetxt(tmp_path / f"iv_swinger2_{stamp}.csv", points, "%f", ",", header="Volts, Amps")
    np.savetxt(tmp_path / f"adc_pairs_{stamp}.csv", 100 * points, "%d", ",")
    np.savetxt(tmp_path / f"bias_batt_adc_pairs_{stamp}.csv", 100 * points, "%d", ",")
    np.savetxt(tmp_path / "IV_Swinger2_PV_model.csv", points / 2, "%f", ",", header="Volts, Amps")
    (tmp_path / f"run_info_{stamp}.txt").write_text(
        "Temperature at sensor #1 is 49.00 degrees Celsius\n"
        "Temperature at sensor #2 is 51.00 degrees Celsius\n"
        "Temperature at sensor #3 is -127.00 degrees Celsius\n"
        "Irradiance: 900 W/m^2 @ 31.0 deg C\n"
    )
    assert_read(tmp_path, sweeps[:1])
    assert load_curves(tmp_path)[0].temperature == 50


SOLMETRIC = """PVA Serial Number,5512
,MEASUREMENTS,MODEL PREDICTIONS
Isc,{isc:.2f},3.1

SolSensor Measurements
Irradiance (W/m^2),{light}
Temperature Thermocouple 1 (Deg C),=NA()
Temperature Thermocouple 2 (Deg C),{heat}

MODEL DETAILS
Irradiance used in model (W/m^2),880
Cell Temperature used in model (Deg C),78.7
# of Modules in String,1

IV Measurements:
VOLTS,AMPS,WATTS
"""


@pytest.mark.parametrize(
    ("light", "heat", "expected"),
    [
        (900, 50, (900, "measured", 50, "measured")),
        (900, "=NA()", (900, "measured", 78.7, "derived")),
        (0, 0, (880, "derived", 78.7, "derived")),
    ],
)
def test_solmetrics_sensor_goes_before_its_model(tmp_path, sweeps, light, heat, expected):
    voltage, current = sweeps[0].voltage, sweeps[0].current
    points = "\n".join(map(joined, np.c_[voltage, current, voltage * current]))
    notes = SOLMETRIC.format(isc=current[0], light=light, heat=heat)
    (tmp_path / "m.csv").write_text(f"{notes}{points}\n=NA(),=NA(),=NA()\n")
    (c,) = load_curves(tmp_path)
    assert (c.irradiance, c.irradiance_origin, c.temperature, c.temperature_origin) == expected
    assert (c.voltage.size, c.modules_in_string, c.serial) == (60, 1, None)


def test_every_file_among_the_instruments_is_a_reader():
    files = {file.stem for file in Path(instruments.__file__).parent.glob("[a-z]*.py")}
    readers = {each.__name__.rpartition(".")[2]: each for each in instruments._READERS}
    assert readers.keys() == files
    assert all(callable(each.recognises) and callable(each.read) for each in readers.values())


def test_a_sinton_file_in_a_folder_is_refused_by_name(tmp_path):
    (tmp_path / "flash.MFR").write_text("V,I\n1,2\n")
    with pytest.raises(InputError, match=r"Sinton \.mfr"):
        load_curves(tmp_path)
