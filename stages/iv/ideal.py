from pvtriage.datasets.iv.stores.fleet import read_fleet
from pvtriage.datasets.iv.stores.ideals import write_ideals
from pvtriage.iv.physics.ideal import ideals_of
from stages.iv import paths


def main() -> None:
    """Find each curve's ideal, at its own irradiance and temperature."""
    write_ideals(ideals_of(read_fleet(paths.CURVES).curves), paths.IDEALS)
