from pvtriage.iv.fleet_store import read_fleet
from pvtriage.report.iv.evaluation import write_evaluation
from pvtriage.report.iv.evaluation_figures import draw_evaluation
from pvtriage.scoring.iv_classifiers import compare_classifiers
from stages.iv import paths


def main() -> None:
    """Score every classifier on the same curves: those of the fleet's test modules."""
    comparison = compare_classifiers(read_fleet(paths.CURVES), paths.MODELS)
    write_evaluation(comparison, paths.METRICS)
    draw_evaluation(comparison, paths.PLOTS)
