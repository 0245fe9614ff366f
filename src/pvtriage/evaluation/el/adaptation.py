"""A model before and after it was adapted, on the corrected cells of modules that neither saw."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from pvtriage.datasets.el.cells import Cell
from pvtriage.el.segmenter import Segmenter
from pvtriage.evaluation.el.figures import examples_figure
from pvtriage.evaluation.el.scores import score_masks
from pvtriage.evaluation.markdown import table
from pvtriage.evaluation.saving import save_figure
from pvtriage.files import atomic_folder, write_json, write_text
from pvtriage.scoring.bootstrap import gain_interval
from pvtriage.settings.evaluation import Evaluation


def compare_adapted(
    start: Segmenter,
    adapted: Segmenter,
    cells: Sequence[Cell],
    settings: Evaluation,
    metrics: Path,
    plots: Path,
) -> None:
    """Write the scores as JSON and as Markdown beside it, and each model's examples."""
    card, models = start.card, {"start": start, "adapted": adapted}
    drawn = {
        int(index) for cell in cells for index in np.unique(cell.annotations[card.scheme].mask)
    }
    held = [name for index, name in enumerate(card.classes) if index and index in drawn]
    settings = settings.model_copy(update={"headline": held})
    results = {
        name: score_masks(model.probabilities, cells, card.scheme, card.classes, settings)
        for name, model in models.items()
    }
    subsets = {name: next(iter(result.subsets.values())) for name, result in results.items()}
    scores: dict[str, Any] = {
        "masks": {key: subsets["start"][key] for key in ("label_origin", "sources", "images")},
        "modules": len({cell.module for cell in cells}),
        "f1": {},
    }
    for name in held:
        draws = (results[model].f1_draws[name] for model in ("adapted", "start"))
        low, high = gain_interval(*draws) if scores["modules"] > 1 else [np.nan] * 2
        scores["f1"][name] = {
            "images": subsets["start"]["classes"][name]["images"],
            **{model: each["classes"][name]["f1"] for model, each in subsets.items()},
            "gain_low": low,
            "gain_high": high,
        }
    write_json(scores, metrics, digits=4)
    write_text(_page(scores), metrics.with_suffix(".md"))
    with atomic_folder(plots) as folder:
        for name, result in results.items():
            figure = examples_figure(result.examples, card.classes, settings.defects, name)
            save_figure(figure, folder / f"{name}.jpg")


def _page(scores: dict[str, Any]) -> str:
    header = ["class", "images", "F1 at the start", "F1 adapted", "95 % of the gain: from", "to"]
    return "\n".join(
        [
            "# Before and after adapting\n",
            f"Held-out modules: {scores['modules']}. Their cells with masks by people: "
            f"{scores['masks']['images']}. Masks that began as pre-labels favour the model that "
            "made them.\n",
            table(header, ([name, *each.values()] for name, each in scores["f1"].items())),
        ]
    )
