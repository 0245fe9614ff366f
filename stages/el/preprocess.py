from pvtriage.el.capture import read_captures
from pvtriage.el.leakage import Change
from pvtriage.el.preprocess import Quality, preprocess
from pvtriage.el.tables import write_table
from pvtriage.settings.el_data import Preprocess
from stages.el import paths
from stages.params import param


def main() -> None:
    """Correct, scale and enhance every image, and keep duplicates from crossing splits."""
    captures, settings = read_captures(paths.CAPTURES), param("el.preprocess", Preprocess)
    qualities, changes = preprocess(paths.INGESTED, captures, settings, paths.PREPROCESSED)
    write_table(Quality._fields, qualities, paths.QUALITY)
    write_table(Change._fields, changes, paths.SPLIT_CHANGES)
