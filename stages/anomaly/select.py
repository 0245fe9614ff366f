from pvtriage.datasets.el.archive import write_cells
from pvtriage.models.anomaly.examples import Selector
from pvtriage.settings.anomaly import Selection, Truth
from stages.anomaly import paths
from stages.el.paths import DATASET
from stages.params import param


def main() -> None:
    """Cut out the sound windows, threshold cells and annotated shots that all models share."""
    selector = Selector(
        DATASET,
        param("anomaly.truth", Truth),
        param("el.evaluation.defects", list[str]),
        param("anomaly.selection", Selection),
        param("seed", int),
    )
    write_cells(selector.select(), paths.EXAMPLES)
