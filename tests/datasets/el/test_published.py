import shutil
from pathlib import Path

import numpy as np
import pytest

from pvtriage.datasets.el.preprocessing.duplicates import find_duplicates, fingerprint
from pvtriage.datasets.el.preprocessing.standard_view import to_standard_view
from pvtriage.datasets.el.sources import elpv, escdd
from pvtriage.datasets.el.sources.registry import sources_at_hand
from pvtriage.datasets.el.sources.source import Context
from pvtriage.el.images import read_image
from pvtriage.el.ribbons import find_ribbons, ribbons_are_horizontal
from pvtriage.settings.base import SplitShares
from pvtriage.settings.el_data import Ingest

SHARES = SplitShares(validation=0.15, test=0.25)


@pytest.fixture
def read_elpv(maps, monkeypatch):
    """ELPV's cells, with pixels only for the given numbers."""

    def read(numbers=()):
        stems, decode = {f"cell{number:04}" for number in numbers}, elpv.read_image
        monkeypatch.setattr(elpv, "read_image", lambda p: decode(p) if p.stem in stems else None)
        shots = elpv.read(Context(Path(), Path(), SHARES, maps))
        return [
            cell if cell.image is None else to_standard_view(cell, how, 256) for cell, how in shots
        ]

    return read


@pytest.fixture
def take_escdd(shared_data, tmp_path):
    """Copies the images that match the patterns, with their masks, to where `run` looks."""
    if not (shared_data / "escdd" / "el_images_test").is_dir():
        pytest.skip("needs E-SCDD: run `pvtriage data fetch escdd`")

    def take(*patterns):
        for pattern in (escdd.LEGEND, *(f"el_*/{each}.png" for each in patterns)):
            for path in (shared_data / "escdd").glob(pattern):
                copy = tmp_path / path.relative_to(shared_data)
                copy.parent.mkdir(exist_ok=True)
                shutil.copyfile(path, copy)

    return take


def test_escdd_joins_once_it_is_fetched(tmp_path):
    settings = Ingest(sources=["elpv"], if_fetched=["escdd"], split=SHARES)
    assert sources_at_hand(settings, tmp_path) == ["elpv"]
    (tmp_path / "escdd").mkdir()
    (tmp_path / "escdd/.gitkeep").touch()
    assert sources_at_hand(settings, tmp_path) == ["elpv"]
    (tmp_path / "escdd/el_images_train").mkdir()
    assert sources_at_hand(settings, tmp_path) == ["elpv", "escdd"]


def test_elpv_has_its_documented_grades_and_no_module_in_two_splits(read_elpv):
    cells = read_elpv()
    grades = [cell.grade for cell in cells]
    assert (len(cells), grades.count(0), grades.count(1)) == (2624, 1508, 715)
    assert len({(cell.module, cell.split, cell.tags) for cell in cells}) == 43


def test_elpv_shows_one_module_twice(read_elpv):
    cells = read_elpv([*range(1735, 1795), *range(2277, 2337)])
    first, again = cells[1734:1794], cells[2276:2336]
    one, other = ([fingerprint(c.image, 256).ravel() for c in each] for each in (first, again))
    nearest = (np.array(one) @ np.array(other).T).argmax(1)
    assert (nearest == np.arange(60)).sum() > 45  # 50 do; by chance, one would
    assert len({cell.module for cell in first + again}) == 1


def test_escdd_s_copies_match_their_elpv_cells_and_the_ribbons_found_there(
    take_escdd, read_elpv, maps, tmp_path
):
    take_escdd("BMRK_*")
    shots = escdd.read(Context(Path(), tmp_path, SHARES, maps))
    copies = {int(cell.id[-4:]): cell for cell, _ in shots if "elpv_copy" in cell.tags}
    originals = read_elpv(copies)
    assert len(copies) > 60
    both = drawn_or_found = 0
    for number, copy in copies.items():
        original = originals[number - 1]
        prints = [fingerprint(cell.image, 256) for cell in (original, copy)]
        assert find_duplicates(prints, 0.93) == [(0, 1)]
        assert not ribbons_are_horizontal(original.image)
        annotation = copy.annotations["escdd"]
        drawn = annotation.mask[128:384, 128:384] == annotation.classes.index("ribbons")
        found = find_ribbons(original.image)
        both += (drawn & found).sum()
        drawn_or_found += (drawn | found).sum()
    assert both / drawn_or_found > 0.65


def test_the_ribbon_direction_is_mostly_found_among_neighbouring_cells(shared_data):
    paths = list(shared_data.glob("escdd/el_images_val/*.png"))
    if not paths:
        pytest.skip("needs E-SCDD: run `pvtriage data fetch escdd`")
    vertical = sum(not ribbons_are_horizontal(read_image(path)) for path in paths)
    assert vertical >= 62


def test_escdd_s_duplicates_are_compared_or_kept_out_of_training(take_escdd, run):
    take_escdd("CFVS_0001[56]_r7_c4", "ARTS_00020_r5_c1", "ARTS_00081_r5_c1")
    result = run(["escdd"], width=256)
    assert {cell.id for cell in result.cells} == {
        "escdd_CFVS_00015_r7_c4",
        "escdd_ARTS_00081_r5_c1",
    }
    dices = {each.name: round(each.dice, 2) for each in result.agreements if each.scheme == "full"}
    assert dices == {"crack": 0.41, "gridline": 0.45, "ribbons": 0.61, "inactive": 0.91}
