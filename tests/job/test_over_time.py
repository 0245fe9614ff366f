from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from pvtriage import compare, diagnose


def weaker(curve, share):
    return replace(curve, current=share * curve.current)


def test_a_module_counts_once_in_its_latest_state(
    job, pvtriage, write_curve, sound_curve, module_file
):
    """The files' names run against their times."""
    for name, date, share in (
        ("a", "2026-05-01", 0.8),
        ("b", "2026-03-01", 1),
        ("c", "2026-04-01", 0.7),
    ):
        file = write_curve(f"in/{name}.csv", weaker(sound_curve(), share), f"Date,{date}")
    pvtriage(
        "iv",
        "diagnose",
        file.parent,
        "--serial",
        "A1",
        "--module",
        module_file,
        "--out",
        job.folder,
    )
    (module,), (claim,) = job.read()["modules"], job.read()["claims"]
    assert (module["curve"]["id"], module["power_lost_pct"]) == ("a", pytest.approx(20, abs=0.3))
    assert (claim["curves"], claim["pmp_change_pct"]) == (["b", "a"], pytest.approx(-20, abs=0.3))
    assert 1 < claim["pmp_change_uncertainty_pct"] < 4
    assert "expected 0.250 kW" in (job.folder / "report.html").read_text()


@pytest.mark.parametrize("serial", [(), ("--serial", "A1")])
def test_a_loggers_series_is_one_module_with_a_rate(
    job, pvtriage, sound_curve, module_file, tmp_path, serial
):
    rows = ["timestamp,irradiance,temperature,voltage,current"]
    for month in range(37):
        time, light = datetime(2023, 1, 5, 12) + timedelta(30.44 * month), 800 + 17 * (month % 9)
        curve = weaker(sound_curve(light, 40, 40), 1 - 0.012 * month / 12)
        rows += [
            f"{time},{light},40,{v},{i}" for v, i in zip(curve.voltage, curve.current, strict=True)
        ]
    (tmp_path / "log.csv").write_text("\n".join(rows))
    pvtriage(
        "iv",
        "diagnose",
        tmp_path / "log.csv",
        "--module",
        module_file,
        "--out",
        job.folder,
        "--max-pdfs",
        0,
        *serial,
    )
    (series,) = job.read()["series"]
    assert (len(job.read()["modules"]), series["sweeps"]) == (1, 37)
    assert series["rate"]["pct_per_year"] == pytest.approx(-1.2, abs=0.1)
    assert "% a year (95 % interval" in job.text()
    assert "9.25 kW" not in (job.folder / "report.html").read_text()


def test_a_claim_gives_the_new_cracks_and_the_change_in_power(
    job, pvtriage, photographs, write_curve, sound_curve, module_file
):
    sweeps = sound_curve(), weaker(sound_curve(900), 0.9)
    files = [photographs / "sound.png", photographs / "cracked.png"]
    call = "el", "compare", *files, "--module", module_file, "--grid", "2x2", "--json"
    call += (
        "--curves",
        write_curve("one.csv", sweeps[0]),
        "--curves",
        write_curve("two.csv", sweeps[1]),
    )
    alone, kept = (pvtriage(*call, *out).objects["sound"] for out in ((), ("--out", job.folder)))
    for found in alone, kept, compare(*files, curves=diagnose(sweeps)):
        assert (found["changed_cells"], found["pmp_change_pct"]) == (
            [[2, 1]],
            pytest.approx(-10, abs=0.3),
        )
    (module,), (claim,) = job.read()["modules"], job.read()["claims"]
    assert (module["photograph"]["id"], module["curve"]["id"], claim["summary"]) == (
        "cracked",
        "two",
        alone["summary"],
    )
    assert "1 has a new crack" in job.text()

    job.correct("cracked", "--cell", "2,1", "--finding", "sound")
    assert job.read()["claims"][0]["newly_cracked_cells"] == 0
    job.correct("cracked", "--drop")
    assert not list(job.folder.glob("**/*compar*"))


def test_the_clocks_order_two_photographs_and_warn_of_a_reversed_comparison(
    job, pvtriage, photographs, tmp_path
):
    table = tmp_path / "table.csv"
    table.write_text("file,serial,date\nsound,A1,2026-03-01\ncracked,A1,2026-04-01\n")
    files = photographs / "cracked.png", photographs / "sound.png"
    pvtriage("el", "inspect", *files, "--module-table", table, "--out", job.folder)
    assert [(each["name"], each["changed_cells"]) for each in job.read()["claims"]] == [
        ("A1", [[2, 1]])
    ]
    found = pvtriage(
        "el", "compare", files[0], photographs / "cracked.png", "--module-table", table, "--json"
    )
    assert found.objects["cracked"]["warnings"] == []
    table.write_text("file,date\nsound,2026-05-01\ncracked,2026-04-01\n")
    found = pvtriage("el", "compare", *files[::-1], "--module-table", table, "--json")
    assert [each["key"] for each in found.objects["sound"]["warnings"]] == ["reversed"]


def test_the_evenings_shade_does_not_overrule_the_days_sweep(
    job, pvtriage, write_curve, sound_curve, shaded_curve, module_file
):
    write_curve("in/noon.csv", sound_curve(), "Time,2026-05-01 12:00")
    evening = write_curve(
        "in/evening.csv",
        replace(shaded_curve(0.3, 0.3, 0.15), irradiance=300),
        "Time,2026-05-01 19:00",
    )
    call = "iv", "diagnose", evening.parent, "--serial", "A1", "--module", module_file, "--json"
    assert (
        pvtriage(*call, "--out", job.folder, "--max-pdfs", 0).objects["evening"]["verdict"]
        == "faulty"
    )
    assert job.read()["modules"][0]["verdict"] == "sound"
