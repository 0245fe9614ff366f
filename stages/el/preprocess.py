from pvtriage.datasets.el.preprocessing.capture import read_captures
from pvtriage.datasets.el.preprocessing.leakage import Change
from pvtriage.datasets.el.preprocessing.preprocess import Quality, preprocess
from pvtriage.datasets.el.spreadsheets import write_table
from pvtriage.settings.el_data import Ingest, Preprocess
from stages.el import paths
from stages.params import param


def main() -> None:
    """Correct, scale and enhance every image, and keep duplicates from crossing splits."""
    captures, settings = read_captures(paths.CAPTURES), param("el.preprocess", Preprocess)
    ingest = param("el.ingest", Ingest)
    qualities, changes = preprocess(
        paths.INGESTED, captures, settings, paths.PREPROCESSED, ingest.fill_splits, ingest.guests
    )
    write_table(Quality._fields, qualities, paths.QUALITY)
    write_table(Change._fields, changes, paths.SPLIT_CHANGES)
