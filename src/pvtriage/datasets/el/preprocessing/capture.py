"""How an image was taken: all that preprocessing needs beside its pixels."""

from pathlib import Path
from typing import Literal

from pydantic import PositiveFloat, TypeAdapter

from pvtriage.files import write_bytes
from pvtriage.settings.base import Settings
from pvtriage.settings.el_set import Corners, Ribbons


class Capture(Settings):
    ribbons: Ribbons = "auto"
    cell_width: PositiveFloat | None = None  # pixels; None if the image is one cell
    bits: int | None = None  # the sensor's; None to judge by each image
    prepared: bool = False  # already at the pipeline's scale, with vertical ribbons
    corners: Corners | Literal["auto"] | None = None
    dark: Path | None = None  # lens capped
    flat: Path | None = None  # evenly lit
    background: Path | None = None  # the same view with no current
    repeat: Path | None = None  # the same view again, for the SNR


_BY_CELL = TypeAdapter(dict[str, Capture])


def write_captures(captures: dict[str, Capture], path: Path) -> None:
    write_bytes(_BY_CELL.dump_json(captures, exclude_defaults=True), path)


def read_captures(path: Path) -> dict[str, Capture]:
    return _BY_CELL.validate_json(path.read_bytes())
