from itertools import islice
from pathlib import Path

import pytest

from pvtriage.el.duplicates import find_duplicates, fingerprint
from pvtriage.el.prepare import prepare
from pvtriage.el.ribbons import find_ribbons, ribbons_are_horizontal
from pvtriage.el.sources import elpv, escdd
from pvtriage.el.sources.source import Context
from pvtriage.settings.base import SplitShares

SHARES = SplitShares(validation=0.15, test=0.25)


def test_elpv_has_its_documented_grades_and_no_module_in_two_splits(maps, monkeypatch):
    monkeypatch.setattr(elpv, "read_image", lambda path: None)
    cells = [cell for cell, _ in elpv.read(Context(Path(), Path(), SHARES, maps))]
    grades = [cell.grade for cell in cells]
    assert (len(cells), grades.count(0), grades.count(1)) == (2624, 1508, 715)
    assert len({(cell.module, cell.split, cell.tags) for cell in cells}) == 43


@pytest.fixture
def escdd_cells(shared_data, maps):
    if not (shared_data / "escdd" / "el_images_test").is_dir():
        pytest.skip("needs E-SCDD: run `pvtriage data fetch escdd`")
    return [cell for cell, _ in escdd.read(Context(Path(), shared_data, SHARES, maps))]


def test_escdd_s_copies_match_their_elpv_cells_and_the_ribbons_found_there(escdd_cells, maps):
    splits = [cell.split for cell in escdd_cells]
    assert (splits.count("validation"), splits.count("test")) == (70, 71)
    copies = {f"elpv_{cell.id[-8:]}": cell for cell in escdd_cells if "elpv_copy" in cell.tags}
    shots = islice(elpv.read(Context(Path(), Path(), SHARES, maps)), 310)
    originals = [prepare(cell, capture, 256) for cell, capture in shots if cell.id in copies]
    assert len(originals) > 10
    both = drawn_or_found = 0
    for original in originals:
        copy = copies[original.id]
        prints = [fingerprint(cell.image, 256) for cell in (original, copy)]
        assert find_duplicates(prints, 0.93) == [(0, 1)]
        assert not ribbons_are_horizontal(original.image)
        annotation = copy.annotations["escdd"]
        drawn = annotation.mask[128:384, 128:384] == annotation.classes.index("ribbons")
        found = find_ribbons(original.image)
        both += (drawn & found).sum()
        drawn_or_found += (drawn | found).sum()
    assert both / drawn_or_found > 0.6
