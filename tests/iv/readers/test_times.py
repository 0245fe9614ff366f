from datetime import datetime

import pytest

from pvtriage import load_curves

POINTS = [(v, round(9 - 9 * (v / 40) ** 12, 3)) for v in range(41)]
TABLE = "V,I\n" + "".join(f"{v},{i}\n" for v, i in POINTS)


def times_in(tmp_path, text, name="sweep.csv"):
    (tmp_path / name).write_text(text)
    return [curve.time for curve in load_curves(tmp_path / name)]


@pytest.mark.parametrize(
    ("notes", "time"),
    [
        ("# Timestamp: 2026-03-14T11:20:05+01:00", "2026-03-14 11:20:05"),
        ("Datum;04.03.2026\nUhrzeit;11:20", "2026-03-04 11:20"),
        ("Measurement Date,3/14/2026\nMeasurement Time,12:20:00 AM (GMT-7)", "2026-03-14 00:20"),
        ("Fecha y hora,14/03/2026 15:20", "2026-03-14 15:20"),
        ("Date,2026-03-14 00:00:00\nTime,3:20 PM", "2026-03-14 15:20"),
        ("Date,Time,Irradiance,Temperature\n2026-03-14,11:20,900,40", "2026-03-14 11:20"),
        ("Calibration date,2025-01-20\nDate,2026-03-14", "2026-03-14"),
        ("Date: March 4th, 2026 11:20", "2026-03-04 11:20"),
        ("Fecha: 4 de abril de 2026", "2026-04-04"),
        ("Date,3/4/2026", None),
        ("Date,2026-13-45", None),
        ("Time,11:20", None),
    ],
)
def test_the_time_is_read_where_it_is_sure(tmp_path, notes, time):
    assert times_in(tmp_path, f"{notes}\n{TABLE}") == [time and datetime.fromisoformat(time)]


def test_a_files_name_may_have_it(tmp_path):
    assert times_in(tmp_path, TABLE, "roof_20260314_112005.csv") == [
        datetime(2026, 3, 14, 11, 20, 5)
    ]


@pytest.mark.parametrize(
    ("second", "first"),
    [("13/04/2026", datetime(2026, 4, 3)), ("04/13/2026", datetime(2026, 3, 4))],
)
def test_one_date_of_a_table_tells_the_order_of_all(tmp_path, second, first):
    rows = "".join(f"{date},{v},{i}\n" for date in ("03/04/2026", second) for v, i in POINTS)
    assert times_in(tmp_path, f"Date,V,I\n{rows}") == [first, datetime(2026, 4, 13)]
