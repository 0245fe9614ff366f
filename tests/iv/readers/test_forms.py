"""One known curve, written in every form we expect, must come back as the same numbers."""

# ruff: noqa: E501 (a sample file a line)

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pvtriage.errors import InputError
from pvtriage.iv.readers.curve_files import read_curves
from pvtriage.iv.readers.options import ReadOptions

V = np.linspace(0, 40, 41) + np.r_[0, np.full(40, 0.125)]
I = np.round(9.2 - V / 400 - 9.1 * np.exp((V - V[-1]) / 2), 3)  # noqa: E741


def rows(form, voltage=V, current=I):
    points = enumerate(zip(voltage, current, strict=True))
    return "".join(
        form.format(n=n, t=n * 0.013, v=v, i=i, p=v * i, mv=v * 1e3, ma=i * 1e3, neg=-i) + "\n"
        for n, (v, i) in points
    )


PLAIN = rows("{v:.3f},{i:.3f}")
GERMAN = rows("{v:.3f};{i:.3f}").replace(".", ",")


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "m.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_curves(path, ReadOptions(**options))

    return read


def assert_is_the_curve(curves):
    (curve,) = curves
    assert curve.id == "m"
    np.testing.assert_allclose(curve.voltage, V, atol=1e-9)
    np.testing.assert_allclose(curve.current, I, atol=1e-9)


@pytest.mark.parametrize(
    "header",
    [
        "Tensión (V),Corriente (A)", "Voltage,Current", "V,I", "v,i", "U,I", "V,A", "U [V],I [A]",
        "U/V,I/A", "U in V,I in A", "Spannung,Strom", "Modulspannung,Stromstärke", "Volts,Amps",
        "VOLTS,AMPS", "voltage_v,current_a", "Voltaje,Intensidad", "Vpv,Ipv", "V_meas,I_meas",
        "PVVoltage,PVCurrent", "MeasuredVoltage,MeasuredCurrent", "# V,I", "Ch1 (V),Ch2 (A)",
        "TensiÃ³n (V),Corriente (A)", "Tensi\ufffdn,Corriente", "电压(V),电流(A)", "x,y", "0,1",
        '"Voltage, V","Current, A"', "Voltage;Current", "Voltage,Current\nV,A", "Voltage (Volts),Current (Amps)",
        "Spannung,Strom\nU,I\n[V],[A]", "V1,I1", "Voltage 1,Current 1", "V(V),I(A)", "Vmod,Imod",
        '"Voltage\n(V)","Current\n(A)"', "Module voltage,Module current", "Voltage_STC,Current_STC",
    ],
)  # fmt: skip
def test_headers(read, header):
    assert_is_the_curve(read(f"{header}\n{PLAIN}"))


FORMS = {
    "no header": PLAIN,
    "no header, current first": rows("{i},{v}"),
    "no header, with power": rows("{p:.2f},{i},{v}"),
    "no header, with a counter": rows("{n},{v},{i}"),
    "no header, with a clock": rows("{t:.3f},{v},{i}"),
    "no header, with a date": rows("2026-03-01 10:00:{n:02},{v},{i}"),
    "no header, with conditions": rows("{v},{i},981.5,44.2"),
    "no header, milliamperes": rows("{v},{ma:.0f}"),
    "no header, both milli": rows("{mv:.0f},{ma:.0f}"),
    "no header, decimal commas": GERMAN,
    "no header, below notes": "Tracer 7\nIsc,9.2\n2026,3,1\n\n" + PLAIN,
    "no header, below a count": "41\n" + PLAIN,
    "spaces": rows("  {v:8.3f}  {i:7.3f}"),
    "spaces and names": "Voltage (V) Current (A)\n" + rows("{v} {i}"),
    "spaces and long names": "Point no.   Module current [mA]   Module voltage [V]\n" + rows("{n} {ma:.0f} {v}"),
    "spaces and decimal commas": "U I\n" + GERMAN.replace(";", " "),
    "spaces and a date": "date time I V\n" + rows("2026-03-01 10:00:{n:02} {i} {v}"),
    "tabs in the header only": "I\tV\n" + rows("{i} {v}"),
    "numpy": "# current voltage\n" + rows("{i:.18e} {v:.18e}"),
    "pandas": ",current,voltage\n" + rows("{n},{i},{v}"),
    "R": '"V" "I"\n' + rows('"{n}" {v} {i}'),
    "pipes": "| V | I |\n|---|---|\n" + rows("| {v} | {i} |"),
    "German": "sep=;\nSpannung [V];Strom [A]\n" + GERMAN,
    "German with tabs": "U\tI\n" + GERMAN.replace(";", "\t"),
    "quoted decimal commas": "V,I\n" + rows('"{v}","{i}"').replace(".", ","),
    "whole lines quoted": '"V,I"\n' + rows('"{v},{i}"'),
    "milli": "I (mA),U (mV)\n" + rows("{ma:.0f},{mv:.0f}"),
    "milli in capitals, spaced": "U (M V),I (M A)\n" + rows("{mv:.0f},{ma:.0f}"),
    "milli under V and I": "V,I\n" + rows("{mv:.0f},{ma:.0f}"),
    "milli as suffix": "voltage_mV,currentmA\n" + rows("{mv:.0f},{ma:.0f}"),
    "milli in a row of units": "Voltage,Current\n(mV),(mA)\n" + rows("{mv:.0f},{ma:.0f}"),
    "milli with thousands": "U [mV];I [mA]\n" + rows("{mv:,.1f};{ma:,.1f}").translate(str.maketrans(".,", ",.")),
    "milli, whole, with thousands": "U [V];I [mA]\n" + rows("{v:.4f};{ma:,.0f}").translate(str.maketrans(".,", ",.")),
    "milli unnamed": "Voltage,Current\n" + rows("{mv:.0f},{ma:.0f}"),
    "units in cells": "Voltage,Current\n" + rows("{v} V,{ma:.0f} mA"),
    "units in cells, spaces": rows("{v} V {ma:.0f} mA"),
    "both units": "V,I (A),I (mA)\n" + rows("{v},{i},{ma:.0f}"),
    "load convention": "V,I\n" + rows("{v},{neg}"),
    "leads reversed": "V,I\n" + rows("-{v},{neg}"),
    "set and measured": "V set,V meas,I meas\n" + rows("{n},{v},{i}"),
    "measured and corrected": "U STC,I STC,U,I\n" + rows("{n},{t},{v},{i}"),
    "key points beside": "Voc (V),Isc (A),Voltage (V),Current (A)\n" + rows("40.1,9.2,{v},{i}"),
    "a summary above": "Voc (V),Isc (A),Vmp (V),Imp (A)\n40.1,9.2,34,8.7\n\nV,I\n" + PLAIN,
    "settings above": "Voltage range,100 V,Current range,10 A\nVoltage,V\nCurrent,A\nV,I\n" + PLAIN,
    "a summary below": "V,I\n" + PLAIN + "\nIsc,9.2\nVoc,40.1\nEND",
    "a total below": "n,V,I\n" + rows("{n},{v},{i}") + "Total,825,330\n",
    "maximum power below": "V,I\n" + PLAIN + "\nVmp,Imp\n34.1,8.7\n",
    "a counter named i": "i,V,I\n" + rows("{n},{v},{i}"),
    "a counter named id": "id,V,I\n" + rows("{n},{v},{i}"),
    "a slow clock": "time,V,I\n" + "".join(f"10:00:0{n // 14},{v},{i}\n" for n, (v, i) in enumerate(zip(V, I, strict=True))),
    "line breaks in a cell": "remark,V,I\n" + rows('"sun,\nwind",{v},{i}'),
    "inches": 'Cells: 6" mono\nV,I\n' + PLAIN,
    "a comment amid points": "V,I\n" + rows("{v},{i}", V[:20], I[:20]) + "# range 2, auto\n\n" + rows("{v},{i}", V[20:], I[20:]),
    "old line ends and padding": ("V,I\n" + PLAIN).replace("\n", "\r") + "\x1a\0\0",
    "IV Swinger": "Volts, Amps, Watts, Ohms\n" + rows("{v:.6f},{i:.6f},{p:.6f},inf"),
    "two rows": ",".join(map(str, V)) + "\n" + ",".join(map(str, I)),
    "two named rows": "Strom (mA);" + ";".join(f"{i * 1e3:.0f}" for i in I) + "\nSpannung (V);" + ";".join(map(str, V)),
}  # fmt: skip


@pytest.mark.parametrize("form", FORMS)
def test_forms(read, form):
    assert_is_the_curve(read(FORMS[form]))


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"],
)
def test_encodings(read, encoding):
    text = f"Nº de serie;Añil-7\nTemperatura;41,5 °C\nTensión;Corriente\n{GERMAN}"
    curves = read(text.encode(encoding))
    assert_is_the_curve(curves)
    assert (curves[0].serial, curves[0].temperature) == ("Añil-7", 41.5)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Северная крыша", "cp1251"), ("北屋顶组件", "gbk"), ("Łódź", "cp1250"), ("Añil", "cp850"), ("Añil", "mac_roman")],
)  # fmt: skip
def test_another_code_page_gives_the_same_curve_and_can_be_named(read, name, encoding):
    content = f"Serial,{name}\nTemperature,41.5 °C\nV,I\n{PLAIN}".encode(encoding)
    assert_is_the_curve(read(content))
    (curve,) = read(content, encoding=encoding)
    assert (curve.serial, curve.temperature) == (name, 41.5)


@pytest.mark.parametrize(
    ("note", "serial"),
    [
        ("Serial number: AB:12/x=3", "AB:12/x=3"),
        ("Serial,=1+1", "=1+1"),
        ('Module,X,S/N,"#A,1"', "#A,1"),
        ("# serial = 0071", "0071"),
        ("Seriennummer:;0071;;", "0071"),
    ],
)
def test_a_serial_number_is_kept_whole(read, note, serial):
    assert read(f"{note}\nV,I\n{PLAIN}")[0].serial == serial


def test_text_in_place_of_a_condition_is_mentioned(read, caplog):
    (curve,) = read("V,I,Tmod\n" + rows("{v},{i},warm"))
    assert curve.temperature is None
    assert '"warm" is no value for the temperature' in caplog.text


@pytest.mark.parametrize(
    "notes",
    [
        "Irradiance,850\nTemperature,45.5",
        "Irradiance:,850,W/m2\nModule temperature:,45.5,°C",
        "Irradiance,W/m2,850\nTemperature,°C,45.5",
        "# Irradiance: 850 W/m²\n# Cell temperature: 45.5 °C",
        "# irradiance_w_m2=850\n# temperature_c=45.5",
        "Irradiancia (W/m2): 850\nTemperatura del módulo (ºC): 45,5",
        "Einstrahlung;850,0;W/m²\nModultemperatur;45,5;°C",
        "Bestrahlungsstärke [W/m²];850\nZelltemperatur [°C];45,5",
        "G=850 W/m2, T=45.5 C",
        "G=850 T=45.5",
        "G,850\nT,45.5",
        "E: 850 W/m²\nTmod: 45.5",
        "Irradiance 850\nTemperature 45.5",
        "Irradiance = 850W/m^2; Temp = 45.5degC",
        "Measured on 2026-03-01 at 12:30 under 850 W/m² and 45.5 °C",
        "Irradiance,850,Temperature,45.5",
        "Date,Irradiance (W/m2),Tcell (C)\n2026-03-01,850,45.5",
        "Irradiance (kW/m2),0.85\nTemperature (K),318.65",
        "Irradiance (suns),0.85\nTemperature (°F),113.9",
        "Irradiance,85 mW/cm2\nTemperature,113.9 F",
        "Ambient temperature,21\nModule temperature,45.5\nGHI (W/m2),700\nPOA,850",
        "Umgebungstemperatur: 21 °C\nTemperatur: 45.5 °C\nEinstrahlung: 850 W/m2",
        "Temperature coefficient (%/K),-0.3\nNOCT,44 °C\nTemp,45.5\nIrr,850",
        "STC: 1000 W/m2, 25 °C\nIrradiance,850\nTemperature,45.5",
        "Reference cell temperature,30\nIrradiance sensor no.,2\nTemperature sensor 1,45.5\nIrradiance,850",
        "Translate to irradiance,1000\nIrradiance,850\nOutside temp,21\nTemperature,45.5",
        "Irradiance,850,,\nTemperature,45.5,,\n,,,",
    ],
)
@pytest.mark.parametrize(
    "table",
    ["V,I\n" + PLAIN, "U;I\n" + GERMAN, rows("{v} {i}"), "V\tI\n" + rows("{v}\t{i}")],
    ids=["commas", "German", "bare", "tabs"],
)
def test_conditions_above_the_points(read, notes, table):
    curves = read(f"{notes}\n{table}")
    assert_is_the_curve(curves)
    assert (curves[0].irradiance, curves[0].temperature) == pytest.approx((850, 45.5))


@pytest.mark.parametrize(
    ("notes", "irradiance", "temperature"),
    [
        ("Einstrahlung: 1.050 W/m²\nTemperatur: -3,5 °C", 1050, -3.5),
        ("Irradiance: 1,050 W/m2\nTemperature,-999", 1050, None),
        ("Temperature Thermocouple 1 (Deg C),=NA()\nIrradiance 2 (W/m2),912", 912, None),
        ("Temperature 1,,\nIrradiance 1 [W/m2];\nE eff;912", 912, None),
        ("3,Temperature\n4,Irradiance", None, None),
        ("Temperature 5 °C\nIrradiance: 9", 9, 5),
        ("Irradiance,=NA()\nAir temperature,20\nRoof 2 C", None, None),
    ],
)
def test_odd_conditions(read, notes, irradiance, temperature):
    (curve,) = read(f"{notes}\nV,I\n{PLAIN}")
    assert (curve.irradiance, curve.temperature) == (irradiance, temperature)


@pytest.mark.parametrize(
    "text",
    [
        "V,I,G (W/m2),Tamb (C),Tmod (C)\n" + rows("{v},{i},850,20,45.5"),
        "V,I,G,T\n" + rows("{v},{i},850,45.5"),
        "V,I,irradiance,temperature\n0.0,9.2,850,45.5\n" + rows("{v},{i},,", V[1:], I[1:]),
        "V,I\n" + PLAIN + "\nIrradiance,850\nTemperature,45.5\n",
        f"V,I,,Irradiance,850\n{V[0]},{I[0]},,Temperature,45.5\n" + rows("{v},{i}", V[1:], I[1:]),
    ],
    ids=["columns", "letters", "first row only", "below", "beside"],
)
def test_conditions_elsewhere(read, text):
    curves = read(text)
    assert_is_the_curve(curves)
    assert (curves[0].irradiance, curves[0].temperature) == (850, 45.5)


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Einstrahlung", 850, "W/m²"])
    sheet = book.create_sheet("Kurve")
    for row in [
        [],
        [None, "U (V)", "I (A)"],
        *([None, v, str(i).replace(".", ",")] for v, i in zip(V, I, strict=True)),
    ]:
        sheet.append(row)
    book.save(tmp_path / "m.xlsx")
    curves = read_curves(tmp_path / "m.xlsx")
    assert_is_the_curve(curves)
    assert curves[0].irradiance == 850


def test_the_tracers_order_and_repeats_are_kept(read):
    order = np.r_[40, 40, 39:20:-1, 3, 20:-1:-1]
    (curve,) = read("V,I\n" + rows("{v},{neg}", V[order], I[order]))
    assert curve.voltage.tolist() == V[order].tolist()
    assert curve.current.tolist() == I[order].tolist()


def test_a_sweep_far_past_voc_keeps_its_sign(read):
    voltage, current = np.r_[V, 41:50], np.r_[I, -np.arange(1, 10) * 9]
    (curve,) = read("V,I\n" + rows("{v},{i}", voltage, current))
    assert curve.current.tolist() == current.tolist()


@pytest.mark.parametrize("header", ["V,I\n", ""])
@pytest.mark.parametrize(
    ("voltage", "current"),
    [(0 * V, 0 * I), (40 + V / 1e3, I / 1e3), (V / 1e3, 9 + I / 1e3), (V, 0 * I), (V[:2], I[:2])],
    ids=["zeros", "open", "shorted", "no current", "two points"],
)
def test_failed_sweeps_are_left_to_the_diagnosis(read, header, voltage, current):
    (curve,) = read(header + rows("{v},{i}", voltage, current))
    assert (curve.voltage.tolist(), curve.current.tolist()) == (voltage.tolist(), current.tolist())


@pytest.mark.parametrize("missing", ["", "NaN", "=NA()", "#DIV/0!", "n/a", "inf", "9.9E37", "---"])
def test_a_missing_value_costs_its_point_and_is_mentioned(read, caplog, missing):
    (curve,) = read("V,I\n" + PLAIN.replace(f",{I[5]:.3f}\n", f",{missing}\n"))
    assert curve.voltage.tolist() == np.delete(V, 5).tolist()
    assert "left out 1 of 41 points" in caplog.text


@pytest.mark.parametrize(
    ("text", "message", "options"),
    [
        ("t,U (V),Kanal 2\n" + rows("{t},{v},{i}"), 'no current column among "t", "U (V)", "Kanal 2". Name it with --current-column.', {"current_column": "kanal 2"}),
        ("V bus,V shunt,I\n" + rows("{v},{t},{i}"), "--voltage-column", {"voltage_column": "V bus"}),
        (rows("{p:.1f}1,{i},{t:.4f},{v},{t:.3f}").replace(",", "\t").replace("1\t", "9e1\t", 20), "--voltage-column", {"voltage_column": "4", "current_column": "2"}),
        ("U [mV];I [mA]\n" + rows("{mv:,.0f};{ma:,.0f}"), "--decimal", {"decimal": "."}),
        ("V,J (mA/cm2)\n" + PLAIN, "--current-unit", {"current_unit": "A"}),
    ],
    ids=["unknown name", "two voltages", "no names", "thousands", "density"],
)  # fmt: skip
def test_ambiguity_names_the_flag_that_settles_it(read, text, message, options):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert message in str(refusal.value)
    assert_is_the_curve(read(text, **options))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("\n\n", "no voltages and currents"),
        ("V,I\n", "no numbers below"),
        ("Dear diary,\nnothing today.", "no voltages and currents"),
        ("V,I\n" + PLAIN.replace(".", ","), "both decimals and columns"),
        (PLAIN.replace(".", ","), "both decimals and columns"),
        ("V,I\n" + PLAIN.replace("5.125,", "about 5,", 1), 'line 7: "about 5" is not a number'),
        ("V,I\n" + PLAIN.replace("5.125,", "01.05.2026,", 1), "line 7"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "neither text nor a workbook"),
        (b"PK\x03\x04 cut short", "not a readable .xlsx"),
        (b"\xd0\xcf\x11\xe0", "Save it as .xlsx"),
    ],
    ids=range(11),
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@settings(derandomize=True, max_examples=80, deadline=None)
@given(
    voc=st.floats(18, 90),
    isc=st.floats(1, 14),
    shunt=st.floats(0, 0.4),
    count=st.integers(25, 120),
    notation=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,"]),
    flags=st.tuples(*[st.booleans()] * 4),
)
def test_any_module_in_any_notation(tmp_path_factory, voc, isc, shunt, count, notation, flags):
    named, swapped, backwards, negative = flags
    share = np.linspace(0, 1, count)[:: -1 if backwards else 1]
    voltage = np.round(voc * share, 3)
    current = np.round(isc * (1 - shunt * share - (1 - shunt) * np.exp(18 * (share - 1))), 3)
    lines = [("V", "I")] * named + list(
        zip(voltage, -current if negative else current, strict=True)
    )
    text = "\n".join(notation[0].join(map(str, line[:: -1 if swapped else 1])) for line in lines)
    path = tmp_path_factory.getbasetemp() / "any.txt"
    path.write_text(text.replace(".", notation[1]))
    (curve,) = read_curves(path)
    assert (curve.voltage.tolist(), curve.current.tolist()) == (voltage.tolist(), current.tolist())
