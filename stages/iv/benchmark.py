from pvtriage.evaluation.iv.measured_page import score_table, write_figures
from pvtriage.evaluation.iv.measured_scores import benchmark
from pvtriage.files import write_json, write_text
from pvtriage.settings.base import validate
from pvtriage.settings.diagnosis import Partition
from stages.iv import paths
from stages.params import PARAMS, param


def main(partition: str) -> None:
    """Score the classifiers on one half of the published measured curves."""
    half: Partition = validate(Partition, partition, PARAMS, "iv.benchmark")  # type: ignore[arg-type]
    result = benchmark(paths.EXTERNAL, half, paths.MODELS, param("seed", int))
    write_json(result.scores, paths.METRICS / f"measured_{half}.json", digits=4)
    write_text(score_table(result.scores), paths.METRICS / f"measured_{half}.md")
    write_figures(result, paths.PLOTS / f"measured_{half}")
