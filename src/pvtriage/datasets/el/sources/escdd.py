"""The benchmark of Pratt, Mattheus and Klein, as republished in E-SCDD, with its own split."""

import re
from pathlib import Path

from pvtriage.datasets.el.cells import ELPV_COPY, FIXED_SPLIT, Annotation, Cell
from pvtriage.datasets.el.masks.legend import Legend, read_legend
from pvtriage.datasets.el.masks.raster import read_mask
from pvtriage.datasets.el.preprocessing.capture import Capture
from pvtriage.datasets.el.sources.source import Context, Shots
from pvtriage.el.images import read_image
from pvtriage.errors import InputError
from pvtriage.provenance import Origin, Split

LEGEND = "ListOfClassesAndColorCodes_20221008.csv"
_FOLDERS = {Split.TRAIN: "train", Split.VALIDATION: "val", Split.TEST: "test"}
# Leaves out the later additions (`*_rf.png`) and the synthetic images (`12-*.png`).
ORIGINAL = re.compile(r"(?P<module>[A-Z]+_\d+)_[^/]*(?<!_rf)\.png")
_CAPTURE = Capture(ribbons="vertical", cell_width=256)


def read(context: Context) -> Shots:
    folder = context.external / "escdd"
    if not (folder / LEGEND).is_file():
        raise InputError(folder, "E-SCDD is not here. Run `pvtriage data fetch escdd`.")
    legend = read_legend(folder / LEGEND)
    for split, suffix in _FOLDERS.items():
        for path in sorted((folder / f"el_images_{suffix}").glob("*.png")):
            if name := ORIGINAL.fullmatch(path.name):
                with context.noting_problems():
                    mask = folder / f"el_masks_{suffix}" / path.name
                    yield _read_cell(path, mask, legend, name["module"], split), _CAPTURE


def _read_cell(path: Path, mask_path: Path, legend: Legend, module: str, split: Split) -> Cell:
    image = read_image(path)
    mask = read_mask(mask_path, legend, image.shape)
    drawn = Annotation(mask, legend.classes, frozenset(legend.classes[1:]), Origin.PEOPLE)
    copy = [ELPV_COPY] if module.startswith("BMRK") else []
    return Cell(
        id=f"escdd_{path.stem}",
        source="escdd",
        module=f"escdd-{module}",
        split=split,
        image=image,
        annotations={"escdd": drawn},
        tags=frozenset([FIXED_SPLIT, *copy]),
    )
