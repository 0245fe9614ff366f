from pathlib import Path

from pvtriage.models.anomaly.train import train_detectors
from pvtriage.models.training import Run
from pvtriage.settings.anomaly import AnomalyRecipe, Budget
from stages.anomaly import paths
from stages.params import param


def main(name: str) -> None:
    """Train the anomaly model `name`, its head and its few-shot series."""
    train_detectors(
        paths.EXAMPLES,
        param(f"anomaly.models.{name}", AnomalyRecipe),
        param("anomaly.budget", Budget),
        param("seed", int),
        Run(name, paths.LOGS / name, Path("checkpoints")),
        paths.MODELS / name,
    )
