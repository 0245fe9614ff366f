"""The sources that `el.ingest.sources` can name."""

from pvtriage.datasets.el.sources import elpv, escdd, raw, toy
from pvtriage.datasets.el.sources.source import Source

SOURCES: dict[str, Source] = {
    "elpv": elpv.read,
    "escdd": escdd.read,
    "escdd_later": escdd.read_later,
    "raw": raw.read,
    "toy": toy.read,
}
