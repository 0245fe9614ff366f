from pvtriage.datasets.iv.stores.fleet import read_fleet
from pvtriage.evaluation.iv.simulated_figures import draw_evaluation
from pvtriage.evaluation.iv.simulated_page import write_evaluation
from pvtriage.evaluation.iv.simulated_scores import compare_classifiers
from pvtriage.scoring.bootstrap import write_draws
from stages.iv import paths


def main() -> None:
    """Score every classifier on the same curves: those of the fleet's test modules."""
    comparison = compare_classifiers(read_fleet(paths.CURVES), paths.MODELS)
    write_evaluation(comparison, paths.METRICS)
    draws = {f"iv.{name}.mean_f1": comparison.mean_f1_draws(name) for name in comparison.answers}
    write_draws(draws, paths.DRAWS)
    draw_evaluation(comparison, paths.PLOTS)
