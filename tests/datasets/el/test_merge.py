import csv

import numpy as np
import pytest
from sklearn.metrics import f1_score

from pvtriage.datasets.el.cells import IGNORE, Annotation, Cell
from pvtriage.datasets.el.merge import agreements, merge_cell
from pvtriage.datasets.el.spreadsheets import write_table
from pvtriage.errors import InputError
from pvtriage.provenance import Origin, Split
from pvtriage.settings.base import validate
from pvtriage.settings.el_classes import ClassMaps


def drawn(mask, *classes, origin=Origin.PEOPLE):
    return Annotation(np.uint8([mask]), ("background", *classes), frozenset(classes), origin)


def cell_with(**annotations):
    return Cell("a", "raw", "m", Split.TEST, np.zeros((1, 4), np.uint8), annotations=annotations)


def test_missing_classes_are_laid_over_by_layer_priority(maps):
    cell = cell_with(a=drawn([1, 1, 0, 0], "crack"), b=drawn([2, 0, 1, 2], "ribbons", "inactive"))
    merged = merge_cell(cell, maps, []).annotations
    assert merged["common"].mask.tolist() == [[1, 1, 3, 2]]
    assert merged["full"].known == {"crack", "ribbons", "inactive"}
    reordered = maps.model_copy(update={"on_top": ["dark_zone"]})
    assert merge_cell(cell, reordered, []).annotations["common"].mask.tolist() == [[2, 1, 3, 2]]


def test_a_class_never_drawn_stays_unknown_and_one_outside_the_scheme_is_background(maps):
    merged = merge_cell(cell_with(a=drawn([1, 2, IGNORE, 0], "crack", "gridline")), maps, [])
    assert merged.annotations["common"].mask.tolist() == [[1, 0, IGNORE, 0]]
    assert merged.annotations["common"].known_flags.tolist() == [True, True, False, False]
    assert set(merge_cell(cell_with(a=drawn([1] * 4, "gridline")), maps, []).annotations) == {
        "full"
    }


def test_people_win_and_origins_never_mix(maps):
    guess = drawn([1, 2, 0, 0], "crack", "ribbons", origin=Origin.MODEL)
    cell = cell_with(a=guess, b=drawn([0, 0, 0, 1], "crack"))
    merged = merge_cell(cell, maps, ["a"]).annotations["common"]
    assert (merged.mask.tolist(), merged.known) == ([[0, 0, 0, 1]], {"crack"})
    assert merged.origin == Origin.PEOPLE


def test_dice_is_the_f1_of_each_class_that_both_drew(maps):
    one, other = np.random.default_rng(0).integers(0, 3, (2, 500))
    cell = cell_with(
        a=drawn(one, "crack", "busbar"), b=drawn(other, "crack", "ribbons", "inactive")
    )
    dices = {each.name: each.dice for each in agreements(cell, maps) if each.scheme == "common"}
    expected = f1_score(one, other, labels=[1, 2], average=None)
    assert dices == pytest.approx(dict(zip(("crack", "busbar"), expected, strict=True)))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"on_top": ["crak"]}, "crak"),
        ({"schemes": {"s": {"crack": ["busbar"], "busbar": []}}}, "busbar more than one"),
    ],
)
def test_inconsistent_class_maps_are_named(maps, change, cause):
    with pytest.raises(InputError, match=cause):
        validate(ClassMaps, maps.model_dump() | change, "params.yaml")


def test_lists_keep_names_as_text(tmp_path):
    write_table(["name", "dice"], [("=1+1", float("nan"))], tmp_path / "list.csv")
    assert list(csv.reader((tmp_path / "list.csv").read_text().splitlines()))[1] == ["'=1+1", ""]


@pytest.mark.parametrize("seed", range(20))
def test_a_merge_keeps_every_drawn_pixel_and_invents_none(maps, seed):
    rng = np.random.default_rng(seed)
    names = rng.permutation(["crack", "ribbons", "inactive", "gridline"])[: rng.integers(1, 5)]
    layers = {str(name): drawn(rng.integers(2, size=4), str(name)) for name in names}
    merged = merge_cell(cell_with(**layers), maps, []).annotations["full"]
    assert merged.known == set(layers)
    for pixel, index in enumerate(merged.mask[0]):
        holders = {name for name, layer in layers.items() if layer.mask[0, pixel]}
        assert merged.classes[index] in (holders & {"crack"} or holders or {"background"})
    backwards = merge_cell(cell_with(**dict(reversed(layers.items()))), maps, [])
    assert np.array_equal(backwards.annotations["full"].mask, merged.mask)
