"""Scoring one segmentation model on held-out cells, with each label origin kept apart."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from pvtriage.datasets.el.cells import HALF_CUT, LATER_SOURCE, SHARES_MODULE, Cell
from pvtriage.provenance import Origin, stable_hash
from pvtriage.scoring.bootstrap import f1_draws, ratio_draws
from pvtriage.scoring.segmentation import SegmentationTally, mean
from pvtriage.settings.evaluation import Evaluation

Predictor = Callable[[np.ndarray], np.ndarray]  # an image to (classes, height, width)
_Kind = tuple[Origin, str]
_EXAMPLES = 6


@dataclass(frozen=True)
class Example:
    name: str
    image: np.ndarray
    truth: np.ndarray
    labels: np.ndarray
    defect_probability: np.ndarray


@dataclass(frozen=True)
class MaskResult:
    """Scores by subset, most trusted origin first, and the first subset's details."""

    subsets: dict[str, dict[str, Any]]
    confusion: np.ndarray
    examples: list[Example]
    f1_draws: dict[str, np.ndarray]  # of the headline classes
    aupro_draws: dict[str, np.ndarray]

    def draws(self) -> dict[str, np.ndarray]:
        """The bootstrap draws of each score, under keys such as "crack.f1"."""
        scores = {
            "f1": self.f1_draws,
            "iou": {name: f1 / (2 - f1) for name, f1 in self.f1_draws.items()},
            "aupro": self.aupro_draws,
        }
        return {f"{name}.{key}": each for key in scores for name, each in scores[key].items()}


def score_masks(
    predict: Predictor,
    cells: Iterable[Cell],
    scheme: str,
    classes: Sequence[str],
    settings: Evaluation,
) -> MaskResult:
    """A subset is a label origin. Where some of its cells share a module with training, the
    others are also scored on their own."""
    tallies: dict[tuple[_Kind, bool], SegmentationTally] = defaultdict(
        lambda: SegmentationTally(classes, settings.groups, settings.tolerance)
    )
    sources: dict[tuple[_Kind, bool], Counter[str]] = defaultdict(Counter)
    examples: dict[_Kind, list[tuple[bool, float, Example]]] = defaultdict(list)
    counts: dict[_Kind, dict[str, Any]] = defaultdict(lambda: defaultdict(int))  # by module
    is_defect = np.isin(classes, settings.defects)
    for cell in cells:
        truth, probabilities = cell.annotations[scheme], predict(cell.image)
        kind = _kind_of(truth.origin, cell)
        subset = (kind, SHARES_MODULE in cell.tags)
        labels = tallies[subset].add(truth.mask, probabilities, truth.known_flags, cell.module)
        sources[subset][cell.source] += 1
        headline = tallies[subset].scored(settings.headline)
        counted = [tallies[subset].last_counts(name) for name in headline]
        counts[kind][cell.module] += np.reshape(counted, (-1, 3))
        shown = Example(cell.id, cell.image, truth.mask, labels, probabilities[is_defect].sum(0))
        # Defects first, then by name: neither the best pictures nor other ones next time.
        is_sound = not np.isin(truth.mask, np.flatnonzero(is_defect)).any()
        candidates = [*examples[kind], (is_sound, stable_hash(cell.id), shown)]
        examples[kind] = heapq.nsmallest(_EXAMPLES, candidates, key=lambda each: each[:2])

    subsets: dict[str, dict[str, Any]] = {}
    kinds = sorted(
        {kind for kind, _ in tallies}, key=lambda kind: (list(Origin).index(kind[0]), kind)
    )
    for kind in kinds:
        unseen, shared, name = (kind, False), (kind, True), ", ".join(filter(None, kind))
        both = tallies[unseen].joined(tallies[shared])
        subsets[name] = _described(both, sources[unseen] + sources[shared], kind[0], settings)
        if sources[unseen] and sources[shared]:
            alone = _described(tallies[unseen], sources[unseen], kind[0], settings)
            subsets[f"{name}, unseen modules"] = alone
    first = kinds[0]
    both = tallies[first, False].joined(tallies[first, True])
    return MaskResult(
        subsets,
        both.confusion(),
        [each[2] for each in examples[first]],
        dict(zip(headline, f1_draws(counts[first]).T, strict=True)),
        {name: ratio_draws(both.overlap_by_module(name)) for name in headline if name in classes},
    )


def _kind_of(origin: Origin, cell: Cell) -> _Kind:
    """E-SCDD's later masks mark fainter defects, so they are not pooled with its first ones."""
    if cell.source != LATER_SOURCE:
        return origin, ""
    return origin, "later half-cut" if HALF_CUT in cell.tags else "later"


def _described(
    tally: SegmentationTally, sources: Counter[str], origin: Origin, settings: Evaluation
) -> dict[str, Any]:
    scores = tally.scores()
    held = {name: scores["classes"][name] for name in tally.classes}
    held = {name: each for name, each in held.items() if each["images"]}
    defects = [name for name in held if name in settings.defects]
    features = [name for name in held if name not in (*defects, tally.classes[0])]
    means = {
        kind: {
            key: mean(held[name][key] for name in names)
            for key in ("precision", "recall", "f1", "iou", "median_iou", "median_recall")
        }
        for kind, names in (("all", list(held)), ("defects", defects), ("features", features))
    }
    return {
        "label_origin": origin,
        "sources": dict(sorted(sources.items())),
        **scores,
        "means": means,
    }
