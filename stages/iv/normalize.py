from pvtriage.datasets.iv.stores.array_files import write_arrays
from pvtriage.datasets.iv.stores.fleet import read_fleet
from pvtriage.datasets.iv.stores.ideals import read_ideals
from pvtriage.iv.gadf.normalize import normalize
from pvtriage.settings.gadf import SeriesLengths
from stages.iv import paths
from stages.params import param


def main() -> None:
    """Divide each curve by its ideal Voc and Isc, and resample it for both kinds of image."""
    curves, ideals = read_fleet(paths.CURVES).curves, read_ideals(paths.IDEALS)
    lengths = param("iv.series", SeriesLengths)
    write_arrays(normalize(curves, ideals, lengths.thesis)._asdict(), paths.THESIS_SERIES)
    write_arrays(normalize(curves, ideals, lengths.network)._asdict(), paths.NETWORK_SERIES)
