"""How far 30 labelled images take a model towards one that was trained with their cell type.

    python -m benchmarks.el_adapt runs/shipped [test|validation]

Two models learn from E-SCDD alone by a short form of the shipped recipe, one without any chamfered
(mono) cell. That one picks the chamfered training images that it doubts, and is adapted to
people's masks of them.
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from pvtriage.datasets.el.archive import read_cells, write_cells
from pvtriage.datasets.el.cells import CHAMFERED, ELPV_COPY, Cell
from pvtriage.datasets.el.doubt import candidate, most_worth_labelling
from pvtriage.el.segmenter import Segmenter
from pvtriage.evaluation.el.scores import score_masks
from pvtriage.models.el.adapting import adapt_segmenter
from pvtriage.models.el.quantization import quantize_segmenter
from pvtriage.models.el.train import train_segmenter
from pvtriage.models.training import Run
from pvtriage.provenance import Split
from pvtriage.settings.adaptation import Adaptation
from pvtriage.settings.clahe import Clahe
from pvtriage.settings.evaluation import Evaluation
from pvtriage.settings.segmentation import Recipe

LABELLED, EPOCHS, SEED = 30, 10, 0
CLASSES = ("crack", "gridline", "lost_area", "ribbons", "spacing")


def short_model(dataset: Path, params: Any, leave_out: list[str], folder: Path) -> Path:
    """Kept from one call to the next."""
    if not folder.exists():
        recipe = json.loads(json.dumps(params["recipes"]["fast_unet"]))
        recipe["sampling"]["leave_out"] += [*leave_out, "rendered"]
        recipe["sampling"] |= {"people_weight": 1, "crop": 160}
        recipe["network"] |= {"warm_start": None, "blend": 1, "pretrained": True}
        recipe["schedule"]["epochs"] = EPOCHS
        recipe["augmentation"]["hard"]["chamfer"] = 0  # or the type would be seen, drawn
        run = Run("fast_unet", folder.with_name("log"), folder.with_name("checkpoints"))
        clahe, in_float = Clahe(**params["el"]["preprocess"]["clahe"]), folder.with_name("float")
        train_segmenter(dataset, Recipe(**recipe), clahe, SEED, run, in_float)
        quantize_segmenter(in_float, dataset, folder)
    return folder


def real_cells(dataset: Path, split: Split, chamfered: bool) -> list[Cell]:
    return list(
        read_cells(
            dataset,
            lambda record: (
                (record["source"], record["split"]) == ("escdd", split)
                and (CHAMFERED in record["tags"]) == chamfered
                and ELPV_COPY not in record["tags"]
            ),
        )
    )


def f1_scores(model: Path, cells: list[Cell], settings: Evaluation) -> dict[str, float]:
    segmenter = Segmenter(model)
    card = segmenter.card
    result = score_masks(segmenter.probabilities, cells, card.scheme, card.classes, settings)
    scores = {name: result.subsets["people"]["classes"][name]["f1"] for name in CLASSES}
    scores["mean"] = float(np.mean(list(scores.values())))
    return {name: round(score, 3) for name, score in scores.items()}


def main(project: Path, split: Split) -> None:
    params = yaml.safe_load((project / "params.yaml").read_bytes())
    dataset, work = project / "data/el/dataset.zip", Path("runs/adapt-benchmark")
    models = {
        "without": short_model(dataset, params, [CHAMFERED], work / "without"),
        "adapted": work / "adapted",
        "with": short_model(dataset, params, [], work / "with"),
    }

    # Of modules that are not scored: E-SCDD's own split shares some.
    scored = {cell.module for cell in real_cells(dataset, split, chamfered=True)}
    pool = [each for each in real_cells(dataset, Split.TRAIN, True) if each.module not in scored]
    start = Segmenter(models["without"])
    doubts = [candidate(cell, start.probabilities(cell.image)) for cell in pool]
    chosen = most_worth_labelling(doubts, LABELLED)
    write_cells((cell for cell in pool if cell.id in chosen), work / "labelled.zip")
    profile = yaml.safe_load(Path("profiles/adapt.yaml").read_bytes())["el"]["adapt"]
    settings = Adaptation(**profile | {"start": models["without"]})
    run = Run("adapted", work / "log")
    outcome = adapt_segmenter(work / "labelled.zip", settings, SEED, run, models["adapted"])

    evaluation = Evaluation(**params["el"]["evaluation"])
    result: dict[str, Any] = {"labelled": len(chosen), "seconds": round(outcome.seconds)}
    for kind, chamfered in (("new type", True), ("known types", False)):
        cells = real_cells(dataset, split, chamfered)
        result[kind] = {name: f1_scores(each, cells, evaluation) for name, each in models.items()}
        result[kind]["images"] = len(cells)
    without, adapted, trained = (result["new type"][name]["mean"] for name in models)
    result["share of the gap closed"] = round((adapted - without) / (trained - without), 2)
    print(json.dumps(result, indent=1))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Split(sys.argv[2] if sys.argv[2:] else "test"))
