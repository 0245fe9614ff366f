from pvtriage.datasets.iv.ingest import ingest
from pvtriage.datasets.iv.stores.fleet import write_fleet
from pvtriage.files import write_json
from pvtriage.settings.base import SplitShares
from pvtriage.settings.fleet import FleetSettings
from stages.iv import paths
from stages.params import param


def main() -> None:
    """Read the user's curves and simulate the fleet."""
    settings, shares = param("iv.fleet", FleetSettings), param("iv.split", SplitShares)
    fleet = ingest(paths.RAW, settings, shares, param("seed", int))
    write_fleet(fleet, paths.CURVES)
    write_json(fleet.census(), paths.METRICS / "data.json")
