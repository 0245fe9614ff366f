from types import SimpleNamespace

import cv2
import numpy as np
import pytest

from pvtriage.datasets.el.archive import read_cells
from pvtriage.datasets.el.check import DataCheck
from pvtriage.datasets.el.dataset import build_dataset
from pvtriage.datasets.el.ingest import ingest
from pvtriage.datasets.el.preprocessing.preprocess import preprocess
from pvtriage.datasets.el.sources.source import Context
from pvtriage.settings.base import SplitShares
from pvtriage.settings.clahe import Clahe
from pvtriage.settings.el_classes import ClassMaps
from pvtriage.settings.el_data import Merge, Preprocess


@pytest.fixture
def maps():
    return ClassMaps(
        schemes={
            "common": {"crack": [], "dark_zone": ["inactive", "dead_cell"], "busbar": ["ribbons"]},
            "full": {"ribbons": ["busbar"], "inactive": ["dark_zone"], "crack": [], "gridline": []},
        },
        rename={"roof": {"fisura": "crack", "dirt": "background"}},
        on_top=["crack", "busbar"],
    )


@pytest.fixture
def cell_image():
    """A grainy cell with three vertical ribbons, another for each seed."""

    def draw(seed=0, side=64):
        grain = cv2.resize(np.random.default_rng(seed).normal(150, 12, (32, 32)), (side, side))
        for centre in (side // 4, side // 2, 3 * side // 4):
            grain[:, centre - 1 : centre + 2] *= 0.4
        return grain.astype(np.uint8)

    return draw


@pytest.fixture
def run(tmp_path, maps):
    """Ingests, preprocesses and merges. Without `shares`, every module is for training."""

    def stages(sources=("raw",), shares=(0, 0), prefer=(), width=64):
        split = SplitShares(validation=shares[0], test=shares[1])
        ingested, prepared, dataset = (tmp_path / f"{name}.zip" for name in "abc")
        context = Context(tmp_path / "raw", tmp_path, split, maps)
        captures = ingest(sources, context, DataCheck(split, width, 0.93), ingested)
        clahe = Clahe(clip_limit=2, tiles=8)
        settings = Preprocess(cell_width=width, clahe=clahe, duplicate_correlation=0.93)
        qualities, changes = preprocess(ingested, captures, settings, prepared)
        merge = Merge(prefer=list(prefer), review_below_dice=0.85)
        agreements = build_dataset([prepared], maps, merge, clahe, dataset)
        return SimpleNamespace(
            cells=list(read_cells(dataset)),
            preprocessed=prepared,
            dataset=dataset,
            qualities=qualities,
            changes=changes,
            agreements=agreements,
        )

    return stages
