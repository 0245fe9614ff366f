"""What a module's photograph and its I-V curve say of each other."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from pvtriage.el.judge.verdict import Judgement
from pvtriage.iv.diagnosis.findings import Diagnosis, Key, Message

# What is seen in the photograph, and the conditions of the curve that it causes.
_LINKS = {"dark substring": ("F1",), "inactive area": ("F5", "F6"), "dark cells": ("F1", "F3")}
# Causes that a curve alone can only guess at, and that cracks have too.
_LIKE_CRACKS = {Key.SHUNTED_CELLS, Key.VOLTAGE_LOST, Key.RESISTIVE_CONTACTS}
_LIKE_PIECES = {Key.ONE_MISMATCH, Key.SEVERAL_MISMATCHES}  # if they cut something off
_MANY_CRACKED = 0.1  # of the cells


class Statement(NamedTuple):
    seen: str
    conditions: list[str]
    state: str  # agree, photograph only, curve only, curve not judged or photograph not judged


def agreement(photograph: Judgement, conditions: Mapping[str, str]) -> list[Statement]:
    """A statement for each link of which at least one side shows something."""
    seen, statements = _seen(photograph), []
    for link, caused in _LINKS.items():
        found = [name for name in caused if conditions[name] == "yes"]
        if seen[link] and not found and conditions[caused[0]] == "unclassified":
            state = "curve not judged"
        elif seen[link]:
            state = "agree" if found else "photograph only"
        elif not found or link == "dark cells" or (seen["dark cells"] and found == ["F1"]):
            continue
        else:
            state = "photograph not judged" if seen[link] is None else "curve only"
        statements.append(Statement(link, found or list(caused), state))
    return statements


def _seen(photograph: Judgement) -> dict[str, bool | None]:
    """None where the picture cannot tell."""
    if not photograph.cells:
        return dict.fromkeys(_LINKS)
    whole, halves = photograph.dark_substrings
    large = _has_large_piece(photograph) if photograph.is_reliable else None
    return {
        "dark substring": whole > 0,
        "inactive area": True if halves else large,
        "dark cells": photograph.counts["dark"] > 0 and not whole and not halves,
    }


def informed(diagnosis: Diagnosis, photograph: Judgement) -> Diagnosis:
    """The diagnosis, with the photograph's cracks as the cause in place of a guess.

    The verdict stays.
    """
    broken = sum(not {"cracked", "inactive"}.isdisjoint(cell.findings) for cell in photograph.cells)
    many = broken > _MANY_CRACKED * len(photograph.cells)
    if not photograph.is_reliable or not (many or _has_large_piece(photograph)):
        return diagnosis
    explained = _LIKE_CRACKS | (_LIKE_PIECES if photograph.counts["inactive"] else set())
    cracks = Message(Key.CRACKS_SEEN, {"cells": broken})
    findings = (
        replace(each, cause=cracks) if each.cause.key in explained else each
        for each in diagnosis.findings
    )
    return replace(diagnosis, findings=tuple(findings))


def _has_large_piece(photograph: Judgement) -> bool:
    return any(each.rule == "max_inactive_share" for each in photograph.breaches)
