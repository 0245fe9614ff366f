"""What a change did to the pipeline's results, as a page for its pull request."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote

import numpy as np

from pvtriage.errors import InputError
from pvtriage.evaluation.markdown import table
from pvtriage.evaluation.snapshot import Snapshot
from pvtriage.files import write_bytes, write_text
from pvtriage.scoring.bootstrap import FORMAT_VERSION
from pvtriage.settings.base import leaves

_SUMMARY = "metrics/summary.json"
_PICTURES = (".png", ".jpg")


@dataclass(frozen=True)
class Change:
    """Of a score for which higher is better. What is undefined is NaN."""

    name: str
    before: float
    after: float
    low: float  # the 95 % interval of after − before
    high: float

    @property
    def reading(self) -> str:
        if math.isnan(self.low):
            return "no interval"
        return "better" if self.low > 0 else "worse" if self.high < 0 else "within noise"

    def regresses(self, margin: float) -> bool:
        """Fell by more than `margin`, and not within noise; or can no longer be computed."""
        if math.isnan(self.after):
            return not math.isnan(self.before)
        return self.before - self.after > margin and self.reading != "within noise"


def review(before: Snapshot, after: Snapshot, margin: float | None, out: Path) -> tuple[str, bool]:
    """Write `out`/review.md and its pictures. Return the page, and whether the change passes."""
    metrics = _differences(*(leaves(each.load(_SUMMARY)) for each in (before, after)))
    changes = list(_score_changes(metrics, _draws(before), _draws(after)))
    failed = [] if margin is None else [each.name for each in changes if each.regresses(margin)]
    judged = {each.name for each in changes}
    parameters = _differences(*(leaves(each.load("params.yaml")) for each in (before, after)))
    stages = _differences(*(each.load("dvc.lock")["stages"] for each in (before, after)))
    sections = {
        "Parameters": _values_table("key", parameters),
        "Stages rerun": ", ".join(f"`{name}`" for name in stages),
        "Scores": _scores_table(changes),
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


def _draws(snapshot: Snapshot) -> dict[str, np.ndarray]:
    draws: dict[str, np.ndarray] = {}
    for name in snapshot.files:
        if name.startswith("metrics/draws/") and name.endswith(".json"):
            stored = snapshot.load(name)
            if stored.pop("format_version") > FORMAT_VERSION:
                raise InputError(name, "written by a newer pvtriage. Upgrade to read it.")
            draws |= {score: np.array(values, float) for score, values in stored.items()}
    return draws


def _score_changes(
    metrics: dict[str, tuple[Any, Any]], before: dict[str, np.ndarray], after: dict[str, np.ndarray]
) -> Iterator[Change]:
    # A model that was added or taken out has nothing to be compared with.
    for name in (name for name in metrics if name in before and name in after):
        differences = after[name] - before[name]
        defined = differences[~np.isnan(differences)]
        interval = np.percentile(defined, [2.5, 97.5]) if len(defined) else [math.nan] * 2
        yield Change(name, *np.array([*metrics[name], *interval], float).tolist())


def _scores_table(changes: list[Change]) -> str:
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
    return table(["score", "before", "after", "change", "95 % interval", "reading"], rows) + (
        "\nThe interval is a paired bootstrap over the test modules. It leaves out the luck of "
        "the training seed."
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
