import json
from pathlib import Path

from pvtriage.evaluation.summary import summarize, summary_page
from pvtriage.files import write_json, write_text
from stages.params import param

METRICS, TRAININGS = Path("metrics"), Path("plots/training")


def main() -> None:
    """Gather the headline scores of all branches in the one file that DVC compares."""
    iv = json.loads((METRICS / "iv/evaluation.json").read_bytes())
    el = {
        name: json.loads((METRICS / f"el/{name}.json").read_bytes())
        for name in param("el.models", dict[str, str])
    }
    anomaly = json.loads((METRICS / "anomaly/scores.json").read_bytes())
    summary = summarize(iv, el, anomaly, param("el.evaluation.headline", list[str]))
    summary["machines"] = {
        path.parent.relative_to(TRAININGS).as_posix(): path.read_text("utf-8").strip()
        for path in sorted(TRAININGS.rglob("machine.txt"))
    }
    write_json(summary, METRICS / "summary.json")
    write_text(summary_page(summary), METRICS / "README.md")
