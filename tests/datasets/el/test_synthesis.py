import cv2
import numpy as np
import pytest

from pvtriage.datasets.el.archive import write_cells
from pvtriage.datasets.el.dataset import describe
from pvtriage.datasets.el.synthetic.copies import synthesize
from pvtriage.datasets.el.synthetic.defects import lay_defects
from pvtriage.evaluation.el.contact_sheet import contact_sheet
from pvtriage.provenance import Split
from pvtriage.settings.el_data import Synthesis


@pytest.mark.parametrize("mono", [True, False])
def test_masks_mark_just_what_was_darkened(cell_image, mono):
    sound = cell_image(side=256)
    for seed in range(10):
        rng = np.random.default_rng(seed)
        image, mask = lay_defects(sound, cracks=True, dark_zone=True, mono=mono, rng=rng)
        light = image / sound
        far = cv2.dilate(np.isin(mask, [1, 2]).astype(np.uint8), np.ones((25, 25))) == 0
        assert light[mask == 1].mean() < 0.95
        assert 2 not in mask or light[mask == 2].mean() < 0.85
        assert light[far].mean() == pytest.approx(1, abs=0.002)


def test_copies_keep_module_and_split_and_every_split_gets_every_class(run, tmp_path):
    result = run(["toy"], width=96)
    originals = {f"synthetic_{cell.id}": cell for cell in result.cells}
    settings = Synthesis(cells=24, crack_share=0.6, dark_zone_share=0.5)
    copies = list(synthesize(result.preprocessed, settings, 42))

    untouched = 0
    for copy in copies:
        original, annotation = originals[copy.id], copy.annotations["synthetic"]
        assert (copy.module, copy.split) == (original.module, original.split)
        assert (original.grade, copy.grade, annotation.origin) == (0, None, "synthetic")
        untouched += np.array_equal(copy.image, original.image)
    assert 0 < untouched < len(copies) / 2
    for split in Split:
        masks = [copy.annotations["synthetic"].mask for copy in copies if copy.split == split]
        assert np.unique(masks).tolist() == [0, 1, 2, 3]

    def saved(seed):
        write_cells(synthesize(result.preprocessed, settings, seed), tmp_path / "synthetic.zip")
        return (tmp_path / "synthetic.zip").read_bytes()

    assert saved(42) == saved(42) != saved(43)
    counts = describe(tmp_path / "synthetic.zip", [], 0.85)["sources"]["synthetic"]
    assert counts["test"] == {"cells": 8, "synthetic": 8, "modules": 2}
    sheet = contact_sheet(tmp_path / "synthetic.zip", "synthetic")
    assert sheet.axes[0].get_ylabel() == "synthetic\n24 cells"
