import cv2
import numpy as np
import pytest

from benchmarks.module_photographs import drawn_cell
from pvtriage.el.findings.measures import CellMeasures, black_areas, line_lengths
from pvtriage.el.findings.picture_quality import blur_of, noise_of
from pvtriage.el.findings.verdict import dark_substrings, judge
from pvtriage.report.el.agreement import agreement
from pvtriage.settings.inspection import Limits


def cells(shape=(6, 10), dark=np.s_[:0], cracked=0, inactive=0.0):
    brightness = np.ones(shape)
    brightness[dark] = 0.05
    return [
        CellMeasures(row + 1, column + 1, (0, 0, 1, 1), 0, n < cracked, inactive * (n == 0), 0, lit)
        for n, ((row, column), lit) in enumerate(np.ndenumerate(brightness))
    ]


@pytest.mark.parametrize("degrees", [0, 20, 45, 70])
@pytest.mark.parametrize("width", [1, 4])
def test_a_line_has_its_length_at_any_angle_and_a_speck_has_none(degrees, width):
    end = 20 + 200 * np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    mask = cv2.line(np.zeros((256, 256), np.uint8), (20, 20), end.astype(int).tolist(), 1, width)
    mask[240:243, 10:14] = 1
    assert line_lengths(mask) == pytest.approx([200 / 256], rel=0.04)


def test_a_black_piece_is_inactive_but_chamfers_and_ribbons_are_not():
    cell = (180 * drawn_cell(256, 2, True, np.random.default_rng(0))).astype(np.uint8)
    cell[:, 60:70] = 0
    assert not black_areas(cell).any()
    cell[100:164, 120:184] = 10
    assert black_areas(cell).mean() == pytest.approx(1 / 16, rel=0.1)


@pytest.mark.parametrize("sigma", [2, 5])
def test_noise_and_blur_are_those_put_in(sigma):
    lines = np.full((256, 256), 150, np.float32)
    lines[:, 30::64] = 0
    noisy = lines + np.random.default_rng(0).normal(0, sigma, lines.shape)
    assert noise_of(noisy) == pytest.approx(sigma, rel=0.05)
    assert 256 * blur_of(cv2.GaussianBlur(lines, (0, 0), sigma)) == pytest.approx(sigma, rel=0.15)


@pytest.mark.parametrize(
    ("module", "limits", "flawed", "verdict"),
    [
        ({}, {}, False, "sound"),
        ({"cracked": 6}, {}, False, "minor defects"),
        ({"cracked": 7}, {}, False, "faulty"),
        ({"cracked": 1}, {"max_cracked_share": 0}, False, "faulty"),
        ({"cracked": 7}, {"min_crack_length": 2}, False, "sound"),
        ({"inactive": 0.08}, {}, False, "minor defects"),
        ({"inactive": 0.09}, {}, False, "faulty"),
        ({"cracked": 30}, {}, True, "take again"),
        ({}, {}, True, "take again"),
        ({"dark": np.s_[2, 3]}, {}, True, "faulty"),
    ],
)
def test_the_verdict_follows_the_limits(module, limits, flawed, verdict):
    assert judge(cells(**module), Limits(**limits), doubtful=False, flawed=flawed) == verdict
    assert judge(cells(**module), Limits(**limits), doubtful=True, flawed=flawed) == "doubtful grid"


@pytest.mark.parametrize(
    ("shape", "dark", "counts"),
    [
        ((6, 10), np.s_[:2], (1, 0)),
        ((12, 6), np.s_[:, 2:], (2, 0)),
        ((6, 20), np.s_[2:4, 10:], (0, 1)),
        ((6, 10), np.s_[2:4, 5:], (0, 0)),
        ((6, 10), np.s_[:, :2], (0, 0)),
    ],
)
def test_substrings_are_pairs_of_whole_strings(shape, dark, counts):
    assert dark_substrings(cells(shape, dark), Limits()) == counts


@pytest.mark.parametrize(
    ("seen", "curve", "expected"),
    [
        ({}, {}, []),
        ({"dark_substrings": 1, "dark_cells": 20}, {"F1": "yes"}, [("dark substring", "agree")]),
        ({"dark_substrings": 1}, {}, [("dark substring", "photograph only")]),
        ({"dark_substrings": 1}, {"F1": "unclassified"}, [("dark substring", "not judged")]),
        ({}, {"F1": "yes"}, [("dark substring", "curve only")]),
        ({"dark_cells": 4}, {"F1": "yes"}, [("dark cells", "agree")]),
        ({"inactive": 0.4}, {"F5": "yes"}, [("inactive area", "agree")]),
        ({"inactive": 0.03}, {"F5": "yes"}, [("inactive area", "curve only")]),
        ({"warnings": ["blurred"]}, {"F5": "yes"}, [("inactive area", "not judged")]),
    ],
)
def test_photograph_and_curve_agree_only_where_both_show_it(seen, curve, expected):
    record = {"verdict": "faulty", "warnings": [], "dark_substrings": 0, "dark_half_substrings": 0}
    cell = {"verdict": "inactive", "inactive_share": seen.get("inactive", 0)}
    record |= {"dark_cells": 0, "cells": [cell], **seen}
    conditions = dict.fromkeys(("F1", "F3", "F5", "F6"), "no") | curve
    found = agreement(record, conditions, Limits())
    assert [(each["seen"], each["state"]) for each in found] == expected
