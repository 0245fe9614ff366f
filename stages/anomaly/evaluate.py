from pvtriage.evaluation.anomaly.page import Evaluator
from pvtriage.settings.anomaly import AnomalyEvaluation, Truth
from stages.anomaly import paths
from stages.el.paths import DATASET
from stages.params import param


def main(name: str) -> None:
    """Score the models of the recipe `name` on held-out cells, and draw their maps."""
    evaluator = Evaluator(
        DATASET,
        param("anomaly.truth", Truth),
        param("el.evaluation.defects", list[str]),
        param("anomaly.evaluation", AnomalyEvaluation),
    )
    evaluator.evaluate(
        paths.MODELS / name,
        paths.MODEL_METRICS / f"{name}.json",
        paths.DRAWS / f"anomaly_{name}.json",
        paths.MODEL_PLOTS / name,
    )
