from pathlib import Path

from pvtriage.files import write_json
from pvtriage.models.el.train import train_segmenter
from pvtriage.models.training import Run
from pvtriage.settings.clahe import Clahe
from pvtriage.settings.segmentation import Recipe
from stages.el import paths
from stages.params import param


def main(name: str, section: str) -> None:
    """Train the network `name` by the recipe under `section` in params.yaml."""
    outcome = train_segmenter(
        paths.DATASET,
        param(section, Recipe),
        param("el.preprocess.clahe", Clahe),
        param("seed", int),
        Run(name, Path("plots/training", name), Path("checkpoints"), may_spread=True),
        Path("models/el", name),
    )
    write_json({"seconds": outcome.seconds}, Path("reports/timings", f"{name}.json"), digits=1)
