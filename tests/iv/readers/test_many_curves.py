# ruff: noqa: E501 (a sample file a line)

import tracemalloc

import numpy as np
import openpyxl
import pandas as pd
import pytest

from pvtriage.errors import InputError
from pvtriage.iv.readers.batch import scan_folder
from pvtriage.iv.readers.curve_files import read_curves, scan_curves

SHARE = np.linspace(0, 1, 30)
CURVES = {
    name: (np.round(voc * SHARE, 3), np.round(isc * (1 - np.exp(18 * (SHARE - 1))), 3), light)
    for name, voc, isc, light in (
        ("A", 40.1, 9.2, 990),
        ("B", 26.7, 8.1, 870),
        ("C", 39.5, 4.4, 480),
    )
}


def long(form, before="", after=""):
    return "".join(
        before.format(name=name, g=g)
        + "".join(
            form.format(name=name, k=k, g=g, v=v, i=i) + "\n"
            for v, i in zip(volts, amps, strict=True)
        )
        + after.format(g=g)
        for k, (name, (volts, amps, g)) in enumerate(CURVES.items(), start=1)
    )


def as_rows(form, separator=","):
    return "".join(
        form.format(
            name=name,
            g=g,
            v=separator.join(map(str, volts)),
            i=separator.join(map(str, amps)),
            packed="#".join(f"{v}*{i}" for v, i in zip(volts, amps, strict=True)),
        )
        + "\n"
        for name, (volts, amps, g) in CURVES.items()
    )


WIDE = "".join(",".join(f"{v[n]},{i[n]}" for v, i, _ in CURVES.values()) + "\n" for n in range(30))
SANDIA = "36,0.0054,-0.0774,Some module\n3,30\n" + as_rows("9,8,30,40,{g},25,{g}\n{v}\n{i}")
SPREAD = ",".join(f"{axis}{n}" for axis in "VI" for n in range(30))
INTERLEAVED = "".join(
    f"{name},{v[n]},{i[n]}\n" for n in range(30) for name, (v, i, _) in CURVES.items()
)
# The text, the labels that it gives, and whether it states the irradiance.
LAYOUTS = {
    "long": ("curve,V,I,G (W/m2)\n" + long("{name},{v},{i},{g}"), "ABC", True),
    "long, by any name": ("Prüfling,U,I\n" + long("{name},{v},{i}"), "ABC", False),
    "long, by serial and sweep": ("serial,sweep,V,I\n" + long("S1,{k},{v},{i}"), "123", False),
    "long, by name rather than serial": ("serial,curve,V,I\n" + long("S{k},{name},{v},{i}"), "ABC", False),
    "long, without a header": (long("{k},{v},{i}"), "123", False),
    "long, names without a header": (long("{name},{v},{i}"), "ABC", False),
    "long, unmarked": ("V,I\n" + long("{v},{i}"), "123", False),
    "long, interleaved": ("id,V,I\n" + INTERLEAVED, "ABC", False),
    "blocks": (long("{v},{i}", "Irradiance,{g}\nV,I\n", "\n"), "123", True),
    "blocks, conditions below": (long("{v},{i}", "V,I\n", "Irradiance,{g}\n\n"), "123", True),
    "blocks without headers": (long("{v} {i}", "# G = {g} W/m2\n"), "123", True),
    "side by side": ("V_A,I_A,V_B,I_B,V_C,I_C\n" + WIDE, "ABC", False),
    "side by side, numbered": ("V1,I1,V2,I2,V3,I3\n" + WIDE, "123", False),
    "side by side, named above": ("A,,B,,C,\nV,I,V,I,V,I\n" + WIDE, "ABC", False),
    "side by side, without a header": (WIDE, "123", False),
    "Sandia": (SANDIA, "123", True),
    "rows": (as_rows("{v}\n{i}"), "123", False),
    "rows, current first": (as_rows("{i}\n{v}"), "123", False),
    "rows, named": (as_rows("{name},voltage,{v}\n{name},current,{i}"), "ABC", False),
    "rows, named by letter": (as_rows("{name},V,{v}\n{name},I,{i}"), "ABC", False),
    "a row each": (f"id,irradiance,{SPREAD}\n" + as_rows("{name},{g},{v},{i}"), "ABC", True),
    "a row each, as lists": ("id,poa,voltage,current\n" + as_rows('{name},{g},"[{v}]","[{i}]"', ", "), "ABC", True),
    "SunsVoc": ("tmst,ivdf,modt,poa\n" + as_rows("{name},V*I#{packed},20.5,{g}"), "ABC", True),
    "SunsVoc, units and total": ("tmst,ivdf,poa\n,-,mW/cm2\n" + as_rows("{name},V*I#{packed},{g}e-1") + "Total,,234", "ABC", True),
    "SunsVoc, decimal commas": ("tmst;ivdf;modt;poa\n" + as_rows("{name};V*I#{packed};20,5;{g},0"), "ABC", True),
}  # fmt: skip


def assert_same(curve, name):
    assert curve.voltage.tolist() == CURVES[name][0].tolist()
    assert curve.current.tolist() == CURVES[name][1].tolist()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(tmp_path, layout):
    text, labels, has_light = LAYOUTS[layout]
    (tmp_path / "m.csv").write_text(text, encoding="utf-8")
    curves = read_curves(tmp_path / "m.csv")
    assert [curve.id for curve in curves] == [f"m#{label}" for label in labels]
    for curve, name in zip(curves, CURVES, strict=True):
        assert_same(curve, name)
        assert curve.irradiance == (CURVES[name][2] if has_light else None)


@pytest.mark.parametrize(
    "layout", ["long", "blocks", "side by side", "Sandia", "rows", "SunsVoc", "a row each"]
)
def test_a_bad_curve_does_not_lose_the_others(tmp_path, layout):
    spoilt = LAYOUTS[layout][0].replace(str(CURVES["B"][0][12]), "12.x")
    (tmp_path / "m.csv").write_text(spoilt)
    first, error, last = scan_curves(tmp_path / "m.csv")
    assert_same(first, "A")
    assert_same(last, "C")
    assert isinstance(error, InputError)
    assert "line" in error.cause


def test_a_lost_row_does_not_shift_the_curves_after_it(tmp_path):
    lines = SANDIA.splitlines()
    (tmp_path / "m.csv").write_text("\n".join(lines[:6] + lines[7:]))
    _, error, last = scan_curves(tmp_path / "m.csv")
    assert "line 7 has no partner" in error.cause
    assert_same(last, "C")
    assert (last.id, last.irradiance) == ("m#3", 480)


def test_one_voltage_column_for_several_currents(tmp_path):
    volts, amps, _ = CURVES["A"]
    points = "".join(f"{v},{i},{i / 2}\n" for v, i in zip(volts, amps, strict=True))
    (tmp_path / "m.csv").write_text("Voltage,Current clean,Current dusty\n" + points)
    clean, dusty = read_curves(tmp_path / "m.csv")
    assert (clean.id, dusty.id) == ("m#clean", "m#dusty")
    assert dusty.current.tolist() == (amps / 2).tolist()


def test_a_curve_that_the_tracer_corrected_is_at_standard_conditions(tmp_path):
    (tmp_path / "m.csv").write_text("Irradiance,850\nOPC,,STC,,Other,\nV,I,V,I,V,I\n" + WIDE)
    assert [curve.irradiance for curve in read_curves(tmp_path / "m.csv")] == [850, 1000, 850]


def test_a_sheet_for_each_curve(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Curve", "Irradiance", "Isc"), ("A", 990, 9.2), ("B", 870, 8.1), ("C", 480, 4.4)]:
        book.active.append(row)
    for name, (volts, amps, _) in CURVES.items():
        sheet = book.create_sheet(name)
        for row in [("V", "I"), *zip(volts, amps, strict=True)]:
            sheet.append(row)
    book.save(tmp_path / "m.xlsx")
    for curve, name in zip(read_curves(tmp_path / "m.xlsx"), CURVES, strict=True):
        assert_same(curve, name)
        assert (curve.id, curve.irradiance) == (f"m#{name}", CURVES[name][2])


def test_twenty_thousand_points(tmp_path):
    share = np.linspace(0, 1, 20_000)
    noise = np.random.default_rng(0).normal(0, 0.02, (2, share.size))
    points = (np.array([40 * share, 9 * (1 - np.exp(18 * (share - 1)))]) + noise).round(4)
    np.savetxt(tmp_path / "m.txt", points.T, fmt="%.4f")
    (curve,) = read_curves(tmp_path / "m.txt")
    np.testing.assert_array_equal([curve.voltage, curve.current], points)


def test_memory_does_not_grow_with_the_file(tmp_path):
    peaks = []
    for copies in (700, 2100):
        (tmp_path / "m.csv").write_text(as_rows("{v}\n{i}") * (copies // 2))
        tracemalloc.start()
        count = sum(1 for _ in scan_curves(tmp_path / "m.csv"))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert count == copies // 2 * 3
    assert peaks[1] < 1.2 * peaks[0]


def test_what_dvc_and_git_keep_in_a_folder_is_passed_over(tmp_path):
    for name in ("m.csv", "m.csv.dvc", "site.dvc", ".gitignore", "README.md"):
        (tmp_path / name).write_text(LAYOUTS["long"][0])
    assert [curve.id for curve in scan_folder(tmp_path)] == ["m#A", "m#B", "m#C"]


def test_sandia(shared_data):
    path = shared_data / "iv/sandia/PVsyst_demo.csv"
    lines = [np.array(line.split(","), float) for line in path.read_text().splitlines()[2:]]
    curves = read_curves(path)
    assert len(curves) == 3585
    for curve, stated, voltage, current in zip(
        curves, lines[::3], lines[1::3], lines[2::3], strict=True
    ):
        assert (curve.temperature, curve.irradiance) == (stated[5], stated[6])
        assert np.array_equal([curve.voltage, curve.current], [voltage, current])


def test_sunsvoc(shared_data):
    path = shared_data / "iv/sunsvoc/df_wbw.csv"
    table = pd.read_csv(path)
    for curve, row in zip(read_curves(path), table.itertuples(), strict=True):
        points = np.array(row.ivdf[4:-1].replace("#", "*").split("*"), float).reshape(-1, 2)
        assert curve.id == f"df_wbw#{row.tmst}"
        light = row.poa if row.poa > -99 else None  # three are no reading
        assert (curve.irradiance, curve.temperature) == pytest.approx((light, row.modt))
        assert np.array_equal([curve.voltage, curve.current], points.T)


def test_ucf(shared_data):
    path = shared_data / "iv/ucf/curves_1sun.csv"
    if not path.exists():
        pytest.skip("the UCF curves come only with --from")
    for curve, (label, rows) in zip(
        read_curves(path), pd.read_csv(path).groupby("curve"), strict=True
    ):
        assert curve.id == f"curves_1sun#{label}"
        np.testing.assert_allclose([curve.voltage, curve.current], [rows.voltage_v, rows.current_a])
