import json
from pathlib import Path

from pvtriage.evaluation.front_page import front_page
from pvtriage.evaluation.summary import Results, summarize
from pvtriage.files import write_json, write_text
from stages.params import param

METRICS, TRAININGS = Path("metrics"), Path("plots/training")


def main() -> None:
    """Gather the headline scores of all branches in the one file that DVC compares."""
    machines = {path.read_text("utf-8").strip() for path in TRAININGS.rglob("machine.txt")}
    results = Results(
        iv=json.loads((METRICS / "iv/evaluation.json").read_bytes()),
        el={
            name: json.loads((METRICS / f"el/{name}.json").read_bytes())
            for name in param("el.models", dict[str, str])
        },
        anomaly=json.loads((METRICS / "anomaly/scores.json").read_bytes()),
        headline=param("el.evaluation.headline", list[str]),
        machines=sorted(machines),
    )
    write_json(summarize(results), METRICS / "summary.json")
    write_text(front_page(results), METRICS / "README.md")
