"""Where a module's photograph and its I-V curve tell the same story, and where only one does."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from pvtriage.el.findings.verdict import Verdict
from pvtriage.settings.inspection import Limits


class _Link(NamedTuple):
    seen: str  # in the photograph
    conditions: tuple[str, ...]  # of the curve
    both: str
    photograph_only: str
    curve_only: str = ""  # empty if the condition is no sign of what is seen


_LINKS = (
    _Link(
        "dark substring",
        ("F1",),
        "A substring is dark and Voc is low: its bypass diode has most likely shorted.",
        "A substring is dark, yet Voc is normal. Check that both are of the same module.",
        "Voc is low, but no substring is dark. Check the temperature and the datasheet.",
    ),
    _Link(
        "inactive area",
        ("F5", "F6"),
        "Part of the module is cut off, and the curve has the step that this makes.",
        "Part of the module is cut off, but not enough to make a step yet.",
        "The curve has a step, but no cell has a large inactive area: suspect shade or dirt.",
    ),
    _Link(
        "dark cells",
        ("F1", "F3"),
        "Single cells are dark, and the curve shows the loss that shunted cells make.",
        "Single cells are dark, but the curve does not show their loss.",
    ),
)


def agreement(
    record: Mapping[str, Any], conditions: Mapping[str, str], limits: Limits
) -> list[dict[str, Any]]:
    """A statement for each link of which at least one side shows something."""
    seen = _seen(record, limits)
    statements = []
    for link in _LINKS:
        found = [name for name in link.conditions if conditions[name] == "yes"]
        judged = conditions[link.conditions[0]] != "unclassified"
        if seen[link.seen] and found:
            state, text = "agree", link.both
        elif seen[link.seen] and judged:
            state, text = "photograph only", link.photograph_only
        elif seen[link.seen]:
            state, text = "not judged", f"The curve could not be judged for {link.conditions[0]}."
        elif not found or not link.curve_only or (seen["dark cells"] and found == ["F1"]):
            continue
        elif seen[link.seen] is None:
            state, text = "not judged", "The photograph could not be judged."
        else:
            state, text = "curve only", link.curve_only
        names = found or list(link.conditions)
        statements.append({"seen": link.seen, "conditions": names, "state": state, "text": text})
    return statements


def _seen(record: Mapping[str, Any], limits: Limits) -> dict[str, bool | None]:
    """None where the picture cannot tell."""
    if record["verdict"] == Verdict.NO_MODULE:
        return dict.fromkeys(link.seen for link in _LINKS)
    whole, halves = record["dark_substrings"], record["dark_half_substrings"]
    large = any(
        cell["verdict"] == "inactive" and cell["inactive_share"] > limits.max_inactive_share
        for cell in record["cells"]
    )
    return {
        "dark substring": whole > 0,
        "inactive area": True if halves else None if record["warnings"] else large,
        "dark cells": record["dark_cells"] > 0 and not whole and not halves,
    }
