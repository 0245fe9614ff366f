from pathlib import Path

from pvtriage.el.segmenter import Segmenter
from pvtriage.evaluation.el.adaptation import compare_adapted
from pvtriage.files import write_json
from pvtriage.models.el.adapting import adapt_segmenter, corrected_cells, known_cells
from pvtriage.models.training import Run
from pvtriage.provenance import Split
from pvtriage.settings.adaptation import Adaptation
from pvtriage.settings.evaluation import Evaluation
from stages.el import paths
from stages.params import param


def main() -> None:
    """Fine-tune a model on the corrected cells, and score it beside its start."""
    settings, folder = param("el.adapt", Adaptation), Path("models/el/adapted")
    start = Segmenter(settings.start)
    held_out = corrected_cells(paths.DATASET, start.card, Split.TEST)
    run = Run("adapted", Path("plots/training/adapted"), Path("checkpoints"))
    outcome = adapt_segmenter(paths.DATASET, settings, param("seed", int), run, folder)
    write_json({"seconds": outcome.seconds}, Path("reports/timings/adapted.json"), digits=1)
    compare_adapted(
        start,
        Segmenter(folder),
        held_out,
        known_cells(start.card),
        param("el.evaluation", Evaluation),
        Path("metrics/adapted.json"),
        Path("plots/adapted"),
    )
