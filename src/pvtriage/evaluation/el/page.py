"""Everything that is written about one trained segmentation model."""

from pathlib import Path
from typing import Any

import numpy as np

from pvtriage.datasets.el.archive import Record, read_cells, read_manifest
from pvtriage.datasets.el.cells import ELPV_COPY, SHARES_MODULE, Cell
from pvtriage.el.card import Card
from pvtriage.el.segmenter import Segmenter
from pvtriage.errors import InputError
from pvtriage.evaluation.el import figures
from pvtriage.evaluation.el.grades import AUC, Graded, grade_agreement, grade_draws, graded
from pvtriage.evaluation.el.scores import score_masks
from pvtriage.evaluation.el.tables import score_page
from pvtriage.evaluation.saving import save_figure
from pvtriage.files import atomic_folder, write_json, write_text
from pvtriage.progress import track
from pvtriage.provenance import Origin, Split
from pvtriage.scoring.bootstrap import write_draws
from pvtriage.settings.evaluation import Evaluation
from pvtriage.settings.segmentation import Sampling


def evaluate_segmenter(
    model: Segmenter, dataset: Path, settings: Evaluation, metrics: Path, draws: Path, plots: Path
) -> None:
    """Write the scores, as JSON and as Markdown beside it, their bootstrap draws, and figures."""
    card, records = model.card, read_manifest(dataset)
    masked = [r for r in records if r["split"] == Split.TEST and card.scheme in r["annotations"]]
    if not masked:
        raise InputError(dataset, f"no test image has a mask in the scheme {card.scheme!r}.")
    with_grades = _graded_and_unseen(records, card, settings)

    def cells(chosen: list[Record], what: str) -> Any:
        ids = {record["id"] for record in chosen}
        wanted = read_cells(dataset, lambda record: record["id"] in ids)
        return track(wanted, f"{card.network}: {what}", len(ids))

    predict, classes = model.probabilities, card.classes
    masks = score_masks(predict, cells(masked, "test masks"), card.scheme, classes, settings)
    grades = [_graded(model, cell, settings) for cell in cells(with_grades, "graded cells")]
    sampling = Sampling(**card.recipe["sampling"])
    by_people = sum(
        count for kind, count in card.trained_on.items() if kind.endswith(Origin.PEOPLE)
    )
    epoch = sampling.epoch_crops(sum(card.trained_on.values()), by_people)
    scores = {
        "model": {
            "scheme": card.scheme,
            "parameters": card.parameters,
            "multiply_adds": card.multiply_adds,
            "crops": len(card.history) * epoch,
            "crop": sampling.crop,
        },
        "masks": masks.subsets,
        "grades": grade_agreement(grades),
    }
    write_json(scores, metrics, digits=4)
    write_text(score_page(card.network, scores), metrics.with_suffix(".md"))
    by_score = {f"classes.{name}": each for name, each in masks.draws().items()}
    by_score[f"grades.{AUC}"] = grade_draws(grades)
    write_draws({f"el.{card.network}.{key}": each for key, each in by_score.items()}, draws)

    origin, first = next(iter(masks.subsets.items()))
    title = f"{card.network}, {first['images']} test images, masks: {origin}"
    drawn = {
        "confusion.png": figures.confusion_figure(masks.confusion, classes, title),
        "examples.jpg": figures.examples_figure(masks.examples, classes, settings.defects, title),
        "learning.png": figures.learning_figure(card.history, card.network),
    }
    if grades:
        title = f"{card.network}, {len(grades)} cells of modules not trained on"
        drawn["grades.png"] = figures.grades_figure(grades, title)
    with atomic_folder(plots) as folder:
        for name, figure in drawn.items():
            save_figure(figure, folder / name)


def _graded(model: Segmenter, cell: Cell, settings: Evaluation) -> Graded:
    labels, probability = model.segment(cell.image, settings.grading_classes)
    marks = np.isin(model.card.classes, settings.grading_classes)[labels]
    return graded(cell, marks, probability, settings.grading_share)


def _graded_and_unseen(records: list[Record], card: Card, settings: Evaluation) -> list[Record]:
    # Another set's copies of ELPV cells give away their modules, under other names.
    saw_copies = ELPV_COPY not in card.recipe["sampling"]["leave_out"]
    return [
        record
        for record in records
        if record["grade"] is not None
        and not (saw_copies and SHARES_MODULE in record["tags"])
        and record["split"] in settings.graded_splits
        and record["module"] not in card.modules
    ]
