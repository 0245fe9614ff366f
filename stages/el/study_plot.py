import json
from pathlib import Path

from pvtriage.report.el.study import score_series, study_figure
from pvtriage.report.saving import save_figure


def main(name: str) -> None:
    """Draw the scores of the study `name`."""
    result = json.loads(Path("metrics/studies", f"{name}.json").read_bytes())
    save_figure(study_figure(result, score_series(result)), Path("plots/studies", f"{name}.png"))
