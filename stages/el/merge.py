from pvtriage.datasets.el.dataset import build_dataset, describe
from pvtriage.datasets.el.merge import Agreement
from pvtriage.datasets.el.spreadsheets import write_table
from pvtriage.files import write_json
from pvtriage.settings.clahe import Clahe
from pvtriage.settings.el_classes import ClassMaps
from pvtriage.settings.el_data import Merge
from stages.el import paths
from stages.params import param


def main() -> None:
    """Give every cell one mask for each class scheme, and list the annotations that disagree."""
    settings = param("el.merge", Merge)
    agreements = build_dataset(
        [paths.PREPROCESSED, paths.PRELABELLED, paths.SYNTHETIC, paths.GENERATED],
        param("el.classes", ClassMaps),
        settings,
        param("el.preprocess.clahe", Clahe),
        paths.DATASET,
    )
    limit = settings.review_below_dice
    write_table(Agreement._fields, [a for a in agreements if a.dice < limit], paths.REVIEW)
    write_json(describe(paths.DATASET, agreements, limit), paths.DATA_METRICS, digits=4)
