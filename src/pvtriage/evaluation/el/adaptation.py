"""A model before and after it was adapted: on the user's held-out cells, and on what it knew."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from pvtriage.datasets.el.cells import IGNORE, Cell
from pvtriage.el.measure.layers import Layer, defect_layers, line_lengths
from pvtriage.el.segmenter import Segmenter
from pvtriage.evaluation.el.figures import examples_figure
from pvtriage.evaluation.el.scores import score_masks
from pvtriage.evaluation.markdown import table
from pvtriage.evaluation.saving import save_figure
from pvtriage.files import atomic_folder, write_json, write_text
from pvtriage.scoring.bootstrap import gain_interval
from pvtriage.settings.base import CELL_WIDTH
from pvtriage.settings.evaluation import Evaluation
from pvtriage.settings.inspection import Limits

Models = Mapping[str, Segmenter]
_CRACKS = "cracks"
_UNCHANGED = 0.9  # the Dice of a mask with the start's own marks


def compare_adapted(
    start: Segmenter,
    adapted: Segmenter,
    cells: Sequence[Cell],
    known: Sequence[Cell],
    settings: Evaluation,
    metrics: Path,
    plots: Path,
) -> None:
    """Write the scores as JSON and as Markdown beside it, and each model's examples."""
    models = {"start": start, "adapted": adapted}
    changed = [cell for cell in cells if _was_changed(cell, start)]
    scores = {
        "masks": {
            "label_origin": "people",
            "sources": dict(Counter(cell.source for cell in cells)),
            "images": len(cells),
            "changed": len(changed),
        },
        "modules": len({cell.module for cell in cells}),
        "cells": _verdicts(models, cells),
        "f1": _f1_scores(models, changed, settings),
        "known": {"label_origin": "synthetic", "images": len(known)},
        "known_f1": _f1_scores(models, known, settings),
    }
    write_json(scores, metrics, digits=4)
    write_text(_page(scores), metrics.with_suffix(".md"))
    card = start.card
    with atomic_folder(plots) as folder:
        for name, model in models.items():
            result = score_masks(model.probabilities, cells, card.scheme, card.classes, settings)
            figure = examples_figure(result.examples, card.classes, settings.defects, name)
            save_figure(figure, folder / f"{name}.jpg")


def _damage(cell: Cell, model: Segmenter | None, card_of: Segmenter) -> np.ndarray:
    """The Layer of each pixel that has a label: by the model, or else by people."""
    drawn = cell.annotations[card_of.card.scheme]
    layers = defect_layers(model.labels(cell.image) if model else drawn.mask, drawn.classes)
    return layers * ((drawn.mask != IGNORE) & (layers != Layer.GRIDLINE))


def _was_changed(cell: Cell, start: Segmenter) -> bool:
    """A mask that people only confirmed would give the model that drew it a perfect score."""
    theirs, own = (_damage(cell, each, start) > 0 for each in (None, start))
    return bool(2 * (theirs & own).sum() < _UNCHANGED * (theirs.sum() + own.sum()))


def _is_damaged(layers: np.ndarray) -> bool:
    limits, cells = Limits(), CELL_WIDTH**2
    length = sum(line_lengths(layers == Layer.CRACK)) * max(layers.shape) / CELL_WIDTH
    return bool(
        length >= limits.min_crack_length
        or (layers == Layer.INACTIVE).sum() >= limits.min_inactive_share * cells
        or (layers == Layer.UNEVEN).sum() >= limits.min_uneven_share * cells
    )


def _verdicts(models: Models, cells: Sequence[Cell]) -> dict[str, dict[str, int]]:
    """For sound and for damaged cells: how many there are, and how many each model marks."""
    counts = {kind: dict.fromkeys(("cells", *models), 0) for kind in ("sound", "damaged")}
    for cell in cells:
        row = counts["damaged" if _is_damaged(_damage(cell, None, models["start"])) else "sound"]
        row["cells"] += 1
        for name, model in models.items():
            row[name] += _is_damaged(_damage(cell, model, model))
    return counts


def _f1_scores(models: Models, cells: Sequence[Cell], settings: Evaluation) -> dict[str, Any]:
    """Both models' F1 for each class that the masks hold."""
    card = models["start"].card
    drawn = {int(n) for cell in cells for n in np.unique(cell.annotations[card.scheme].mask)}
    held = [name for index, name in enumerate(card.classes) if index and index in drawn]
    if not held:
        return {}
    # A job's masks do not tell an impact from another crack.
    groups = {_CRACKS: ["crack", "star"]} if "star" in card.classes else {}
    if groups and {"crack", "star"} & {*held}:
        held = [_CRACKS, *(name for name in held if name not in groups[_CRACKS])]
    settings = settings.model_copy(update={"headline": held, "groups": groups})
    results = {
        name: score_masks(model.probabilities, cells, card.scheme, card.classes, settings)
        for name, model in models.items()
    }
    classes = {name: next(iter(each.subsets.values()))["classes"] for name, each in results.items()}
    has_several, scores = len({cell.module for cell in cells}) > 1, {}
    for name in held:
        draws = (results[model].f1_draws[name] for model in ("adapted", "start"))
        low, high = gain_interval(*draws) if has_several else [np.nan] * 2
        scores[name] = {
            "images": classes["start"][name]["images"],
            **{model: each[name]["f1"] for model, each in classes.items()},
            "gain_low": low,
            "gain_high": high,
        }
    return scores


def _page(scores: dict[str, Any]) -> str:
    header = ["class", "images", "F1 at the start", "F1 adapted", "95 % of the gain: from", "to"]
    masks, damage = scores["masks"], {_CRACKS, "crack", "inactive", "dark_zone", "corrosion_rbn"}
    known = {name: each for name, each in scores["known_f1"].items() if name in damage}
    verdicts, own, old = (
        [[name, *each.values()] for name, each in part.items()]
        for part in (scores["cells"], scores["f1"], known)
    )
    parts = [
        "# Before and after adapting\n",
        "## Your cells\n",
        f"Held-out modules: {scores['modules']}. Their cells that people checked: "
        f"{masks['images']}.\n",
        table(["people say", "cells", "marked at the start", "marked once adapted"], verdicts),
    ]
    if own:
        parts += [f"Pixels, in the {masks['changed']} cells whose marks people changed:\n"]
        parts += [table(header, own)]
    if old:
        parts += ["## Cell types that it knew\n"]
        parts += [f"On {scores['known']['images']} rendered cells, with synthetic masks:\n"]
        parts += [table(header, old)]
    return "\n".join(parts)
