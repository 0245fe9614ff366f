import cv2
import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from pvtriage.datasets.el.preprocessing.duplicates import find_duplicates, fingerprint
from pvtriage.datasets.el.preprocessing.leakage import Member, place
from pvtriage.provenance import Split

TRAIN, VALIDATION, TEST = Split


def test_copies_are_found_through_scale_flip_exposure_jpeg_and_surroundings(cell_image):
    cell = cell_image(0, 256)
    jpeg = cv2.imdecode(cv2.imencode(".jpg", cell, [cv2.IMWRITE_JPEG_QUALITY, 80])[1], 0)
    copies = [cell, cv2.resize(cell, (200, 200)), cell[::-1] // 2, jpeg, np.pad(cell, 128)]
    others = [cell_image(seed, 256) for seed in range(1, 9)] + [0 * cell, 0 * cell]
    pairs = find_duplicates([fingerprint(image, 256) for image in copies + others], 0.93)
    assert pairs == [(i, j) for i in range(5) for j in range(i + 1, 5)]


def test_a_module_follows_its_published_copy():
    members = [
        Member("a1", "elpv", "a", TRAIN, False),
        Member("a2", "elpv", "a", TRAIN, False),
        Member("copy", "escdd", "x", TEST, True),
    ]
    placement = place(members, [(0, 2)])
    assert placement.splits == {"a1": TEST, "a2": TEST, "copy": TEST}
    assert not placement.shares_module
    assert [change.what for change in placement.changes] == ["a"]


def test_a_module_with_copies_on_both_sides_is_held_out_and_tagged():
    members = [Member(f"a{number}", "elpv", "a", TRAIN, False) for number in range(3)]
    members += [Member("x", "escdd", "x", TEST, True), Member("y", "escdd", "y", TRAIN, True)]
    placement = place(members, [(0, 3), (1, 4)])
    assert placement.splits == {"a0": TEST, "a2": TEST, "x": TEST, "y": TRAIN}
    assert placement.shares_module == {"a0", "a2"}


def test_a_guest_moves_no_module_and_keeps_only_its_held_out_copies():
    members = [Member(f"a{number}", "elpv", "a", TRAIN, False) for number in range(2)]
    members += [Member("b0", "elpv", "b", TEST, False)]
    members += [Member("x", "escdd", "x", TEST, True), Member("y", "escdd", "y", TRAIN, True)]
    placement = place(members, [(0, 3), (2, 4)], guests=["escdd"])
    assert placement.splits == {"a1": TRAIN, "b0": TEST, "x": TEST}


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.data())
def test_nothing_crosses_from_training_and_published_held_out_cells_stay(data):
    splits = st.sampled_from(Split)
    members = [Member(f"p{n}", "escdd", f"p{n // 2}", data.draw(splits), True) for n in range(4)]
    for module, source in zip("abcd", ("elpv", "elpv", "raw", "raw"), strict=True):
        split = data.draw(splits)
        members += [Member(f"{module}{n}", source, module, split, False) for n in range(2)]
    indices = st.sets(st.integers(0, len(members) - 1), min_size=2, max_size=2)
    pairs = [tuple(sorted(pair)) for pair in data.draw(st.lists(indices, max_size=6))]
    final = place(members, pairs, guests=data.draw(st.sampled_from([[], ["escdd"]]))).splits

    for i, j in pairs:
        sides = {final.get(members[i].id), final.get(members[j].id)} - {None}
        assert TRAIN not in sides or len(sides) == 1
    for module in "abcd":
        assert len({final.get(f"{module}{n}") for n in range(2)} - {None}) <= 1
    assert all(final.get(m.id) == m.split for m in members if m.fixed and m.split != TRAIN)
