import os

import numpy as np

from pvtriage.datasets.iv.stores.array_files import read_arrays
from pvtriage.datasets.iv.stores.fleet import RAW, read_fleet
from pvtriage.datasets.iv.stores.gadf_images import write_gadf_archive
from pvtriage.iv.gadf.normalize import Normalized
from pvtriage.iv.gadf.voltage_steps import in_voltage_steps
from pvtriage.settings.gadf import GadfSettings
from stages.iv import paths
from stages.params import param


def main() -> None:
    """Draw the GADF images of the user's curves and of the first simulated ones."""
    # Importing pyts compiles all of it, which takes a minute. The fields need none of that.
    os.environ["NUMBA_DISABLE_JIT"] = "1"
    from pyts.image import GramianAngularField

    fleet = read_fleet(paths.CURVES)
    series = in_voltage_steps(Normalized(**read_arrays(paths.THESIS_SERIES)))
    count = np.sum(fleet.source == RAW) + param("iv.gadf", GadfSettings).curves
    field = GramianAngularField(method="difference", sample_range=None).transform
    write_gadf_archive([curve.id for curve in fleet.curves[:count]], series, field, paths.GADF)
