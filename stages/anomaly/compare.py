import json

from pvtriage.evaluation.anomaly.comparison import Scores, compare
from stages.anomaly import paths
from stages.params import param


def main() -> None:
    """Put all anomaly models in the same tables and figures."""
    models: dict[str, Scores] = {}
    for name in param("anomaly.models", dict[str, object]):
        models |= json.loads((paths.MODEL_METRICS / f"{name}.json").read_bytes())
    compare(models, paths.SCORES, paths.COMPARISON)
