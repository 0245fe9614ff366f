"""One HTML page for a batch of photographs, worst first. It loads nothing from anywhere."""

import base64
import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PIL import Image

from pvtriage.el.judge.findings import FINDINGS
from pvtriage.errors import InputError
from pvtriage.report.el.overlays import CELL_COLOURS, LAYER_COLOURS, VERDICT_COLOURS, with_one_layer
from pvtriage.report.el.records import Record
from pvtriage.report.el.wording import PhotographWording
from pvtriage.report.iv.chart import COLOURS, chart_of
from pvtriage.report.iv.results import Result, key_point_table
from pvtriage.report.iv.wording import CurveWording
from pvtriage.report.pages import TEMPLATES, data_address
from pvtriage.settings.inspection import Limits


def batch_page(
    folder: Path,
    rows: Sequence[Record],
    shown: Sequence[Record],
    verdicts: Counter[str],
    unread: Sequence[InputError],
    curves: Mapping[str, Result],
    limits: Limits,
    words: PhotographWording,
) -> bytes:
    """The page on the worst modules, whose pictures are read from `folder`."""
    script, of_curves = TEMPLATES.get_template("el.js").render(), CurveWording(words.language)
    return (
        TEMPLATES.get_template("el.html")
        .render(
            verdicts={verdict: verdicts[verdict] for verdict in VERDICT_COLOURS},
            rows=rows,
            shown=shown,
            unread=unread,
            limits=limits,
            script=script,
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
            tones=VERDICT_COLOURS | {f"cell {name}": tone for name, tone in CELL_COLOURS.items()},
            strokes={name: COLOURS[name] for name in ("measured", "ideal", "corrected")},
            layers=LAYER_COLOURS,
            words=words,
            pictures_of=partial(_pictures, folder),
            curves=curves,
            curve_verdicts=of_curves.verdicts,
            labels=of_curves.labels,
            chart_of=partial(chart_of, words=of_curves, width=380, height=250),
            key_point_table=partial(key_point_table, words=of_curves),
        )
        .encode()
    )


def _pictures(folder: Path, record: Record) -> dict[str, Any]:
    flat = folder / record["pictures"]["flat"]
    sources = {"photograph": data_address("jpeg", flat.read_bytes())}
    marked = (
        each.layer
        for each in FINDINGS.values()
        if each.layer and any(cell[each.measure] for cell in record["cells"])
    )
    for layer in sorted(set(marked)):
        png = with_one_layer((folder / record["pictures"]["defects"]).read_bytes(), layer)
        sources[layer.name.lower()] = data_address("png", png)
    with Image.open(flat) as picture:
        return {"width": picture.width, "height": picture.height, "sources": sources}
