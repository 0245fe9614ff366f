from pvtriage.el.capture import write_captures
from pvtriage.el.ingest import ingest
from pvtriage.el.sources.source import Context
from pvtriage.settings.el_classes import ClassMaps
from pvtriage.settings.el_data import Ingest
from stages.el import paths
from stages.params import param


def main() -> None:
    """Read every source's images and annotations, and split them by module."""
    settings = param("el.ingest", Ingest)
    context = Context(paths.RAW, paths.EXTERNAL, settings.split, param("el.classes", ClassMaps))
    write_captures(ingest(settings.sources, context, paths.INGESTED), paths.CAPTURES)
