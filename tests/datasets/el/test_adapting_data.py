import cv2
import numpy as np

from pvtriage.datasets.el.doubt import Candidate, most_worth_labelling
from pvtriage.datasets.el.preprocessing.leakage import Member, place
from pvtriage.datasets.el.sources import escdd
from pvtriage.datasets.el.sources.source import Context
from pvtriage.provenance import Split


def test_doubtful_cells_are_chosen_but_not_ten_alike():
    alike = [
        Candidate(f"alike{n}", "a", Split.TRAIN, 0.9, np.array([0, n / 1000])) for n in range(10)
    ]
    other = Candidate("other", "b", Split.TRAIN, 0.5, np.array([1.0, 0]))
    easy = Candidate("easy", "c", Split.TRAIN, 0.0001, np.array([0, 1.0]))
    held_out = Candidate("held out", "d", Split.TEST, 0.1, np.zeros(2))
    assert most_worth_labelling([easy, *alike, other, held_out], 3) == {
        "alike0",
        "other",
        "held out",
    }


def test_two_modules_are_enough_when_splits_are_filled():
    for split in (Split.TRAIN, Split.TEST):
        members = [
            Member(f"{module}{n}", "raw", module, split, False) for module in "ab" for n in (1, 2)
        ]
        assert set(place(members, []).splits.values()) == {split}
        splits = place(members, [], fill=True).splits
        assert splits["a1"] == splits["a2"] != splits["b1"] == splits["b2"]


def test_later_images_follow_their_modules(tmp_path):
    folder = tmp_path / "escdd"
    names = {
        "{}_test/A_1_r1_c1.png": "test",
        "{}_train/B_1_r1_c1.png": "train",
        "later/{}_train/A_1_r2_c1_rf.png": "test",
        "later/{}_test/B_1_r2_c1_rf.png": "train",
        "later/{}_train/C_1_r1_c1_rf.png": "validation",
        "later/{}_val/C_1_r2_c1_rf.png": "validation",
    }
    for path in (
        folder / name.format(kind) for name in names for kind in ("el_images", "el_masks")
    ):
        path.parent.mkdir(parents=True, exist_ok=True)
        cv2.imwrite(path, np.eye(16, dtype=np.uint8))
    (folder / escdd.LEGEND).write_text("Desc,Label\nbckgnd,0\ncrack,1\n")
    context = Context(tmp_path, tmp_path, None, None)
    cells = [cell for read in (escdd.read, escdd.read_later) for cell, _ in read(context)]
    expected = {f"escdd_{name.split('/')[-1][:-4]}": split for name, split in names.items()}
    assert {cell.id: cell.split for cell in cells} == expected
