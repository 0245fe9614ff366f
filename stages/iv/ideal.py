from pvtriage.iv.fleet_store import read_fleet
from pvtriage.iv.ideal import ideals_of
from pvtriage.iv.ideal_store import write_ideals
from stages.iv import paths


def main() -> None:
    """Find each curve's ideal, at its own irradiance and temperature."""
    write_ideals(ideals_of(read_fleet(paths.CURVES).curves), paths.IDEALS)
