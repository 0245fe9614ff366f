"""The layouts of known instruments, filled with curves of our own."""

import numpy as np
import openpyxl
import pytest

from pvtriage.errors import InputError
from pvtriage.iv.diagnosis.diagnose import diagnose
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
    (tmp_path / f"run_info_{stamp}.txt").write_text(
        "Temperature at sensor #1 is 49.00 degrees Celsius\n"
        "Temperature at sensor #2 is 51.00 degrees Celsius\n"
        "Irradiance: 900 W/m^2 @ 31.0 deg C\n"
    )
    assert_read(tmp_path, sweeps[:1])
    assert load_curves(tmp_path)[0].temperature == 50


def test_a_sinton_file_in_a_folder_is_refused_by_name(tmp_path):
    (tmp_path / "flash.MFR").write_bytes(b"\x00\x01\x02")
    with pytest.raises(InputError, match=r"Sinton \.mfr"):
        load_curves(tmp_path)
