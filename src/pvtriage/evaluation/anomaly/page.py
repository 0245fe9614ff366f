"""Everything that is written about the models of one anomaly recipe."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from pvtriage.datasets.el.archive import Record, read_cells, read_manifest
from pvtriage.datasets.el.cells import Cell, defect_mask
from pvtriage.el.card import MODEL_FILE
from pvtriage.el.segmenter import Segmenter
from pvtriage.evaluation.anomaly.figures import maps_figure, steps_figure
from pvtriage.evaluation.anomaly.scores import MaskScores
from pvtriage.evaluation.el.grades import AUC, Graded, grade_agreement, grade_draws, graded
from pvtriage.evaluation.saving import save_figure
from pvtriage.files import atomic_folder, write_json
from pvtriage.models.anomaly.examples import STEPS_FILE
from pvtriage.progress import track
from pvtriage.provenance import Origin, stable_hash
from pvtriage.scoring.anomaly import THRESHOLD
from pvtriage.scoring.bootstrap import write_draws
from pvtriage.settings.anomaly import AnomalyEvaluation, Truth

_SHOWN_CELLS = 6


@dataclass(frozen=True)
class Evaluator:
    """Runs each model as `el segment` does. Without masks or grades there is less to score."""

    dataset: Path
    truth: Truth
    defects: Collection[str]
    settings: AnomalyEvaluation

    def evaluate(self, folder: Path, metrics: Path, draws: Path, plots: Path) -> None:
        """Score every model in and under `folder`."""
        models = sorted(
            map(Segmenter, folder.rglob(MODEL_FILE)),
            key=lambda model: (model.card.recipe["shots"], model.card.network),
        )
        scores, drawn = {}, {}
        for model in models:
            name = model.card.network
            scores[name], grades = self._scores(model)
            if grades:
                drawn[f"anomaly.{name}.grades.{AUC}"] = grade_draws(grades)
        write_json(scores, metrics, digits=4)
        write_draws(drawn, draws)
        with atomic_folder(plots) as draft:
            save_figure(self._maps(models), draft / "maps.jpg")
            if (folder / STEPS_FILE).is_file():
                with np.load(folder / STEPS_FILE) as stacks:
                    figure = steps_figure(list(stacks.values()), folder.name)
                save_figure(figure, draft / "steps.jpg")

    def _scores(self, model: Segmenter) -> tuple[dict[str, Any], list[Graded]]:
        card = model.card
        masks = MaskScores(self.truth, self.defects)
        grades = []
        # Whole cells are the label-free models' test, and most of the time that scoring takes.
        with_grades = not card.recipe["shots"]

        def is_scored(record: Record) -> bool:
            has_grade = with_grades and record["grade"] is not None
            masked = self.truth.scheme in record["annotations"]
            return record["split"] == self.settings.split and (has_grade or masked)

        count = sum(map(is_scored, read_manifest(self.dataset)))
        for cell in track(read_cells(self.dataset, is_scored), card.network, count):
            probabilities = model.probabilities(cell.image)[1]
            if self.truth.scheme in cell.annotations:
                masks.add(cell, probabilities)
            if with_grades and cell.grade is not None:
                marks = probabilities > THRESHOLD
                grades.append(graded(cell, marks, probabilities, self.settings.grading_share))
        scores = {
            "model": {
                "shots": card.recipe["shots"],
                "trained_on": card.trained_on,
                "parameters": card.parameters,
                "multiply_adds": card.multiply_adds,
                "false_alarm_rate": card.recipe["false_alarm_rate"],
            },
            "split": self.settings.split,
            "masks": masks.subsets(),
            "grades": grade_agreement(grades),
        }
        return scores, grades

    def _maps(self, models: list[Segmenter]) -> Figure:
        """The maps of the label-free models, and of the one with the most shots."""
        shown = [each for each in models if not each.card.recipe["shots"] or each is models[-1]]
        cells, origin = self._shown_cells()
        truths = [
            defect_mask(cell.annotations[self.truth.scheme], self.defects) == 1
            for cell in (cells if origin else [])
        ]
        maps = {
            model.card.network: [model.probabilities(cell.image)[1] for cell in cells]
            for model in shown
        }
        return maps_figure(cells, truths, maps, f"truth: {origin}")

    def _shown_cells(self) -> tuple[list[Cell], Origin | None]:
        """Cracked ones of the most trusted origin, by name: not the best, and always the same."""
        scheme = self.truth.scheme
        records = [r for r in read_manifest(self.dataset) if r["split"] == self.settings.split]
        origins = {r["id"]: r["annotations"].get(scheme, {}).get("origin") for r in records}
        origin = next((each for each in Origin if each in origins.values()), None)
        ids = sorted((name for name in origins if origins[name] == origin), key=stable_hash)
        candidates = set(ids[: 5 * _SHOWN_CELLS])

        def is_uncracked(cell: Cell) -> bool:
            drawn = cell.annotations.get(scheme)
            return drawn is None or not (defect_mask(drawn, self.truth.cracks) == 1).any()

        cells = read_cells(self.dataset, lambda record: record["id"] in candidates)
        ranked = sorted(cells, key=lambda cell: (is_uncracked(cell), stable_hash(cell.id)))
        return ranked[:_SHOWN_CELLS], origin
