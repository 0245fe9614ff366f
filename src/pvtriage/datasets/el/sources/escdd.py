"""The benchmark of Pratt, Mattheus and Klein, as republished in E-SCDD, with its own split."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pvtriage.datasets.el.cells import (
    CHAMFERED,
    ELPV_COPY,
    FIXED_SPLIT,
    HALF_CUT,
    LATER_SOURCE,
    Annotation,
    Cell,
)
from pvtriage.datasets.el.masks.legend import Legend, read_legend
from pvtriage.datasets.el.masks.raster import read_mask
from pvtriage.datasets.el.preprocessing.capture import Capture
from pvtriage.datasets.el.sources.source import Context, Shots
from pvtriage.el.images import read_image
from pvtriage.errors import InputError
from pvtriage.provenance import Origin, Split

LEGEND = "ListOfClassesAndColorCodes_20221008.csv"
_FOLDERS = {Split.TRAIN: "train", Split.VALIDATION: "val", Split.TEST: "test"}
LATER_FOLDER = "later"
# Neither takes the synthetic images (`12-*.png`).
ORIGINAL = re.compile(r"(?P<module>[A-Z]+_\d+)_[^/]*(?<!_rf)\.png")
LATER = re.compile(r"(?P<module>[A-Z]+_\d+)_[^/]*_rf\.png")
_GAPS_OF_KIND = {
    HALF_CUT: {"sp_mono_halfcut", "sp_multi_halfcut"},
    CHAMFERED: {"sp_mono", "sp_mono_halfcut", "sp_dogbone"},
}
# Its masks name every defect, so their background is neither of these classes of rendered cells.
_ABSENT = frozenset({"broken_ribbon", "blotch"})
_CAPTURE = Capture(ribbons="vertical", cell_width=256)


class _Listed(NamedTuple):
    path: Path
    module: str
    split: Split


def read(context: Context) -> Shots:
    return _read(context, "escdd", _listed(context.external / "escdd", ORIGINAL))


def read_later(context: Context) -> Shots:
    """The real images that were added later. As published, their modules cross the splits.

    Here a module goes to the most held out split that it has among the original images, or else
    among these.
    """
    folder = context.external / "escdd"
    later = _listed(folder / LATER_FOLDER, LATER)
    splits = {each.module: each.split for each in (*later, *_listed(folder, ORIGINAL))}
    return _read(
        context, LATER_SOURCE, [each._replace(split=splits[each.module]) for each in later]
    )


def mask_of(image: Path) -> Path:
    return image.parent.with_name(image.parent.name.replace("images", "masks")) / image.name


def _listed(folder: Path, names: re.Pattern[str]) -> list[_Listed]:
    """The most held out come last."""
    return [
        _Listed(path, name["module"], split)
        for split, suffix in _FOLDERS.items()
        for path in sorted((folder / f"el_images_{suffix}").glob("*.png"))
        if (name := names.fullmatch(path.name))
    ]


def _read(context: Context, source: str, listed: list[_Listed]) -> Shots:
    folder = context.external / "escdd"
    if not (listed and (folder / LEGEND).is_file()):
        raise InputError(folder, "E-SCDD is not here. Run `pvtriage data fetch escdd`.")
    legend = read_legend(folder / LEGEND)
    for each in listed:
        with context.noting_problems():
            yield _read_cell(source, legend, *each), _CAPTURE


def _read_cell(source: str, legend: Legend, path: Path, module: str, split: Split) -> Cell:
    image = read_image(path)
    mask = read_mask(mask_of(path), legend, image.shape)
    drawn = Annotation(mask, legend.classes, _ABSENT.union(legend.classes[1:]), Origin.PEOPLE)
    copy = [ELPV_COPY] if module.startswith("BMRK") else []
    held = {legend.classes[index] for index in np.unique(mask) if index < len(legend.classes)}
    kinds = [tag for tag, gaps in _GAPS_OF_KIND.items() if held & gaps]
    return Cell(
        id=f"escdd_{path.stem}",
        source=source,
        module=f"escdd-{module}",
        split=split,
        image=image,
        annotations={"escdd": drawn},
        tags=frozenset([FIXED_SPLIT, *copy, *kinds]),
    )
