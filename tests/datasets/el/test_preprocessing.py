import math

import cv2
import numpy as np
import pytest
from scipy.ndimage import uniform_filter

from pvtriage.datasets.el.cells import Annotation, Cell
from pvtriage.datasets.el.preprocessing.capture import Capture
from pvtriage.datasets.el.preprocessing.corrections import correct_sensor
from pvtriage.datasets.el.preprocessing.snr_and_contrast import (
    contrast_improvement,
    peak_to_low,
    signal_to_noise,
)
from pvtriage.datasets.el.preprocessing.standard_view import to_standard_view
from pvtriage.el.ribbons import find_ribbons, ribbons_are_horizontal
from pvtriage.errors import InputError
from pvtriage.provenance import Origin, Split


def test_snr_of_a_flat_signal_is_signal_over_sigma():
    first, second = np.random.default_rng(0).normal(1100, 20, (2, 300, 300)).astype(np.uint16)
    background = np.full_like(first, 200)
    assert signal_to_noise(first, second, background) == pytest.approx(45, rel=0.01)
    assert math.isnan(signal_to_noise(first, first, background))


def test_contrast_figures_follow_their_formulas(cell_image):
    image = cell_image()
    stretched = cv2.convertScaleAbs(image, alpha=1.3, beta=-40)

    def contrast(pixels):
        mean = uniform_filter(pixels.astype(float), 15, mode="mirror")
        return np.mean(abs(pixels - mean) / (pixels + mean))

    expected = contrast(stretched) / contrast(image)
    assert contrast_improvement(image, stretched) == pytest.approx(expected, rel=1e-4)
    low, peak = np.percentile(image, [5, 95], method="inverted_cdf")
    assert peak_to_low(image) == peak / low
    assert math.isnan(peak_to_low(0 * image))


def test_a_dead_sensor_pixel_takes_its_neighbours_value():
    flat, image = np.full((9, 9), 200), np.full((9, 9), 80)
    flat[4, 4] = image[4, 4] = 0
    np.testing.assert_allclose(correct_sensor(image, None, flat), 80)


@pytest.mark.parametrize("given", [True, False])
def test_perspective_is_undone_for_image_and_mask(cell_image, given):
    truth, marked = cell_image(side=128), np.zeros((128, 128), np.uint8)
    marked[20:50, 70:110] = 1
    square = np.float32([(0, 0), (127, 0), (127, 127), (0, 127)])
    corners = np.float32([(40, 30), (250, 50), (262, 248), (25, 270)])
    matrix = cv2.getPerspectiveTransform(square, corners)
    image, mask = (cv2.warpPerspective(each, matrix, (300, 300)) for each in (truth, marked))
    drawn = Annotation(mask, ("background", "crack"), frozenset({"crack"}), Origin.PEOPLE)
    cell = Cell("a", "raw", "m", Split.TRAIN, image, annotations={"x": drawn})
    capture = Capture(corners=corners[[2, 0, 1, 3]].tolist() if given else "auto")
    result = to_standard_view(cell, capture, 128)
    image, mask = (cv2.resize(a, (128, 128)) for a in (result.image, result.annotations["x"].mask))
    assert np.corrcoef(image[3:-3, 3:-3].ravel(), truth[3:-3, 3:-3].ravel())[0, 1] > 0.95
    assert (mask & marked).sum() / (mask | marked).sum() > 0.9


def test_a_black_image_has_no_corners():
    cell = Cell("a", "raw", "m", Split.TRAIN, np.zeros((64, 64), np.uint8))
    with pytest.raises(InputError, match="no lit cell"):
        to_standard_view(cell, Capture(corners="auto"), 64)


def test_slanted_ribbons_are_found_and_none_are_made_up():
    truth = np.zeros((256, 256), np.uint8)
    for column in (50, 128, 206):
        cv2.line(truth, (column - 1, 0), (column + 1, 255), 1, 3)
    plain = np.random.default_rng(0).normal(160, 5, truth.shape)
    image = (plain * (1 - 0.5 * truth)).astype(np.uint8)
    found = find_ribbons(image)
    assert (found & truth).sum() / (found | truth).sum() > 0.8
    assert not find_ribbons(plain.astype(np.uint8)).any()
    assert ribbons_are_horizontal(image.T)
    assert not ribbons_are_horizontal(image)
