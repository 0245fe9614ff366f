"""The pictures that the page shows."""

from functools import lru_cache
from pathlib import Path

import cv2
from PIL import ImageColor

from pvtriage.el.images import to_uint8
from pvtriage.el.measure.likeness import typical_siblings
from pvtriage.el.photograph import read_photograph
from pvtriage.job.judged import JudgedPhotograph
from pvtriage.job.pictures import Pictures, StoredPicture, png
from pvtriage.report.el.drawing import as_judged
from pvtriage.report.el.overlays import CELL_COLOURS, jpeg, layers_png
from pvtriage.report.el.records import cell_record

_THUMBNAIL_PIXELS = 440


def flat(pictures: Pictures) -> bytes:
    return pictures[0].content() or png(pictures[0].read())


def marks(seen: JudgedPhotograph, pictures: Pictures) -> bytes:
    return layers_png(as_judged(pictures[1].read(), list(map(cell_record, seen.judgement.cells))))


def thumbnail(seen: JudgedPhotograph, pictures: Pictures) -> bytes:
    """A small JPEG of the module on its long side, with each cell that has a finding outlined."""
    small, scale = _small(StoredPicture(pictures[0].source))
    drawn = cv2.cvtColor(small, cv2.COLOR_GRAY2RGB)
    for cell in (each for each in seen.judgement.cells if each.findings):
        left, top, right, bottom = (round(scale * each) for each in cell.measures.box)
        colour = ImageColor.getrgb(CELL_COLOURS[cell.findings[0]])
        cv2.rectangle(drawn, (left + 1, top + 1), (right - 2, bottom - 2), colour, 2)
    return jpeg(
        cv2.rotate(drawn, cv2.ROTATE_90_CLOCKWISE) if len(drawn) > drawn.shape[1] else drawn
    )


def original(file: Path) -> bytes:
    """The photograph as the inspection saw it: upright and grey, whatever its format."""
    return cv2.imencode(".jpg", to_uint8(read_photograph(file).light))[1].tobytes()


def siblings(seen: JudgedPhotograph, pictures: Pictures) -> list[tuple[int, bool] | None]:
    cells = seen.judgement.cells
    boxes, is_sound = [each.measures.box for each in cells], [not each.findings for each in cells]
    return typical_siblings(pictures[0].read(), boxes, is_sound) if cells else []


@lru_cache(maxsize=256)
def _small(picture: StoredPicture) -> tuple[cv2.typing.MatLike, float]:
    whole = picture.read()
    scale = _THUMBNAIL_PIXELS / max(whole.shape)
    return cv2.resize(whole, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA), scale
