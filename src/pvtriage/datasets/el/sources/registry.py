"""The sources that `el.ingest.sources` can name."""

from pathlib import Path

from pvtriage.datasets.el.sources import elpv, escdd, raw, rendered, toy
from pvtriage.datasets.el.sources.source import Source
from pvtriage.settings.el_data import Ingest

SOURCES: dict[str, Source] = {
    "elpv": elpv.read,
    "escdd": escdd.read,
    "escdd_later": escdd.read_later,
    "raw": raw.read,
    "rendered": rendered.read,
    "toy": toy.read,
}


def sources_at_hand(settings: Ingest, external: Path) -> list[str]:
    """Any file counts as a fetch, so that half a set is an error and not quietly left out."""
    fetched = [name for name in settings.guests if any((external / name).glob("[!.]*"))]
    return [*settings.sources, *fetched]
