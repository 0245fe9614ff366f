import json
from pathlib import Path

from pvtriage.files import write_json, write_text
from pvtriage.report.summary import summarize, summary_page
from stages.params import param

METRICS = Path("metrics")


def main() -> None:
    """Gather the headline scores of both branches in the one file that DVC compares."""
    iv = json.loads((METRICS / "iv/evaluation.json").read_bytes())
    el = {
        name: json.loads((METRICS / f"el/{name}.json").read_bytes())
        for name in param("el.models", dict[str, str])
    }
    summary = summarize(iv, el, param("el.evaluation.headline", list[str]))
    write_json(summary, METRICS / "summary.json")
    write_text(summary_page(summary), METRICS / "README.md")
