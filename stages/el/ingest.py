import sys

from pvtriage.datasets.el.check import DataCheck
from pvtriage.datasets.el.ingest import ingest
from pvtriage.datasets.el.preprocessing.capture import write_captures
from pvtriage.datasets.el.sources.registry import sources_at_hand
from pvtriage.datasets.el.sources.source import Context
from pvtriage.files import write_text
from pvtriage.settings.el_classes import ClassMaps
from pvtriage.settings.el_data import Ingest
from stages.el import paths
from stages.params import param


def main() -> None:
    """Read every source's images and annotations, check them, and split them by module."""
    settings = param("el.ingest", Ingest)
    context = Context(
        paths.RAW, paths.EXTERNAL, settings.split, param("el.classes", ClassMaps), settings.rendered
    )
    check = DataCheck(
        settings.split,
        param("el.preprocess.cell_width", int),
        param("el.preprocess.duplicate_correlation", float),
        settings.fill_splits,
    )
    sources = sources_at_hand(settings, paths.EXTERNAL)
    write_captures(ingest(sources, context, check, paths.INGESTED), paths.CAPTURES)
    warnings = "".join(f"warning: {text}\n" for text in check.warnings())
    write_text(warnings or "No problem found.\n", paths.CHECK)
    sys.stderr.write(warnings)
