from pathlib import Path

from pvtriage.evaluation.el.study import run_study
from pvtriage.files import write_json
from pvtriage.settings.clahe import Clahe
from pvtriage.settings.evaluation import Evaluation
from pvtriage.settings.segmentation import Recipe
from pvtriage.settings.study import Study
from stages.el import paths
from stages.params import param


def main(name: str) -> None:
    """Train and score every value and seed of the study `name`."""
    study = param(f"el.studies.{name}", Study)
    scores, seconds = run_study(
        study,
        param(study.recipe, Recipe),
        paths.DATASET,
        param("el.preprocess.clahe", Clahe),
        param("el.evaluation", Evaluation),
        Path("checkpoints"),
    )
    write_json(scores, Path("metrics/studies", f"{name}.json"), digits=4)
    write_json({"seconds": seconds}, Path("reports/timings", f"study-{name}.json"), digits=1)
