from pvtriage.iv.fleet_store import read_fleet
from pvtriage.report.iv.evaluation import write_evaluation
from pvtriage.report.iv.evaluation_figures import draw_evaluation
from pvtriage.scoring.bootstrap import write_draws
from pvtriage.scoring.iv_classifiers import compare_classifiers
from stages.iv import paths


def main() -> None:
    """Score every classifier on the same curves: those of the fleet's test modules."""
    comparison = compare_classifiers(read_fleet(paths.CURVES), paths.MODELS)
    write_evaluation(comparison, paths.METRICS)
    draws = {f"iv.{name}.mean_f1": comparison.mean_f1_draws(name) for name in comparison.answers}
    write_draws(draws, paths.DRAWS)
    draw_evaluation(comparison, paths.PLOTS)
