import json
from pathlib import Path

from pvtriage.evaluation.el.study_plot import score_series, study_figure
from pvtriage.evaluation.saving import save_figure


def main(name: str) -> None:
    """Draw the scores of the study `name`."""
    result = json.loads(Path("metrics/studies", f"{name}.json").read_bytes())
    save_figure(study_figure(result, score_series(result)), Path("plots/studies", f"{name}.png"))
