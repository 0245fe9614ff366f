"""The renderer's masks say what its pictures show."""

import cv2
import numpy as np
import pytest
from scipy.signal import find_peaks

from pvtriage.datasets.el.cells import IGNORE, Annotation
from pvtriage.datasets.el.rendering import damage
from pvtriage.datasets.el.rendering.cameras import Camera
from pvtriage.datasets.el.rendering.classes import CLASSES, Label
from pvtriage.datasets.el.rendering.designs import random_design
from pvtriage.datasets.el.rendering.modules import MARGIN, laid_out
from pvtriage.datasets.el.rendering.stock import Stock
from pvtriage.datasets.el.sources.rendered import rendered_cell
from pvtriage.provenance import Origin

LABEL_OF_KIND = {
    damage.cracks: Label.CRACK,
    damage.impact: Label.STAR,
    damage.piece: Label.INACTIVE,
    damage.broken_fingers: Label.GRIDLINE,
    damage.corroded_ribbons: Label.CORROSION_RBN,
    damage.corroded_rim: Label.CORROSION_CELL,
    damage.broken_ribbon: Label.BROKEN_RIBBON,
    damage.blotch: Label.BLOTCH,
}


def module(kinds, seed, stock=None, ribbons=4):
    """Only its second cell is damaged."""
    rng = np.random.default_rng(seed)
    design = random_design(rng, ribbons, cuts=1)
    return laid_out(design, (1, 2), lambda _, column: kinds * column, stock or Stock(), rng)


@pytest.mark.parametrize("ribbons", [2, 5, 12, 18])
@pytest.mark.parametrize("cuts", [1, 2, 3])
def test_a_design_has_its_ribbons_and_its_cut(ribbons, cuts):
    design = random_design(np.random.default_rng(ribbons), ribbons, cuts)
    assert design.wafer.shape == (256 // cuts, 256)
    labelled = cv2.blur((design.labels == Label.RIBBONS).mean(0)[None], (3, 1))[0]
    assert find_peaks(labelled, prominence=0.05, distance=8)[0] == pytest.approx(
        design.ribbons, abs=2
    )


@pytest.mark.parametrize("kind", LABEL_OF_KIND)
def test_damage_is_labelled_where_it_takes_light_and_in_its_own_cell(kind):
    left = []
    for drawn in (module([kind], seed) for seed in range(4)):
        marked, first = drawn.labels == LABEL_OF_KIND[kind], np.s_[:, : MARGIN + 250]
        assert not marked[first].any()
        left += list(drawn.light[marked] / drawn.sound[marked])
    assert len(left) > 20
    assert np.median(left) < 0.92


def test_the_edge_of_a_piece_is_a_whole_crack_or_is_not_asked_for():
    rng, near = np.random.default_rng(0), []
    for _ in range(10):
        labels = damage.piece(random_design(rng, 0, cuts=1), Stock(), rng).labels
        inactive = labels == Label.INACTIVE
        near += list(labels[(cv2.dilate(inactive.view(np.uint8), np.ones((5, 5))) > 0) & ~inactive])
    assert np.mean(np.isin(near, (Label.CRACK, IGNORE))) > 0.98


def test_a_crack_that_the_camera_cannot_show_is_not_asked_for():
    drawn, rng = module([damage.cracks], 1), np.random.default_rng(0)
    cracks = drawn.labels == Label.CRACK
    clear, poor = (
        drawn.photographed(camera, rng)[1][cracks]
        for camera in (Camera(noise=0.003), Camera(cell_pixels=50, blur=1.8, noise=0.06))
    )
    assert np.mean(clear == Label.CRACK) > 0.8
    assert np.mean(poor == IGNORE) > 0.8


def test_real_damage_is_the_stocks():
    image, mask = np.full((256, 256), 160, np.uint8), np.zeros((256, 256), np.uint8)
    image[108:148, 108:148], mask[108:148, 108:148] = 40, 1
    known = Annotation(mask, ("background", "inactive"), frozenset(["inactive"]), Origin.PEOPLE)
    drawn = module([damage.real_damage], 0, Stock.of([(image, known)]), ribbons=2)
    lost = drawn.labels == Label.INACTIVE
    assert lost.sum() == pytest.approx(1600, rel=0.1)
    assert 0.25**1.6 <= np.median(drawn.light[lost] / drawn.sound[lost]) <= 0.25**0.9


def test_a_rendered_cell_depends_on_its_number_alone_and_is_marked_synthetic():
    one, again, other = (rendered_cell(Stock(), number) for number in (5, 5, 6))
    assert np.array_equal(one.image, again.image)
    assert not np.array_equal(one.image, other.image)
    (drawn,) = one.annotations.values()
    assert (drawn.origin, drawn.classes) == (Origin.SYNTHETIC, CLASSES)
