"""The page's own words. They are in languages/, a file for each language."""

from functools import cache
from importlib.resources import files
from typing import Any

import yaml

from pvtriage.el.judge.findings import FINDINGS
from pvtriage.report.el.overlays import CELL_COLOURS, LAYER_COLOURS
from pvtriage.report.iv.chart import COLOURS
from pvtriage.report.job.wording import JobWording


@cache
def page_words(language: str) -> dict[str, Any]:
    """The page's own words, and those words and colours of the reports that it shows too."""
    words = JobWording(language)
    own = yaml.safe_load((files(__package__) / "languages" / f"{language}.yaml").read_bytes())
    return own | {
        "language": language,
        "verdicts": words.of_curves.verdicts
        | {k: v.capitalize() for k, v in words.of_photographs.verdicts.items()}
        | words.verdicts,
        "decisions": words.decisions,
        "classes": words.classes,
        "particulars": words.words["particulars"],
        "findings": {name: words.of_photographs.findings[name] for name in (*FINDINGS, "sound")},
        "layers": words.of_photographs.words["layers"],
        "measures": words.of_photographs.words["measures"],
        "curve_labels": words.of_curves.labels,
        "colours": CELL_COLOURS
        | {f"layer {k}": v for k, v in LAYER_COLOURS.items()}
        | {k: COLOURS[k] for k in ("measured", "ideal", "corrected")},
    }
