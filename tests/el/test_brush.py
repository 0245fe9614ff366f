import numpy as np
import pytest

from pvtriage.el.measure.brush import Stroke, measures_after, repainted
from pvtriage.el.measure.layers import Layer
from pvtriage.el.measure.measures import CellMeasures

BOX, BLANK = (0, 0, 256, 256), np.zeros((256, 256), np.uint8)
CELL = CellMeasures(1, 1, BOX)


def painted(layers, layer, radius, *points):
    return repainted(layers, BOX, [Stroke(layer=layer, radius=radius, points=points)])


def test_a_line_has_its_length_and_a_dot_is_an_impact():
    line = painted(BLANK, Layer.CRACK, 1.5, (50, 50), (50, 178))
    assert measures_after(CELL, BLANK, line).crack_length == pytest.approx(0.5, abs=0.02)
    assert measures_after(CELL, BLANK, painted(BLANK, Layer.CRACK, 7, (99, 99))).crack_length == 0.1
    assert measures_after(CELL, BLANK, painted(BLANK, Layer.CRACK, 2, (99, 99))).crack_length == 0


def test_only_the_layers_that_were_changed_are_measured_again():
    cell, before = CELL._replace(crack_length=0.1), painted(BLANK, Layer.CRACK, 4, (99, 99))
    drawn = measures_after(cell, before, painted(before, Layer.INACTIVE, 20, (200, 200)))
    assert drawn.crack_length == 0.1
    assert drawn.inactive_share == pytest.approx(np.pi * 20**2 / 256**2, rel=0.05)
    assert measures_after(cell, before, painted(before, None, 9, (99, 99))).crack_length == 0
