"""A guess is checked against what the file says, and no curve is invented or lost in silence."""

# ruff: noqa: E501 (a sample file a line)

import numpy as np
import pytest

from pvtriage.errors import InputError
from pvtriage.iv.readers.curve_files import curves_or_raise, scan_curves
from pvtriage.iv.readers.options import ReadOptions
from tests.iv.readers.test_forms import PLAIN, I, V, assert_is_the_curve, rows

PMP = f"{(V * I).max():.1f}"


@pytest.fixture
def scan(tmp_path):
    def scan(text, **options):
        (tmp_path / "m.csv").write_text(text, encoding="utf-8")
        return list(scan_curves(tmp_path / "m.csv", ReadOptions(**options)))

    return scan


@pytest.fixture
def read(scan):
    return lambda text, **options: curves_or_raise(scan(text, **options))


def line(values):
    return ",".join(f"{value:.4f}" for value in values) + "\n"


def beside(header, cells, left=False):
    lines = [header, *PLAIN.splitlines()]
    padded = [*cells, *["," * cells[0].count(",")] * (len(lines) - len(cells))]
    pairs = zip(padded, lines, strict=True) if left else zip(lines, padded, strict=True)
    return "\n".join(map(",".join, pairs))


READ_RIGHT = {
    "power names the current": "V,I (A),Shunt,P (W)\n" + rows("{v},{t},{i},{p:.2f}"),
    "a point's number named p": "p,V,I\n" + rows("{n},{v},{i}"),
    "a power for each area": "Pmax (mW/cm2),18.2\nV,I\n" + PLAIN,
    "power in the wrong unit": "U_raw[V],I_raw[A],P_raw[A]\n" + rows("{v},{i},{p:.2f}"),
    "power of the corrected curve": "V,I,P_STC\n" + rows("{v},{i},{n}"),
    "a shunt's voltage, and the corrected current": "Umeas[V],Imeas[V],Ucorr[V],Icorr[A]\n" + rows("{n},{t},{v},{i}"),
    "a voltage beside another": "Diode voltage,Voltage,Current\n" + rows("{n},{v},{i}"),
    "settings, and a number below them": "name,port,voltage channel,current channel\n\nPmax,Imax,Umax\n300,9,40\nV,I\n" + PLAIN,
    "key points agree": f"Isc,9.2\nVoc,40.2\nPmax,{PMP}\nV,I\n" + PLAIN,
    "key points in thousandths": "Isc: 9100 mA\nVoc,40100\nPmax (kW),0.3\nV,I\n" + PLAIN,
    "key points tell the axes": "Isc,9.2\nVoc,40.1\nV,I\n" + rows("{i},{v}"),
    "a nameplate by its words": "Rated Voc,45\nIsc (STC),11\nV,I\n" + PLAIN,
    "a nameplate by its heading": "Module data\nVoc,45\nIsc,11\n\nV,I\n" + PLAIN,
    "a nameplate by the light": "Voc,45\nIsc,11.4\nIrradiance,800\nV,I\n" + PLAIN,
    "a nameplate and a result": "Voc,45\nVoc,40.1\nV,I\n" + PLAIN,
    "rows with their power": line(V) + line(I) + line(V * I),
    "named rows with their power": f"U,{line(V)}P,{line(V * I)}I,{line(I)}",
    "rows, measured and corrected": f"VOpc,{line(V)}IOpc,{line(I)}VStc,{line(V + 2)}IStc,{line(I * 2)}",
    "settings with numbers": "name,voltage channel,current channel\nload,3,4\n\nV,I\n" + PLAIN,
    "the best point above": "Voltage,Current\n34,8.7\n\nU [V],I [A]\n" + PLAIN,
    "a log of the weather above": "minute,wind\n" + rows("{n},{t}") + "\nV,I\n" + PLAIN,
    "a reference cell's readings below": "V,I\n" + PLAIN + "Ref Cell:\n" + rows("{t},1.00{n}"),
    "a title amid the points": "V,I\n" + rows("{v},{i}", V[:20], I[:20]) + "Page two\n" + rows("{v},{i}", V[20:], I[20:]),
    "points after the named cells": "time,G\n12:00,900," + line(np.c_[V, I].ravel()),
    "a title beside": beside("V,I", ["Current test of the roof"]),
    "a title that outranks the axes": beside("Ch1 (V),Ch2 (A)", [",Voltage sweep"]),
    "a title to the left": beside("V,I", ["Roof 7"], left=True),
    "a summary beside": beside("V,I", [",Module,X", ",Operator,Ann", ",Test voltage,1000", ",Isc,9.2"]),
    "a summary right beside": beside("V,I", ["Isc,9.2,Voc,40.1", "Module,X,,", "Current,9,,"]),
    "a summary to the left": beside("V,I", ["Summary,,", "Isc,9.2,", "Voc,40.1,", f"Pmax,{PMP},"], left=True),
    "no header, a remark on the first point": PLAIN.replace("\n", ",start\n", 1),
}  # fmt: skip


@pytest.mark.parametrize("form", READ_RIGHT)
def test_what_is_read_right(read, form):
    assert_is_the_curve(read(READ_RIGHT[form]))


REFUSED = {
    '"V" times "I" is not "P"': "V,I,P\n" + rows("{v},{i},{ma}"),
    "do not multiply": f"V,{line(V)}I,{line(I)}P,{line(V * I / 2)}",
    "states Isc as 4.6, but its points give 9.1": "Isc,4.6\nV,I\n" + PLAIN,
    "states Voc as 80": "V,I,Voc\n" + rows("{v},{i},80"),
    "states Pmp as 200": "V,I\n" + PLAIN + "\nPmax: 200 W",
    "trace no I-V curve": "minute,wind\n" + rows("{n},{t}"),
    "0.02 with a current of up to 0.6.*swapped": "I,V\n" + rows("{v},{i}", V / 62, I / 460),
    "up to 38.1: the columns' names seem swapped": "I,V\n" + PLAIN,
    "Name it with --current-column": "U [V],I shunt [V]\n" + rows("{v},{t}"),
    "Sinton": '[Cell Inputs]\nThickness (cm) = "0.018"\n' + PLAIN,
    "line 2 opens a quote": 'Cells: 6" mono\n"unclosed\nV,I\n' + PLAIN,
    "IV Swinger": "CH0 (voltage), CH1 (current)\n" + PLAIN,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_is_refused_with_its_cause(read, cause):
    with pytest.raises(InputError, match=cause):
        read(REFUSED[cause])


def test_a_table_titled_as_corrected_is_at_stc(read):
    text = f"Irradiance,850\nMeasured\nV,I\n{PLAIN}\nCurve corrected to STC\nV,I\n{PLAIN}"
    assert [curve.irradiance for curve in read(text)] == [850, 1000]


def test_naming_both_columns_overrules_the_checks(read, caplog):
    text = "Isc,4.6\nV,I,P\n" + rows("{v},{i},{ma}")
    assert_is_the_curve(read(text, voltage_column="V", current_column="I"))
    assert "states Isc as 4.6" in caplog.text


def test_one_odd_summary_among_many_is_the_tracers_own(read, caplog):
    stated = [9.2] * 6 + [5]
    text = "".join(rows(f"{k},{{v}},{{i}},{isc}") for k, isc in enumerate(stated))
    assert len(read("curve,V,I,Isc\n" + text)) == 7
    assert 'curve "6": the file states Isc as 5' in caplog.text


@pytest.mark.parametrize("other", [PLAIN, line(V) + line(I)], ids=["columns", "rows"])
def test_a_curve_that_no_header_covers_is_named(scan, other):
    curve, error = scan(f"{other}\nn,V,I\n" + rows("{n},{v},{i}"))
    assert curve.current.tolist() == I.tolist()
    assert "look like another curve" in error.cause


@pytest.mark.parametrize("first", ["O.0,9.2", "0.0,9.2x", "Tracer 7"])
def test_a_first_line_that_is_no_point_is_mentioned(read, caplog, first):
    assert_is_the_curve(read(f"{first}\n{PLAIN}"))
    assert f'line 1, "{first}", is no point' in caplog.text


@pytest.mark.parametrize("milliamperes", [30, 45, 95])
@pytest.mark.parametrize("form", ["{v},{ma:.3f}", "{ma:.3f},{v}"])
def test_a_dark_sweep_in_unnamed_milliamperes(read, form, milliamperes):
    dark = milliamperes / 1e3 * (1 - 0.07 * V / 40 - 0.93 * np.exp((V - V[-1]) / 2.2))
    (curve,) = read(rows(form, V, dark))
    np.testing.assert_allclose([curve.voltage, curve.current], [V, dark], atol=1e-5)


def test_milliamperes_too_few_to_tell_are_settled_by_isc_or_the_option(read):
    dark = 0.008 * (1 - 0.2 * V / 40 - 0.8 * np.exp((V - V[-1]) / 3))
    points = rows("{v},{ma:.4f}", V, dark)
    assert read(f"Isc: 8 mA\n{points}")[0].current.max() == pytest.approx(0.008)
    assert read(points, current_unit="mA")[0].current.max() == pytest.approx(0.008)


@pytest.mark.parametrize("form", ["V,{}I,{}", "{}{}"], ids=["named", "bare"])
def test_a_dark_first_sweep_does_not_settle_the_unit(read, form):
    curves = read("".join(form.format(line(V), line(I * gain)) for gain in (2, 1000)))
    assert [curve.current.max() for curve in curves] == pytest.approx([I[0] / 500, I[0]])


@pytest.mark.parametrize(
    ("notes", "expected"),
    [
        ("irradiation drift in % during the sweep: 0.4\nPmax,Umax,E0_pyr\n300,40,850", {"irradiance": 850}),
        ("Irradiance: 0.4 %\nIrradiance stability,0.3", {"irradiance": None}),
        ("Irradiance,850\nRear irradiance (W/m2),90", {"irradiance": 850, "rear_irradiance": 90}),
        ("Irradiación trasera [W/m²],90", {"irradiance": None, "rear_irradiance": 90}),
        ("# of Modules in String,26\n# of Strings in Parallel,2", {"modules_in_string": 26, "strings_in_parallel": 2}),
        ("Número de módulos,26\nNúmero de cadenas,2", {"modules_in_string": 26, "strings_in_parallel": 2}),
        ("Module number,26\nString,2", {"modules_in_string": None, "strings_in_parallel": None}),
        ("Wire Gauge (mm^2),4\nWire Length (m; one way),150", {"cable_resistance": 1.29}),
        # Wire tables give 1.0 Ω for 1000 ft of 10 AWG copper.
        ("Wire AWG,10\nWire Length (ft; one way),500", {"cable_resistance": 1.0}),
        ("Cable size: 10 AWG\nCable length, round trip: 1000 ft", {"cable_resistance": 1.0}),
        ("Kabelquerschnitt;6 mm²\nKabellänge;87,2", {"cable_resistance": 0.5}),
        ("Wire length,150\nCable resistance (ohm/km),4.3", {"cable_resistance": None}),
        ("C 7.3\nK 30.7", {"temperature": None}),
        ("Pmax,Umax,015-2017_temperature\n300,40,31.9", {"temperature": None}),
    ],
)  # fmt: skip
def test_conditions_and_wiring(read, notes, expected):
    (curve,) = read(f"{notes}\nV,I\n{PLAIN}")
    for name, value in expected.items():
        assert getattr(curve, name) == (value and pytest.approx(value, rel=0.01))


def test_the_curve_that_a_tracer_expected_is_no_measurement(read, caplog):
    (curve,) = read("Nominal,,Measured,\nV,I,V,I\n" + rows("{v},{t},{v},{i}"))
    assert_is_the_curve([curve])
    assert '"Nominal" is no measurement' in caplog.text


@pytest.mark.parametrize(
    "printed",
    [
        lambda values: np.array2string(values, max_line_width=30),
        lambda values: np.array2string(values, max_line_width=30, separator=","),
        lambda values: repr(list(values)),
        lambda values: f"c({line(values).strip()})",
    ],
    ids=["wrapped by NumPy", "wrapped, with commas", "NumPy's scalars", "R"],
)
def test_lists_as_programs_print_them(read, printed):
    curves = read("id,V,I\n" + "".join(f'{name},"{printed(V)}","{printed(I)}"\n' for name in "ab"))
    assert [curve.id for curve in curves] == ["m#a", "m#b"]
    np.testing.assert_allclose([curves[1].voltage, curves[1].current], [V, I])


def test_a_loggers_header_of_several_rows(read):
    names = [f"{name}({n})" for name in ("Volt", "Curr") for n in range(1, len(V) + 1)]
    header = [["TIMESTAMP", "POA", *names], ["TS", "W/m^2", *"V" * len(V), *["mA"] * len(V)], ["", *["Smp"] * (len(names) + 1)]]  # fmt: skip
    text = "".join(",".join(row) + "\n" for row in header) + "11:00,850," + line([*V, *I * 1000])
    assert_is_the_curve(curves := read(text))
    assert curves[0].irradiance == 850
