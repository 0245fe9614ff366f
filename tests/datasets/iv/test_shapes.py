from dataclasses import replace

import numpy as np
import pytest

from pvtriage.datasets.iv.shapes import shape_of


@pytest.mark.parametrize(
    ("suns", "shape"),
    [
        ((1, 1, 1), "smooth"),
        ((1, 1, 0.99), "smooth"),
        ((1, 1, 0.93), "step1"),
        ((1, 0.4, 0.4), "step1"),
        ((1, 0.93, 0.86), "step2"),
        ((1, 0.4, 0.3), "step2"),
        ((1, 0.9, 0.3), "step2"),
    ],
)
def test_each_other_level_of_light_is_a_step(shaded_curve, suns, shape):
    curve = shaded_curve(*suns)
    noisy = np.random.default_rng(0).normal(curve.current, 0.01)
    assert shape_of(replace(curve, current=noisy)) == shape


def test_resistances_make_no_step_and_a_cloud_or_twilight_no_shape(sound_curve):
    curve = sound_curve()
    assert shape_of(replace(curve, current=curve.current - curve.voltage / 10)) == "smooth"
    assert shape_of(replace(curve, current=curve.current * (1 + curve.voltage / 200))) == "rising"
    assert shape_of(sound_curve(50)) is None
