from pvtriage.datasets.iv.stores.array_files import write_arrays
from pvtriage.datasets.iv.stores.gadf_images import read_gadf_archive
from pvtriage.iv.gadf.crops import cut_crops
from pvtriage.settings.gadf import CropSettings
from stages.iv import paths
from stages.params import param


def main() -> None:
    """Cut the images into the thesis's tiles, and measure their colours."""
    voltage, current, sweep = (read_gadf_archive(paths.GADF, kind) for kind in ("V", "I", "sweep"))
    crops = cut_crops(voltage, current, sweep, param("iv.crops", CropSettings))
    write_arrays(crops._asdict(), paths.CROPS)
