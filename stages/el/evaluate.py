from pathlib import Path

from pvtriage.el.segmenter import Segmenter
from pvtriage.evaluation.el.page import evaluate_segmenter
from pvtriage.settings.evaluation import Evaluation
from stages.el import paths
from stages.params import param


def main(name: str) -> None:
    """Score the trained network `name` on the test split, and draw its figures."""
    evaluate_segmenter(
        Segmenter(Path("models/el", name)),
        paths.DATASET,
        param("el.evaluation", Evaluation),
        Path("metrics/el", f"{name}.json"),
        Path("metrics/draws", f"{name}.json"),
        Path("plots/el", name),
    )
