"""Running a study: train, score and discard a model for every value and seed."""

import hashlib
import json
import tempfile
from pathlib import Path
from typing import Any

from pvtriage.datasets.el.archive import read_cells
from pvtriage.el.segmenter import Segmenter
from pvtriage.evaluation.el.scores import score_masks
from pvtriage.files import write_text
from pvtriage.models.el.train import train_segmenter
from pvtriage.models.training import Run
from pvtriage.progress import track
from pvtriage.provenance import Split
from pvtriage.scoring.comparison import paired_difference
from pvtriage.settings.clahe import Clahe
from pvtriage.settings.evaluation import Evaluation
from pvtriage.settings.segmentation import Recipe
from pvtriage.settings.study import Study


def run_study(
    study: Study, base: Recipe, dataset: Path, clahe: Clahe, scoring: Evaluation, checkpoints: Path
) -> tuple[dict[str, Any], list[list[float]]]:
    """The scores, and apart from them each run's seconds of training, by value and seed.

    Finished runs wait in `checkpoints`, so a killed study goes on where it was.
    """
    with dataset.open("rb") as file:
        shared = f"{study.network}{clahe}{scoring}{hashlib.file_digest(file, 'sha256').hexdigest()}"
    notes, runs = [], []
    plan = [(recipe, seed) for recipe in study.recipes(base) for seed in study.seeds]
    for recipe, seed in track(plan, f"runs over {study.key}"):
        digest = hashlib.sha256(f"{shared}{recipe}{seed}".encode()).hexdigest()
        notes.append(checkpoints / f"study-{digest[:16]}.json")
        if not notes[-1].exists():
            result = _run_once(study.network, recipe, seed, dataset, clahe, scoring)
            write_text(json.dumps(result), notes[-1])
        runs.append(json.loads(notes[-1].read_text()))
    for note in notes:
        note.unlink(missing_ok=True)
    count = len(study.seeds)
    by_value = [runs[start : start + count] for start in range(0, len(runs), count)]
    return _compared(study, by_value), [[run["seconds"] for run in each] for each in by_value]


def _run_once(
    network: str, recipe: Recipe, seed: int, dataset: Path, clahe: Clahe, scoring: Evaluation
) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as scratch:
        run, folder = Run(network, Path(scratch, "log")), Path(scratch, "model")
        outcome = train_segmenter(dataset, recipe, clahe, seed, run, folder)
        model = Segmenter(folder)
    scheme = recipe.sampling.scheme
    cells = read_cells(dataset, lambda r: r["split"] == Split.TEST and scheme in r["annotations"])
    result = score_masks(model.probabilities, cells, scheme, model.card.classes, scoring)
    scores = next(iter(result.subsets.values()))
    headline = [name for name in scoring.headline if name in scores["classes"]]
    return {
        "data": {key: scores[key] for key in ("label_origin", "sources", "images")},
        "seconds": outcome.seconds,
        "scores": {
            "pixel accuracy": scores["pixel_accuracy"],
            **{f"{name} F1": scores["classes"][name]["f1"] for name in headline},
        },
    }


def _compared(study: Study, by_value: list[list[dict[str, Any]]]) -> dict[str, Any]:
    scores = {}
    for name in by_value[0][0]["scores"]:
        series = [[run["scores"][name] for run in runs] for runs in by_value]
        scores[name] = [
            {"runs": each, "against_last": paired_difference(each, series[-1])} for each in series
        ]
    return {**study.model_dump(), "data": by_value[0][0]["data"], "scores": scores}
