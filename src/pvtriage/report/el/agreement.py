"""Where a module's photograph and its I-V curve tell the same story, and where only one does."""

from collections.abc import Mapping
from typing import Any

from pvtriage.el.findings.picture_quality import Flaw
from pvtriage.el.findings.verdict import Verdict
from pvtriage.el.grid.geometry import Doubt
from pvtriage.report.el.wording import Wording
from pvtriage.settings.inspection import Limits

# What is seen in the photograph, and the conditions of the curve that it causes.
_LINKS = {"dark substring": ("F1",), "inactive area": ("F5", "F6"), "dark cells": ("F1", "F3")}
_UNRELIABLE = {*Doubt, *Flaw}


def agreement(
    record: Mapping[str, Any], conditions: Mapping[str, str], limits: Limits, words: Wording
) -> list[dict[str, Any]]:
    """A statement for each link of which at least one side shows something."""
    seen, texts = _seen(record, limits), words.words["agreement"]
    statements = []
    for link, caused in _LINKS.items():
        found = [name for name in caused if conditions[name] == "yes"]
        if seen[link] and not found and conditions[caused[0]] == "unclassified":
            state, text = "not judged", texts["curve_not_judged"].format(condition=caused[0])
        elif seen[link]:
            state = "agree" if found else "photograph only"
            text = texts[link][state]
        elif not found or link == "dark cells" or (seen["dark cells"] and found == ["F1"]):
            continue
        elif seen[link] is None:
            state, text = "not judged", texts["photograph_not_judged"]
        else:
            state, text = "curve only", texts[link]["curve only"]
        names = found or list(caused)
        statements.append({"seen": link, "conditions": names, "state": state, "text": text})
    return statements


def _seen(record: Mapping[str, Any], limits: Limits) -> dict[str, bool | None]:
    """None where the picture cannot tell."""
    if record["verdict"] == Verdict.NO_MODULE:
        return dict.fromkeys(_LINKS)
    whole, halves = record["dark_substrings"], record["dark_half_substrings"]
    large = any(
        cell["verdict"] == "inactive" and cell["inactive_share"] > limits.max_inactive_share
        for cell in record["cells"]
    )
    unreliable = any(warning["key"] in _UNRELIABLE for warning in record["warnings"])
    return {
        "dark substring": whole > 0,
        "inactive area": True if halves else None if unreliable else large,
        "dark cells": record["dark_cells"] > 0 and not whole and not halves,
    }
