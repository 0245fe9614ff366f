"""What a change did to the pipeline's results, as a page for its pull request."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote

import numpy as np

from pvtriage.evaluation.lineage import makers_of, unchanged_stages
from pvtriage.evaluation.markdown import table
from pvtriage.evaluation.snapshot import SUMMARY, Snapshot
from pvtriage.files import write_bytes, write_text
from pvtriage.scoring.comparison import reach_of_luck
from pvtriage.settings.base import leaves

_PICTURES = (".png", ".jpg")


@dataclass(frozen=True)
class Change:
    """Of a score for which higher is better. What is undefined is NaN."""

    name: str
    before: float
    after: float
    low: float  # the 95 % interval of after − before
    high: float
    unchanged: bool  # its code, parameters and data are

    @property
    def reading(self) -> str:
        if self.unchanged:
            return "same recipe"
        if math.isnan(self.low):
            return "worse" if self.regresses(1) else "no interval"
        return "better" if self.low > 0 else "worse" if self.high < 0 else "within noise"

    def regresses(self, margin: float) -> bool:
        """Fell by more than `margin`, and not within noise; or can no longer be computed."""
        if self.unchanged:
            return False
        if math.isnan(self.after):
            return not math.isnan(self.before)
        return self.before - self.after > margin and not self.high >= 0


def review(before: Snapshot, after: Snapshot, margin: float | None, out: Path) -> tuple[str, bool]:
    """Write `out`/review.md and its pictures. Return the page, and whether the change passes."""
    metrics = _differences(*(leaves(each.load(SUMMARY)) for each in (before, after)))
    locks = [each.load("dvc.lock")["stages"] for each in (before, after)]
    unchanged = unchanged_stages(*locks)
    changes = score_changes(before, after, metrics, unchanged)
    failed = [] if margin is None else [each.name for each in changes if each.regresses(margin)]
    judged = {each.name for each in changes}
    parameters = _differences(*(leaves(each.load("params.yaml")) for each in (before, after)))
    stages = _differences(*locks)
    machines = {key: metrics.pop(key) for key in list(metrics) if key.startswith("machines.")}
    sections = {
        "Parameters": _values_table("key", parameters),
        "Stages rerun": _stages_text(list(stages), unchanged),
        "Machines": _values_table("training", machines),
        "Scores": _scores_table(changes, bool(before.spread() or after.spread())),
        "Other metrics": _values_table(
            "metric", {k: metrics[k] for k in metrics if k not in judged}
        ),
        "Plots": _plots_table(before, after, out),
    }
    parts = [f"# Results against `{before.name}`"]
    if failed:
        parts.append(f"**Fell by more than {margin}: {', '.join(failed)}.**")
    parts += [f"## {title}\n\n{text.strip() or 'No change.'}" for title, text in sections.items()]
    page = "\n\n".join(parts) + "\n"
    write_text(page, out / "review.md")
    return page, not failed


def _differences(before: dict[str, Any], after: dict[str, Any]) -> dict[str, tuple[Any, Any]]:
    pairs = {key: (before.get(key), after.get(key)) for key in after | before}
    return {key: pair for key, pair in pairs.items() if pair[0] != pair[1]}


def score_changes(
    before: Snapshot, after: Snapshot, metrics: dict[str, tuple[Any, Any]], unchanged: set[str]
) -> list[Change]:
    old, new, stages = before.draws(), after.draws(), after.load("dvc.lock")["stages"]
    # A change that unsettles a model must not widen its own interval.
    spread = after.spread() | before.spread()
    # A model that was added or taken out has nothing to be compared with.
    settled = {
        name: not unchanged.isdisjoint(makers_of(new[name][0], stages))
        for name in metrics
        if name in old and name in new
    }
    changes, judged = [], max(list(settled.values()).count(False), 1)
    for name, same in settled.items():
        was, now = np.array(metrics[name], float).tolist()
        over_seeds = np.array(spread.get(name, []), float)
        reach = reach_of_luck(new[name][1] - old[name][1], over_seeds, judged)
        changes.append(Change(name, was, now, now - was - reach, now - was + reach, same))
    return changes


def _stages_text(rerun: list[str], unchanged: set[str]) -> str:
    changed, same = (
        ", ".join(f"`{name}`" for name in rerun if (name in unchanged) == wanted)
        for wanted in (False, True)
    )
    remark = (
        "These have the same code, parameters and data as before, so what differs in their results "
        f"is the machine's doing and no regression: {same}"
    )
    return "\n\n".join(filter(None, [changed, same and remark]))


def _scores_table(changes: list[Change], with_seeds: bool) -> str:
    if not changes:
        return ""
    rows = (
        [
            each.name,
            each.before,
            each.after,
            _signed(each.after - each.before),
            f"{_signed(each.low)} to {_signed(each.high)}",
            each.reading,
        ]
        for each in changes
    )
    luck = (
        "and the luck of training, as measured over seeds"
        if with_seeds
        else "but not the luck of training: `pvtriage spread` measures that"
    )
    return table(["score", "before", "after", "change", "95 % interval", "reading"], rows) + (
        f"\nThe intervals hold together. They allow for the choice of test modules, {luck}."
    )


def _signed(value: float) -> str:
    return "–" if math.isnan(value) else f"{value:+.3f}"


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
