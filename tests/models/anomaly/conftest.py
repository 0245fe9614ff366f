import cv2
import numpy as np
import pytest

from pvtriage.datasets.el.archive import write_cells
from pvtriage.datasets.el.cells import Annotation, Cell
from pvtriage.models.anomaly.examples import Selector
from pvtriage.provenance import Origin, Split
from pvtriage.settings.anomaly import Selection, Truth

CLASSES = ("background", "padding", "crack", "inactive")
TRUTH = Truth(scheme="full", cracks=["crack"], ignored=["padding"])
DEFECTS = ["crack", "inactive"]


def sound_image(seed, side=96):
    """Never darker than 100, so that a dark pixel gives a defect away."""
    grain = cv2.GaussianBlur(np.random.default_rng(seed).normal(0, 8, (side, side)), (0, 0), 1)
    image = (190 + grain).astype(np.uint8)
    image[:, side // 2 : side // 2 + 3] = 110
    return image


def masked_cell(number, split, cracked):
    image, mask = sound_image(number, 160), np.zeros((160, 160), np.uint8)
    image[:8], mask[:8] = 255, 1
    image[20:40, 10:34], mask[20:40, 10:34] = 30, 3
    if cracked:
        cv2.line(image, (100, 120), (150, 150), 60, 3)
        cv2.line(mask, (100, 120), (150, 150), 2, 3)
    drawn = Annotation(mask, CLASSES, frozenset(CLASSES[1:]), Origin.PEOPLE)
    name = f"{split}_{'cracked' if cracked else 'whole'}_{number}"
    return Cell(name, "drawn", name, split, image, annotations={"full": drawn})


def graded_cell(number, split, grade):
    image = sound_image(100 + number)
    if grade:
        image[30:55, 10:35] = 30
    return Cell(f"{split}_{grade}_{number}", "graded", f"{split}", split, image, grade=grade)


@pytest.fixture(scope="session")
def cells():
    masked = [masked_cell(n, split, n % 2) for split in Split for n in range(4)]
    return masked + [graded_cell(n, split, n % 2) for split in Split for n in range(6)]


@pytest.fixture(scope="session")
def selector(tmp_path_factory):
    def make(cells, **changes):
        dataset = tmp_path_factory.mktemp("data") / "dataset.zip"
        write_cells(cells, dataset)
        settings = {"crop": 64, "windows": 24, "cells": 4, "shots": 3, "withheld": ["crack"]}
        return Selector(dataset, TRUTH, DEFECTS, Selection(**settings | changes), 0)

    return make


@pytest.fixture(scope="session")
def archive(selector, cells, tmp_path_factory):
    path = tmp_path_factory.mktemp("examples") / "examples.zip"
    write_cells(selector(cells).select(), path)
    return path
