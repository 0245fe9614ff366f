from pvtriage.datasets.el.prelabel import prelabel
from pvtriage.el.segmenter import Segmenter
from pvtriage.settings.el_data import Prelabel
from stages.el import paths
from stages.params import param


def main() -> None:
    """Let the shipped model label unannotated cells, and export them for people to correct."""
    model, settings = Segmenter.shipped(), param("el.prelabel", Prelabel)
    prelabel(
        paths.PREPROCESSED,
        model.labels,
        tuple(model.card.classes),
        settings,
        paths.PRELABELLED,
        paths.SUPERVISELY,
        model.probabilities if settings.choose == "doubtful" else None,
    )
