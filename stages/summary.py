import json
from pathlib import Path

from pvtriage.evaluation.summary import summarize, summary_page
from pvtriage.files import write_json, write_text
from stages.params import param

METRICS = Path("metrics")


def main() -> None:
    """Gather the headline scores of all branches in the one file that DVC compares."""
    iv = json.loads((METRICS / "iv/evaluation.json").read_bytes())
    el = {
        name: json.loads((METRICS / f"el/{name}.json").read_bytes())
        for name in param("el.models", dict[str, str])
    }
    anomaly = json.loads((METRICS / "anomaly/scores.json").read_bytes())
    summary = summarize(iv, el, anomaly, param("el.evaluation.headline", list[str]))
    write_json(summary, METRICS / "summary.json")
    write_text(summary_page(summary), METRICS / "README.md")
