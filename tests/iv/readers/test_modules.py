"""Datasheets from PAN files and newer CEC tables, and what is inferred of a module's build."""

import numpy as np
import openpyxl
import pytest

from pvtriage.errors import InputError
from pvtriage.iv.physics.coefficients import implausible
from pvtriage.iv.physics.ideal import ideal_curves
from pvtriage.iv.readers.cec import cec_table
from pvtriage.iv.readers.datasheets import find_datasheet

PAN = """PVObject_=pvModule
  Version=7.4

  PVObject_Commercial=pvCommercial
    Manufacturer=Añil Solar, Ltd.
    Model=AS-600
  End of PVObject pvCommercial

  Technol=mtSiMono
  NCelS=72
  NCelP=2
  NDiode=3
  PNomTolLow=-3.00
  BifacialityFactor=0.800
  Isc=14.000
  Voc=50.00
  Imp=13.300
  Vmp=42.00
  muISC=7.00
  muVocSpec=-125.0
  muPmpReq=-0.300
End of PVObject pvModule
"""
RATED = {"isc": 14, "voc": 50, "imp": 13.3, "vmp": 42, "cells": 72, "half_cut": True}
RATED |= {"alpha_pct": 0.05, "beta_pct": -0.25, "gamma_pct": -0.3, "thin_film": False}


def assert_rated(sheet):
    assert {name: getattr(sheet, name) for name in RATED} == pytest.approx(RATED)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252"])
def test_a_pan_file(tmp_path, encoding):
    (tmp_path / "m.PAN").write_text(PAN, encoding, newline="\r\n")
    sheet = find_datasheet(str(tmp_path / "m.PAN"))
    assert_rated(sheet)
    assert (sheet.substrings, sheet.tolerance_pct, sheet.bifaciality) == (3, 3, 0.8)
    assert sheet.name == "Añil Solar, Ltd. AS-600"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (bytes(range(256)), "PVsyst 6.40"),
        (PAN.replace("pvModule", "pvGInverter").encode(), "no module file"),
        (PAN.replace("  Voc=50.00\n", "").encode(), "no number for Voc"),
        (PAN.replace("  Version", "        Version").encode(), "no module file"),
    ],
    ids=range(4),
)
def test_pan_files_that_are_refused(tmp_path, content, message):
    (tmp_path / "m.pan").write_bytes(content)
    with pytest.raises(InputError, match=message):
        find_datasheet(tmp_path / "m.pan")


def test_a_newer_library_of_sam_goes_before_pvlibs(tmp_path):
    (tmp_path / "cec.csv").write_text(
        "Name,Manufacturer,Technology,Bifacial,N_s,I_sc_ref,V_oc_ref,I_mp_ref,V_mp_ref,alpha_sc,"
        "beta_oc,gamma_pmp\nUnits,,,,,A,V,A,V,A/K,V/K,%/K\n"
        "Anil AS-600,Anil,Mono-c-Si,1,144,14,50,13.3,42,0.007,-0.125,-0.3\n"
        "Anil AS-0,Anil,Mono-c-Si,1,144,,50,13.3,42,0.007,-0.125,-0.3\n"
    )
    sheet = find_datasheet("as-600", tmp_path / "cec.csv")
    assert_rated(sheet)
    assert (sheet.name, sheet.bifaciality) == ("Anil AS-600", 0.7)
    assert find_datasheet("cs6p 250p", tmp_path / "cec.csv") == find_datasheet("cs6p 250p")


def test_the_commissions_own_list(tmp_path):
    book = openpyxl.Workbook()
    rated = [f"Nameplate {name}" for name in ("Isc", "Voc", "Ipmax", "Vpmax")]
    book.active.append(["PV Module List"])
    book.active.append(["Manufacturer", "Model Number", "N_s", *rated, "γPmax", "αIsc", "βVoc"])
    book.active.append(["Anil", "AS-600", 144, 14, 50, 13.3, 42, -0.3, 0.05, -0.25])
    book.save(tmp_path / "cec.xlsx")
    assert_rated(find_datasheet("Anil AS-600", tmp_path / "cec.xlsx"))


def test_any_other_table_is_refused(tmp_path):
    (tmp_path / "cec.csv").write_text("V,I\n1,2\n")
    with pytest.raises(InputError, match="no table of modules"):
        cec_table(tmp_path / "cec.csv")


@pytest.mark.parametrize(("voc", "cells"), [(39.8, 120), (52.6, 144), (39.5, 108)])
def test_half_cells_are_counted_in_pairs_and_remembered(tmp_path, voc, cells):
    (tmp_path / "m.yaml").write_text(f"voc: {voc}\nisc: 14\nvmp: 33\nimp: 13\ncells: {cells}")
    sheet = find_datasheet(tmp_path / "m.yaml")
    assert (sheet.cells, sheet.is_half_cut) == (cells // 2, True)


@pytest.fixture(scope="module")
def sheets():
    return [entry.datasheet() for entry in cec_table()]


def test_no_thin_film_passes_as_half_cut(sheets):
    thin = [sheet for sheet in sheets if sheet.is_thin_film]
    assert len(thin) > 500
    assert not any(sheet.is_half_cut for sheet in thin)


def test_a_coefficient_ten_times_too_large_is_not_used(sheets):
    slipped = [sheet for sheet in sheets if sheet.alpha_pct > 0.5]
    assert [list(implausible(sheet)) for sheet in slipped] == [["alpha"]] * 8
    gain = ideal_curves(slipped, 1000, 65).points.isc / [sheet.isc for sheet in slipped]
    np.testing.assert_allclose(gain, 1 + 40 * 0.00053, atol=0.002)


@pytest.mark.parametrize("temperature", [-10, 60])
def test_the_ideal_curve_follows_the_power_coefficient(sheets, temperature):
    voltage, current = ideal_curves(sheets[::7], 1000, temperature).sample(300)
    expected = [s.imp * s.vmp * (1 + s.gamma_pct / 100 * (temperature - 25)) for s in sheets[::7]]
    np.testing.assert_allclose((voltage * current).max(axis=1), expected, rtol=0.002)
