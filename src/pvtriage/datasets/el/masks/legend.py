"""What the values and colours of a mask image mean."""

import csv
from dataclasses import dataclass, field
from pathlib import Path

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.datasets.el.masks.text import read_json, read_text
from pvtriage.errors import InputError
from pvtriage.settings.el_classes import BACKGROUND, class_name

Colour = tuple[int, int, int]
_CHANNELS = ("red", "green", "blue")


@dataclass(frozen=True)
class Legend:
    names: dict[int, str]  # by the value in an index mask
    colours: dict[Colour, int] = field(default_factory=dict)

    @property
    def classes(self) -> tuple[str, ...]:
        """The background, then each name once, in the order of the values."""
        return tuple(dict.fromkeys([BACKGROUND, *(name for _, name in sorted(self.names.items()))]))


def read_legend(path: Path) -> Legend:
    """Pratt's ListOfClassesAndColorCodes.csv, or the classes.json of `pvtriage el segment`."""
    legend = _read_json_legend(path) if path.suffix.lower() == ".json" else _read_csv_legend(path)
    if not legend.names or not all(0 <= value <= IGNORE for value in legend.names):
        raise InputError(path, f"must list at least one class, with values from 0 to {IGNORE}.")
    return legend


def _read_json_legend(path: Path) -> Legend:
    try:
        return Legend({int(value): class_name(name) for value, name in read_json(path).items()})
    except (AttributeError, ValueError):
        raise InputError(path, 'must read like {"0": "background", "1": "crack"}.') from None


def _read_csv_legend(path: Path) -> Legend:
    rows = _table(path)
    names: dict[int, str] = {}
    colours: dict[Colour, int] = {}
    for line, row in rows:
        try:
            value, name = _whole(row["label"]), class_name(row["desc"])
            if all(channel in row for channel in _CHANNELS):
                red, green, blue = (_whole(row[channel]) for channel in _CHANNELS)
                colours[red, green, blue] = value
        except (KeyError, ValueError):
            cause = "needs a Desc, and whole numbers for Label, Red, Green and Blue"
            raise InputError(path, f"line {line} {cause}.") from None
        if not name or names.setdefault(value, name) != name:
            raise InputError(path, f"line {line}: Label {value} needs exactly one Desc.")
    return Legend(names, colours)


def _table(path: Path) -> list[tuple[int, dict[str, str]]]:
    """The filled rows below the header, by line number, however a spreadsheet has saved them."""
    lines = read_text(path).splitlines()
    for delimiter in ",;\t|":
        parsed = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        rows = [[entry.strip().casefold() for entry in row] for row in parsed]
        for start, header in enumerate(rows):
            if {"desc", "label"} <= set(header):
                below = enumerate(rows[start + 1 :], start + 2)
                return [(n, dict(zip(header, row, strict=False))) for n, row in below if any(row)]
    raise InputError(path, "has no header with the columns Desc and Label.")


def _whole(text: str) -> int:
    return int(text.removesuffix(".0"))
