"""What the values and colours of a mask image mean."""

import csv
import json
from dataclasses import dataclass, field
from pathlib import Path

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.datasets.el.masks.blame import blaming
from pvtriage.decoding import read_text
from pvtriage.errors import InputError
from pvtriage.settings.el_classes import BACKGROUND, class_name

Colour = tuple[int, int, int]
IGNORED = class_name("__ignore__")  # LabelMe's class for what is to count neither way
_HEADINGS = {"pixel value": "label", "class": "desc"}  # Roboflow's, as Pratt's
_OF_WHOLE_TASKS = {"labelmap.txt", "_classes.csv"}  # CVAT's and Roboflow's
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
    """A class list of Pratt, Roboflow, LabelMe, CVAT or `pvtriage el segment`."""
    readers = {".json": _read_json_legend, ".csv": _read_csv_legend, ".txt": _read_listed_legend}
    legend = readers[path.suffix.lower()](path)
    if not legend.names or not all(0 <= value <= IGNORE for value in legend.names):
        raise InputError(path, f"must list at least one class, with values from 0 to {IGNORE}.")
    return legend


def masks_every_frame(legend: Path) -> bool:
    """Whether the tool that wrote this class list also writes masks of frames nobody opened."""
    return legend.name.casefold() in _OF_WHOLE_TASKS


def _read_json_legend(path: Path) -> Legend:
    with blaming(path):
        listed = json.loads(read_text(path))
    try:
        return Legend({int(value): class_name(name) for value, name in listed.items()})
    except (AttributeError, ValueError):
        raise InputError(path, 'must read like {"0": "background", "1": "crack"}.') from None


def _read_listed_legend(path: Path) -> Legend:
    """A class a line, counted from 0. CVAT follows each name with `:red,green,blue::`."""
    lines = [line.strip() for line in read_text(path).splitlines()]
    entries = [line.split(":") for line in lines if line and not line.startswith("#")]
    names = [class_name(name) for name, *_ in entries]
    if names[:1] == [IGNORED]:  # LabelMe counts it as -1
        names, entries = names[1:], entries[1:]
    colours: dict[Colour, int] = {}
    for value, (name, *rest) in enumerate(entries):
        if rest and rest[0]:
            try:
                red, green, blue = map(int, rest[0].split(","))
            except ValueError:
                raise InputError(path, f"the colour of {name} must read like 255,0,0.") from None
            colours[red, green, blue] = value
    # Where no colours are listed, 255 cannot be the white of a single class.
    return Legend(dict(enumerate(names)) | ({} if colours else {IGNORE: IGNORED}), colours)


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
            if set(_HEADINGS) <= set(header):
                header = [_HEADINGS.get(name, name) for name in header]
            if {"desc", "label"} <= set(header):
                below = enumerate(rows[start + 1 :], start + 2)
                return [(n, dict(zip(header, row, strict=False))) for n, row in below if any(row)]
    raise InputError(
        path, "has no header with the columns Desc and Label, or Class and Pixel Value."
    )


def _whole(text: str) -> int:
    return int(text.removesuffix(".0"))
