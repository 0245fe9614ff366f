from dataclasses import replace

import numpy as np
import pytest

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.errors import InputError
from pvtriage.models.anomaly.examples import SCHEME, read_examples
from pvtriage.models.anomaly.pseudo import spoil
from pvtriage.provenance import Origin, Split


def test_what_is_called_sound_shows_no_defect(archive):
    examples = read_examples(archive)
    assert [cell.source for cell in examples.windows].count("drawn") == 12
    assert [cell.source for cell in examples.windows].count("graded") == 12
    assert all(cell.image.shape == (64, 64) and cell.image.min() > 100 for cell in examples.windows)
    whole = examples.training_cells + examples.validation_cells
    assert any(cell.image.min() < 100 for cell in whole)
    for cell in whole:
        sound = cell.image[cell.annotations[SCHEME].mask == 0]
        assert 100 < sound.min() <= sound.max() < 255


def test_each_role_keeps_to_its_split(archive):
    splits = {
        role: {c.split for c in cells} for role, cells in vars(read_examples(archive)).items()
    }
    held_out = ("validation_cells", "shown")
    assert splits == {
        role: {Split.VALIDATION if role in held_out else Split.TRAIN} for role in splits
    }


def test_shots_hold_other_defects_and_no_crack(archive):
    shots = read_examples(archive).shots
    assert sorted(cell.id for cell in shots) == ["shot/train_whole_0", "shot/train_whole_2"]
    assert set(np.unique(shots[0].annotations[SCHEME].mask)) == {0, 1, IGNORE}


def test_a_models_mask_does_not_make_a_cell_sound(selector, cells):
    def relabelled(cell):
        drawn = {key: replace(each, origin=Origin.MODEL) for key, each in cell.annotations.items()}
        return replace(cell, annotations=drawn)

    chosen = list(selector(map(relabelled, cells)).select())
    assert {cell.source for cell in chosen if "window" in cell.tags} == {"graded"}
    assert {c.annotations[SCHEME].origin for c in chosen if "shot" in c.tags} == {Origin.MODEL}


@pytest.mark.parametrize("split", [Split.TRAIN, Split.VALIDATION])
def test_a_split_without_sound_cells_is_named(selector, cells, split):
    ids = [cell.id for cell in cells if cell.split == split and cell.grade != 1]
    with pytest.raises(InputError, match=rf"no sound {split}.*`sound: true`"):
        list(selector(cells, leave_out=ids).select())


@pytest.mark.parametrize("kind", ["squares", "cracks", "dark_zones", "stains"])
def test_a_pseudo_mask_marks_where_the_image_changed(kind, archive):
    image = read_examples(archive).windows[0].image.copy()
    image[:6] = 255
    pairs = [spoil(image, {kind: 1}, np.random.default_rng(seed)) for seed in range(12)]
    spoilt, masks = map(np.array, zip(*pairs, strict=True))
    change = np.abs(spoilt.astype(int) - image)
    assert change[masks].mean() > 8 * change[~masks].mean()
    assert not change[:, :6].any()
    assert not masks[:, :6].any()
    assert np.array_equal(spoil(image, {kind: 0}, np.random.default_rng(0))[0], image)


def test_mono_stains_spare_a_grainy_wafer():
    rng = np.random.default_rng(0)
    smooth, grainy = (rng.normal(150, grain, (96, 96)).astype(np.uint8) for grain in (1, 20))
    assert spoil(smooth, {"mono_stains": 1}, rng)[1].any()
    assert np.array_equal(spoil(grainy, {"mono_stains": 1}, rng)[0], grainy)
