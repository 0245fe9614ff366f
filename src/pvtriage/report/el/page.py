"""One HTML page for a batch of photographs, worst first. It loads nothing from anywhere."""

import base64
import hashlib
import heapq
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from pvtriage.el.findings.measures import Layer
from pvtriage.errors import InputError
from pvtriage.report.el.overlays import CELL_COLOURS, LAYER_COLOURS, VERDICT_COLOURS, layers_png
from pvtriage.report.el.records import Record, urgency
from pvtriage.report.el.wording import Wording
from pvtriage.report.iv.chart import COLOURS, chart_of
from pvtriage.report.iv.results import Result, key_point_table
from pvtriage.report.iv.wording import Wording as CurveWording
from pvtriage.report.pages import TEMPLATES

_MOST_ROWS = 2000


class BatchPage:
    """Keeps the worst modules only, so that neither memory nor the page grows with the batch."""

    def __init__(self, most_pictures: int) -> None:
        self._rows, self._shown = _Worst(max(_MOST_ROWS, most_pictures)), _Worst(most_pictures)

    def add(self, record: Record) -> None:
        self._rows.add(record | {"cells": None})
        self._shown.add(record)

    def write(
        self,
        path: Path,
        verdicts: Counter[str],
        unread: Sequence[InputError],
        curves: Mapping[str, Result],
        words: Wording,
    ) -> None:
        """The pictures are read from beside `path`, one module at a time."""
        script, of_curves = TEMPLATES.get_template("el.js").render(), CurveWording(words.language)
        page = TEMPLATES.get_template("el.html").stream(
            verdicts={verdict: verdicts[verdict] for verdict in VERDICT_COLOURS},
            rows=self._rows.ranked(),
            shown=self._shown.ranked(),
            unread=unread,
            script=script,
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
            tones=VERDICT_COLOURS | {f"cell {name}": tone for name, tone in CELL_COLOURS.items()},
            strokes={name: COLOURS[name] for name in ("measured", "ideal", "corrected")},
            layers=LAYER_COLOURS,
            words=words,
            pictures_of=partial(_pictures, path.parent),
            curves=curves,
            curve_verdicts=of_curves.verdicts,
            labels=of_curves.labels,
            chart_of=partial(chart_of, words=of_curves, width=380, height=250),
            key_point_table=partial(key_point_table, words=of_curves),
        )
        with path.open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(page)


class _Worst:
    def __init__(self, most: int) -> None:
        self._most, self._arrivals = most, count()
        self._heap: list[tuple[tuple[float, ...], Record]] = []  # the least urgent on top

    def add(self, record: Record) -> None:
        key = tuple(-value for value in (*urgency(record), next(self._arrivals)))
        push = heapq.heappush if len(self._heap) < self._most else heapq.heappushpop
        push(self._heap, (key, record))

    def ranked(self) -> list[Record]:
        return [record for _, record in sorted(self._heap, reverse=True)]


def _pictures(folder: Path, record: Record) -> dict[str, Any]:
    flat = folder / record["pictures"]["flat"]
    sources = {"photograph": _data_address("jpeg", flat.read_bytes())}
    if record["cells"]:
        with Image.open(folder / record["pictures"]["defects"]) as picture:
            layers = np.asarray(picture)
        for layer in Layer:
            if (layers == layer).any():
                sources[layer.name.lower()] = _data_address("png", layers_png(layers, layer))
    with Image.open(flat) as picture:
        return {"width": picture.width, "height": picture.height, "sources": sources}


def _data_address(kind: str, content: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
