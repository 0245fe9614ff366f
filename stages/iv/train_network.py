from pvtriage.datasets.iv.stores.array_files import read_arrays
from pvtriage.datasets.iv.stores.fleet import read_fleet
from pvtriage.iv.gadf.normalize import Normalized
from pvtriage.models.iv.train_network import train_network
from pvtriage.settings.iv_classifiers import NetworkSettings
from stages.iv import paths
from stages.params import param


def main() -> None:
    """Train the network for all eight conditions."""
    fleet, series = read_fleet(paths.CURVES), Normalized(**read_arrays(paths.NETWORK_SERIES))
    settings = param("iv.network", NetworkSettings)
    train_network(fleet, series, settings, param("seed", int), paths.MODELS, paths.TRAINING_LOGS)
