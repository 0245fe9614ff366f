"""What a change did to the pipeline's results, as a page for its pull request."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from pvtriage.evaluation.gate import Change, judge
from pvtriage.evaluation.lineage import recipes
from pvtriage.evaluation.markdown import table
from pvtriage.evaluation.snapshot import ADAPTED, SUMMARY, Snapshot
from pvtriage.files import write_bytes, write_text
from pvtriage.settings.base import leaves

_PICTURES = (".png", ".jpg")
_FIRST_SCREEN = 10  # rows
_NOTEWORTHY = ("lost", "worse", "luck unknown", "better", "other masks")  # the gravest first


def review(before: Snapshot, after: Snapshot, margin: float | None, out: Path) -> tuple[str, bool]:
    """Write `out`/review.md and its pictures. Return the page, and whether the change passes."""
    metrics = _differences(*(leaves(each.load(SUMMARY)) for each in (before, after)))
    # A change that unsettles a model must not widen its own allowance.
    spread = after.spread() | before.spread()
    changes = judge(before.scores(), after.scores(), spread, margin or 0)
    failed = [] if margin is None else [each for each in changes if each.regresses(margin)]
    judged = {each.name for each in changes}
    parameters = _differences(*(leaves(each.load("params.yaml")) for each in (before, after)))
    folded = {
        "All scores that moved": _scores_table(changes),
        "Other metrics": _values_table(
            "metric", {key: pair for key, pair in metrics.items() if key not in judged}
        ),
        "Parameters": _values_table("key", parameters),
        "Stages rerun": _stages_text(before, after),
        "Plots": _plots_table(before, after, out),
    }
    parts = [
        *_verdict(before.name, margin, failed),
        _first_names("Changed parameters", list(parameters)),
        *_what_moved(changes, failed),
        *(
            f"<details><summary>{title}</summary>\n\n{text.strip()}\n\n</details>"
            for title, text in folded.items()
            if text
        ),
    ]
    page = "\n\n".join(filter(None, parts)) + "\n"
    write_text(page, out / "review.md")
    return page, not failed


def review_adapted(project: Snapshot, margin: float | None, out: Path) -> tuple[str, bool]:
    """The review of an adapted model against its start.

    It fails if a class has surely lost more F1 than `margin`, on any cells.
    """
    scores = project.load(ADAPTED)
    fallen = [
        f"{name} on {cells}"
        for key, cells in (("f1", "your cells"), ("known_f1", "the known types"))
        for name, each in scores.get(key, {}).items()
        if margin is not None and each["gain_high"] is not None and each["gain_high"] < -margin
    ]
    page = project.files.get(ADAPTED.replace(".json", ".md"), b"").decode()
    if margin is not None:
        verdict = f"**Fail.** F1 fell for {', '.join(fallen)}." if fallen else "**Pass.**"
        page = f"{verdict} The margin is {margin}.\n\n{page}"
    write_text(page, out / "review.md")
    return page, not fallen


def _differences(before: dict[str, Any], after: dict[str, Any]) -> dict[str, tuple[Any, Any]]:
    pairs = {key: (before.get(key), after.get(key)) for key in after | before}
    return {key: pair for key, pair in pairs.items() if pair[0] != pair[1]}


def _verdict(base: str, margin: float | None, failed: Sequence[Change]) -> list[str]:
    if margin is None:
        return [f"# Results against `{base}`", "Without `--margin`, nothing can fail."]
    rule = f"fell by more than {margin} and further than luck explains"
    if not failed:
        return [f"# Pass, against `{base}`", f"No score {rule}."]
    return [f"# Fail, against `{base}`", f"{_count(len(failed), 'score')} {rule}."]


def _what_moved(changes: Sequence[Change], failed: Sequence[Change]) -> list[str]:
    shown = sorted(
        (each for each in changes if each.reading in _NOTEWORTHY),
        key=lambda x: (x not in failed, _NOTEWORTHY.index(x.reading), x.after - x.before),
    )[:_FIRST_SCREEN]
    readings = [each.reading for each in changes if each not in shown]
    rest = ", ".join(f"{readings.count(each)} {each}" for each in dict.fromkeys(readings))
    parts = [_scores_table(shown).strip(), rest and f"Moved, and listed below: {rest}."]
    if unmeasured := sum(bool(x.luck and math.isinf(x.luck.freedom)) for x in changes):
        parts.append(
            f"For {_count(unmeasured, 'score')}, luck is only that of the test modules. "
            "`pvtriage spread` measures the luck of training."
        )
    return parts if changes else ["No score moved."]


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def _first_names(title: str, names: Sequence[str]) -> str:
    shown, more = names[:_FIRST_SCREEN], len(names) - _FIRST_SCREEN
    listed = ", ".join(str(_code(name)) for name in shown) + f" and {more} more" * (more > 0)
    return f"{title}: {listed}." if names else ""


def _scores_table(changes: Sequence[Change]) -> str:
    rows = [
        [
            each.name,
            *(_number(value, "g") for value in (each.before, each.after)),
            _number(each.after - each.before, "+.3f"),
            each.usual - each.reach,
            each.reading,
        ]
        for each in changes
    ]
    header = ["score", "before", "after", "change", "lowest by luck", "reading"]
    return table(header, rows) if rows else ""


def _number(value: float, form: str) -> str | None:
    return None if math.isnan(value) else format(value, form)


def _stages_text(before: Snapshot, after: Snapshot) -> str:
    locks = [each.load("dvc.lock")["stages"] for each in (before, after)]
    changed_recipes = _differences(*map(recipes, locks))
    changed, same = (
        ", ".join(f"`{name}`" for name in _differences(*locks) if (name in changed_recipes) == new)
        for new in (True, False)
    )
    remark = (
        "These have the same code, parameters and data as before, so what differs in their results "
        f"is the machine's doing and no regression: {same}"
    )
    return "\n\n".join(filter(None, [changed, same and remark]))


def _values_table(title: str, pairs: dict[str, tuple[Any, Any]]) -> str:
    rows = [[_code(each) for each in (key, *pair)] for key, pair in pairs.items()]
    return table([title, "before", "after"], rows) if rows else ""


def _code(value: object) -> str | None:
    """Keeps a value from being read as markup."""
    return None if value is None else f"`{' '.join(str(value).replace('`', ' ').split())}`"


def _plots_table(before: Snapshot, after: Snapshot, out: Path) -> str:
    rows = []
    for name, pictures in sorted(_differences(before.files, after.files).items()):
        if name.endswith(_PICTURES):
            rows.append([_code(name)])
            for side, picture in zip(("before", "after"), pictures, strict=True):
                if picture:
                    write_bytes(picture, out / side / name)
                rows[-1].append(f"![{side}]({quote(f'{side}/{name}')})" if picture else None)
    return table(["plot", "before", "after"], rows) if rows else ""
