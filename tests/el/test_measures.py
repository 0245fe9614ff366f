import cv2
import numpy as np
import pytest

from pvtriage.el.grid.geometry import Doubt
from pvtriage.el.judge.verdict import judge
from pvtriage.el.measure.layers import line_lengths
from pvtriage.el.measure.measures import CellMeasures, ModuleMeasures, Quality
from pvtriage.el.measure.picture_quality import blur_of, noise_of
from pvtriage.job.agreement import agreement
from pvtriage.settings.inspection import Limits


def module(
    shape=(6, 10), dark=np.s_[:0], dim=np.s_[:0], cracked=0, inactive=0.0, short=(), blurred=False
):
    """`short` is the share and the cause of a shortfall, for each of the first cells."""
    brightness = np.ones(shape)
    brightness[dark], brightness[dim] = 0.05, 0.5
    cells = [
        CellMeasures(
            *(row + 1, column + 1, (0, 0, 1, 1), 0, n < cracked, inactive * (n == 0), 0, lit),
            *(short[n] if n < len(short) else ()),
        )
        for n, ((row, column), lit) in enumerate(np.ndenumerate(brightness))
    ]
    return ModuleMeasures(tuple(cells), quality=Quality(200, 50, 0.1 if blurred else 0.005, 0))


@pytest.mark.parametrize("degrees", [0, 20, 45, 70])
@pytest.mark.parametrize("width", [1, 4])
def test_a_line_has_its_length_at_any_angle_and_a_speck_has_none(degrees, width):
    end = 20 + 200 * np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    mask = cv2.line(np.zeros((256, 256), np.uint8), (20, 20), end.astype(int).tolist(), 1, width)
    mask[240:243, 10:14] = 1
    assert line_lengths(mask) == pytest.approx([200 / 256], rel=0.04)


@pytest.mark.parametrize("sigma", [2, 5])
def test_noise_and_blur_are_those_put_in(sigma):
    lines = np.full((256, 256), 150, np.float32)
    lines[:, 30::64] = 0
    noisy = lines + np.random.default_rng(0).normal(0, sigma, lines.shape)
    assert noise_of(noisy) == pytest.approx(sigma, rel=0.05)
    assert 256 * blur_of(cv2.GaussianBlur(lines, (0, 0), sigma)) == pytest.approx(sigma, rel=0.15)


@pytest.mark.parametrize(
    ("drawn", "limits", "flawed", "verdict"),
    [
        ({}, {}, False, "sound"),
        ({"cracked": 6}, {}, False, "minor defects"),
        ({"cracked": 7}, {}, False, "faulty"),
        ({"cracked": 1}, {"max_cracked_share": 0}, False, "faulty"),
        ({"cracked": 7}, {"min_crack_length": 2}, False, "sound"),
        ({"inactive": 0.08}, {}, False, "minor defects"),
        ({"inactive": 0.09}, {}, False, "faulty"),
        ({"short": [(0.04, "uneven")] * 60}, {}, False, "sound"),
        ({"short": [(0.1, "uneven")] * 2}, {}, False, "minor defects"),
        ({"short": [(0.1, "corrosion")] * 2, "dim": np.s_[5, 5]}, {}, False, "faulty"),
        ({"short": [(0.4, "uneven")]}, {}, False, "faulty"),
        ({"short": [(0.2, "broken_ribbon")]}, {}, True, "faulty"),
        ({"short": [(0.2, "broken_ribbon")]}, {"max_broken_ribbons": 1}, False, "minor defects"),
        ({"cracked": 30}, {}, True, "take again"),
        ({}, {}, True, "take again"),
        ({"dark": np.s_[2, 3]}, {}, True, "faulty"),
    ],
)
def test_the_verdict_follows_the_limits(drawn, limits, flawed, verdict):
    measures, limits = module(**drawn, blurred=flawed), Limits(**limits)
    assert judge(measures, limits).verdict == verdict
    assert judge(measures, limits, doubts=[Doubt.AMBIGUOUS]).verdict == "doubtful grid"
    partly_seen = judge(measures, limits, doubts=[Doubt.CUT_OFF]).verdict
    assert partly_seen == ("faulty" if verdict == "faulty" else "doubtful grid")


def test_every_broken_rule_is_named_with_its_figure():
    found = judge(module(dark=np.s_[5, 5], cracked=9, inactive=0.2), Limits())
    assert [each[:3] for each in found.breaches] == [
        ("min_brightness", 0.05, 0.3),
        ("max_inactive_share", 0.2, 0.08),
        ("max_cracked_share", 0.15, 0.1),
    ]


@pytest.mark.parametrize(
    ("drawn", "suggested"),
    [
        ({"dim": np.s_[5, 2:8]}, ["dim_along_frame"]),
        ({"dim": np.s_[1::2, 1::2]}, ["chequerboard"]),
        ({"dim": np.s_[:4]}, ["dim_block"]),
        ({"dim": np.s_[2, 2:4]}, []),
        ({"dark": np.s_[:2]}, []),
        ({"short": [(0.2, "corrosion")] * 50}, ["shared_fault"]),
    ],
)
def test_the_places_of_the_findings_make_a_pattern(drawn, suggested):
    assert judge(module(**drawn), Limits()).patterns == suggested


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
    assert judge(module(shape, dark), Limits()).dark_substrings == counts


@pytest.mark.parametrize(
    ("seen", "curve", "expected"),
    [
        ({}, {}, []),
        ({"dark": np.s_[:2]}, {"F1": "yes"}, [("dark substring", "agree")]),
        ({"dark": np.s_[:2]}, {}, [("dark substring", "photograph only")]),
        ({"dark": np.s_[:2]}, {"F1": "unclassified"}, [("dark substring", "curve not judged")]),
        ({}, {"F1": "yes"}, [("dark substring", "curve only")]),
        ({"dark": np.s_[0, :4]}, {"F1": "yes"}, [("dark cells", "agree")]),
        ({"inactive": 0.4}, {"F5": "yes"}, [("inactive area", "agree")]),
        ({"inactive": 0.03}, {"F5": "yes"}, [("inactive area", "curve only")]),
        ({"blurred": True}, {"F5": "yes"}, [("inactive area", "photograph not judged")]),
    ],
)
def test_photograph_and_curve_agree_only_where_both_show_it(seen, curve, expected):
    conditions = dict.fromkeys(("F1", "F3", "F5", "F6"), "no") | curve
    found = agreement(judge(module(**seen), Limits()), conditions)
    assert [(each.seen, each.state) for each in found] == expected
