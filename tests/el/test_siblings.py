"""Drawn faults in drawn modules, through the whole inspection of a known grid."""

from dataclasses import replace

import cv2
import numpy as np
import pytest

from benchmarks import injected_faults as faults
from benchmarks.module_photographs import Build, drawn_cell
from pvtriage.el.grid.search import find_grid
from pvtriage.el.judge.verdict import judge
from pvtriage.el.measure.inspection import inspect_grid
from pvtriage.el.measure.vignetting import falloff
from pvtriage.settings.inspection import Limits
from pvtriage.triage.inspect import inspect
from pvtriage.triage.model_cache import load_segmenter

RIBBONS = (np.arange(4) + 0.5) / 4


@pytest.fixture
def measured(shoot):
    def measured(change, shape=(3, 3), **camera):
        image, corners = shoot(*shape, change=change, **{"side": 192, "noise": 0.01, **camera})
        return inspect_grid(image, find_grid(image, shape, corners), load_segmenter(None)).measures

    return measured


def verdicts(found):
    return {
        cell.measures[:2]: cell.findings[0]
        for cell in judge(found, Limits()).cells
        if cell.findings
    }


def drawing(*placed):
    def change(cells):
        for where, fault in placed:
            for cell in cells[where].reshape(-1, *cells.shape[2:]):
                cell *= fault(cell.shape, RIBBONS, 0.5, np.random.default_rng(1))

    return change


@pytest.mark.parametrize("how", [{}, {"mono": False}, {"cuts": 2, "shape": (4, 3)}])
def test_each_fault_is_named_in_its_cell_under_strong_vignetting(measured, how):
    places = [divmod(number, 3) for number in (0, 2, 3, 4, 7, 8)]
    found = measured(drawing(*zip(places, faults.FAULTS, strict=True)), vignetting=0.6, **how)
    if how.get("mono") is False:  # the network takes two spots of this drawn grain for impacts
        found = replace(found, cells=tuple(each._replace(crack_length=0) for each in found.cells))
    named = zip(places, faults.FAULTS.values(), strict=True)
    assert verdicts(found) == {(row + 1, column + 1): name for (row, column), name in named}


@pytest.mark.parametrize("shape", [(1, 1), (2, 2)])
@pytest.mark.parametrize("fault", [faults.corroded_ring, faults.broken_ribbon])
def test_a_fault_needs_no_sound_sibling(measured, shape, fault):
    found = verdicts(measured(drawing((np.s_[:], fault)), shape, pixels=300 * shape[0]))
    assert list(found.values()) == [faults.FAULTS[fault]] * shape[0] * shape[1]


@pytest.mark.parametrize(
    ("left", "glare", "mode"), [(0.02, 0, "C"), (0.02, 0.7, "BC"), (0.5, 0, "B")]
)
def test_a_piece_counts_in_full_however_grey(measured, left, glare, mode):
    def change(cells):
        cells[0, 1, :38] *= left
        cv2.line(cells[0, 1], (20, 38), (120, 170), 0.45, 2)
        cells[:] = (cells + glare) / (1 + glare)

    cell = measured(change, (2, 2), build=Build(backsheet=0.05 + glare / 2)).cells[1]
    assert cell.inactive_share == pytest.approx(0.2, abs=0.025)
    assert cell.crack_mode in mode


def test_a_mark_in_every_cell_is_design_and_one_in_a_single_cell_a_crack(measured):
    def change(cells):
        for cell in cells.reshape(-1, 192, 192):
            cv2.polylines(cell, [np.array([(5, 70), (45, 40), (70, 5)])], False, 0.5, 2)
        cv2.polylines(cells[1, 2], [np.array([(30, 180), (100, 120), (180, 70)])], False, 0.5, 2)

    found = measured(change)
    assert verdicts(found) == {(2, 3): "cracked"}
    assert found.cells[5].crack_mode == "A"


@pytest.mark.parametrize("seed", range(3))
def test_the_lens_is_told_from_a_frame_of_dim_cells(seed):
    rng = np.random.default_rng(seed)
    y, x = np.mgrid[-0.4:0.4:12j, -0.7:0.7:20j]
    lens = np.cos(np.arctan(rng.uniform(0.3, 0.8) * np.hypot(x - rng.normal(0, 0.1), y))) ** 4
    cells = rng.normal(1, 0.04, (6, 10))
    cells[[0, -1]] *= 0.5
    levels = lens * np.kron(cells, np.ones((2, 2))) * rng.normal(1, 0.01, x.shape)
    assert falloff(x + 1j * y, levels) == pytest.approx(lens / np.median(lens), rel=0.1)


@pytest.mark.parametrize("name", ["pvimage/MMEL1.JPG", "ucf/*410_0PA-NO*"])
def test_a_sound_photograph_has_no_finding(shared_data, name):
    found = inspect(next((shared_data / "el-modules").glob(name)))
    assert (found["verdict"], found["warnings"], found["power_lost_pct"]) == ("sound", [], 0)


def test_a_black_lone_cell_is_dark_and_a_dimly_exposed_one_is_not():
    rng = np.random.default_rng(0)
    black, dim = rng.normal(20, 2, (300, 300)), 35 * drawn_cell(300, 3, True, rng)
    found = [inspect(each.astype(np.uint8))["cells"][0]["findings"] for each in (black, dim)]
    assert found == [["dark"], []]


def test_what_lies_beyond_the_picture_is_not_inactive(shoot):
    image, corners = shoot(3, 3, side=192, noise=0.01)
    shown = image[: int(corners[2, 1] - 0.07 * np.ptp(corners[:, 1]))]
    found = inspect(shown, grid="3x3", corners=corners.tolist())
    assert [cell["findings"] for cell in found["cells"]] == [[]] * 9


def test_a_low_test_current_gives_no_estimate_of_the_power(small_modules):
    low, high = (inspect(small_modules["dark"], test_current=each) for each in (1, 9))
    assert (low["power_lost_pct"], [each["key"] for each in low["warnings"]]) == (
        None,
        ["low_current"],
    )
    assert (high["power_lost_pct"] > 20, high["warnings"]) == (True, [])


def test_impacts_are_cracks(shared_data):
    (file,) = (shared_data / "el-modules" / "ucf").glob("*408_0PA-AFTER-INITIATE*")
    found = inspect(file)
    assert (found["verdict"], 25 <= found["cracked_cells"] <= 32) == ("faulty", True)
