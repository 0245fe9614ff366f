from pvtriage.datasets.iv.stores.array_files import read_arrays
from pvtriage.datasets.iv.stores.fleet import read_fleet
from pvtriage.iv.gadf.crops import Crops
from pvtriage.iv.gadf.normalize import Normalized
from pvtriage.models.iv.train_thesis import train_thesis
from pvtriage.settings.gadf import CropSettings
from pvtriage.settings.iv_classifiers import ThesisSettings
from stages.iv import paths
from stages.params import param


def main() -> None:
    """Train the thesis's two CNNs and calibrate its thresholds."""
    train_thesis(
        read_fleet(paths.CURVES),
        Normalized(**read_arrays(paths.THESIS_SERIES)),
        Crops(**read_arrays(paths.CROPS)),
        param("iv.crops", CropSettings),
        param("iv.thesis", ThesisSettings),
        param("seed", int),
        paths.MODELS,
        paths.TRAINING_LOGS,
    )
