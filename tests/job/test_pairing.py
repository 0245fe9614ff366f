from pathlib import Path

import numpy as np
import pytest

from pvtriage.iv.curves import Curve
from pvtriage.job import pairing
from pvtriage.job.entries import CurveEntry, PhotographEntry, address_of
from pvtriage.job.places import folders_named, placed, places_of


@pytest.fixture
def pair(tmp_path, monkeypatch):
    """Takes files as `path` or `path=serial`. Gives the pairs, the refused and the lone files."""
    monkeypatch.chdir(tmp_path)

    def entries(text, kind, **more):
        for file, _, serial in (each.partition("=") for each in text.split()):
            Path(file).parent.mkdir(parents=True, exist_ok=True)
            names = {"id": file, "file": file, "name": Path(file).stem, "serial": serial or None}
            yield kind(**names, address=address_of(Path(file)), **more)

    def run(photographs, curves, named=("p", "c")):
        shots = list(entries(photographs, PhotographEntry))
        sweeps = list(entries(curves, CurveEntry, curve=Curve("", np.ones(1), np.ones(1))))
        roots = (folders_named(map(Path, each.split())) for each in named)
        places = places_of(
            [*shots, *sweeps], dict(zip(("photograph", "curve"), roots, strict=True))
        )
        found = pairing.pair(placed(shots, places), placed(sweeps, places))
        notes = [each for each in pairing.complaints(found, shots, sweeps) if isinstance(each, str)]
        pairs = {file: " ".join(own) for file, own in found.curves.items()}
        return pairs, list(found.refused), [note.partition(":")[0] for note in notes]

    return run


@pytest.mark.parametrize(
    ("photographs", "curves", "named"),
    [
        ("p/east/m1.jpg p/west/m1.jpg", "c/East/M1.csv c/west/m1.csv", ("p", "c")),
        ("p/1/2/m.jpg p/2/1/m.jpg p/m.jpg", "c/1/2/m.csv c/2/1/m.csv c/m.csv", ("p", "c")),
        ("p/east/m1.jpg p/west/m2.jpg", "c/m1.csv c/m2.csv", ("p", "c")),
        ("p/m1.jpg p/m2.jpg", "c/monday/m1.csv c/friday/m2.csv", ("p", "c")),
        ("s/a/EL/m.jpg s/b/EL/m.jpg", "s/a/IV-curves/m.csv s/b/IV-curves/m.csv", ("s", "s")),
        ("p/a/m.jpg p/b/m.jpg", "c/a/m.csv c/b/m.csv", ("p/a/m.jpg p/b/m.jpg", "c/b c/a")),
        ("p/a/m.jpg", "c/b/m.csv", ("p/a/m.jpg", "c/b/m.csv")),
        ("p/a/SN1.jpg p/a/x.jpg=SN2", "c/b/1.csv=sn1 c/b/SN2.csv", ("p", "c")),
        ("p/1.jpg=A p/2.jpg=B", "c/2.csv=A c/1.csv=B", ("p", "c")),
    ],
)
def test_each_photograph_gets_its_own_curve(pair, photographs, curves, named):
    files = ([each.partition("=")[0] for each in text.split()] for text in (photographs, curves))
    assert pair(photographs, curves, named) == (dict(zip(*files, strict=True)), [], [])


@pytest.mark.parametrize("named", ["p", "p/west", "p/west/m1.jpg"])
@pytest.mark.parametrize("serial", ["", "=m1"])
def test_a_curve_of_another_folder_is_not_taken_and_both_are_named(pair, named, serial):
    Path("p/east").mkdir(parents=True)
    found = pair("p/west/m1.jpg", f"c/east/m1.csv{serial}", (named, "c"))
    assert found == ({}, [], ["p/west/m1.jpg", "c/east/m1.csv"])


def test_the_nearer_photograph_gets_the_curve(pair):
    assert pair("p/m.jpg p/a/m.jpg", "c/a/m.csv") == ({"p/a/m.jpg": "c/a/m.csv"}, [], ["p/m.jpg"])


@pytest.mark.parametrize(
    ("photographs", "curves"),
    [
        ("p/east/m1.jpg p/west/m1.jpg", "c/m1.csv"),
        ("p/m1.jpg", "c/east/m1.csv c/west/m1.csv"),
        ("p/m1.jpg", "c/m1.csv c/m1.txt"),
    ],
)
def test_what_fits_two_ways_is_refused(pair, photographs, curves):
    assert pair(photographs, curves) == ({}, curves.split(), photographs.split())


def test_all_sweeps_of_a_serial_number_are_its_photographs(pair):
    found = pair("p/SN1.jpg", "c/one.csv=SN1 c/two.csv=SN1")
    assert found == ({"p/SN1.jpg": "c/one.csv c/two.csv"}, [], [])
