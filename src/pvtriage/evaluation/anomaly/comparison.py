"""All anomaly models side by side: one page of tables, the PRO curves and the few-shot series."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from pvtriage.evaluation.anomaly.scores import ALL_DEFECTS, CRACKS, CURVE_RATES
from pvtriage.evaluation.el.grade_table import MARKS, grade_table
from pvtriage.evaluation.markdown import table
from pvtriage.evaluation.saving import save_figure
from pvtriage.files import atomic_folder, write_json, write_text

Scores = dict[str, Any]

_TARGETS = {ALL_DEFECTS: "all defects", CRACKS: "cracks"}
_PIXEL_SCORES = {
    "P-AUROC": "p_auroc",
    "P-AP": "p_ap",
    "P-F1": "p_f1",
    "AUPRO": "aupro",
    "A-PRO": "a_pro",
    "F1": "f1",
    "false alarms": "false_alarm_rate",
}
_CELL_SCORES = {
    "ROC AUC, 0 against any other grade": "auc_any_grade",
    **MARKS,
    "pixels of sound cells marked": "sound_pixels_marked",
}


def compare(models: Mapping[str, Scores], metrics: Path, plots: Path) -> None:
    """Write the headline scores to `metrics`, every table beside it, and figures to `plots`."""
    write_json({name: _headline(scores) for name, scores in models.items()}, metrics)
    write_text("\n".join(_page(models)), metrics.with_suffix(".md"))
    with atomic_folder(plots) as folder:
        save_figure(_pro_figure(models), folder / "pro.png")
        if any(scores["model"]["shots"] and scores["masks"] for scores in models.values()):
            save_figure(_shots_figure(models), folder / "shots.png")


def _trusted(scores: Scores) -> Scores:
    """The scores on the masks of the most trusted origin, which is the first."""
    return next(iter(scores["masks"].values()), {})


def _headline(scores: Scores) -> Scores:
    headline: Scores = {}
    if masks := _trusted(scores):
        headline["masks"] = {key: masks[key] for key in ("label_origin", "sources")}
        for target in _TARGETS:
            headline[target] = {key: masks[target][key] for key in ("p_auroc", "aupro")}
    if scores["grades"]["defective_cells"]:
        headline["grades"] = scores["grades"]
    return headline


def _described(masks: Scores, target: str) -> str:
    counts, sources = masks[target], " and ".join(masks["sources"])
    return (
        f"{counts['regions']:,} regions in {counts['images']} {sources} images; "
        f"masks: {masks['label_origin']}"
    )


def _page(models: Mapping[str, Scores]) -> Iterator[str]:
    first = next(iter(models.values()))
    yield f"# Anomaly models on the {first['split']} split\n"
    if graded := {name: x["grades"] for name, x in models.items() if x["grades"]["cells"]}:
        yield "## Whole cells against their grades\n"
        yield grade_table(graded, _CELL_SCORES)
    yield (
        "P-F1 is at the best threshold. A-PRO, F1 and false alarms are at the model's own, which "
        f"{first['model']['false_alarm_rate']:.2%} of the sound validation pixels exceed. "
        "False alarms are a share of sound pixels too.\n"
    )
    for subset, masks in first["masks"].items():
        for target, title in _TARGETS.items():
            yield f"## {title.capitalize()}: {subset}\n\n{_described(masks, target)}.\n"
            rows = {name: each["masks"][subset][target] for name, each in models.items()}
            yield _table(rows, _PIXEL_SCORES)
    yield "## Models\n"
    sizes = ([name, *_size(each["model"])] for name, each in models.items())
    yield table(["model", "parameters", "G multiply-adds at 512 px", "trained on"], sizes)


def _size(model: Scores) -> list[str]:
    data = "; ".join(f"{source}: {count}" for source, count in model["trained_on"].items())
    return [f"{model['parameters']:,}", f"{model['multiply_adds'] / 1e9:.1f}", data]


def _table(rows: Mapping[str, Scores], columns: Mapping[str, str]) -> str:
    cells = ([name, *(row[key] for key in columns.values())] for name, row in rows.items())
    return table(["model", *columns], cells)


def _pro_figure(models: Mapping[str, Scores]) -> Figure:
    """The PRO curves. A few-shot series shows only its last model, dashed."""
    figure = Figure((11, 4.4), layout="constrained")
    last = {name.split("/")[0]: name for name in models}.values()
    shown = {
        name: scores
        for name, scores in models.items()
        if scores["masks"] and (not scores["model"]["shots"] or name in last)
    }
    for axes, (target, title) in zip(figure.subplots(1, 2), _TARGETS.items(), strict=True):
        axes.set_prop_cycle(color=colormaps["tab20"](np.r_[0:20:2, 1:20:2]))
        axes.set(title=f"{title}: no masks", xlim=(0, CURVE_RATES[-1]), ylim=(0, 1))
        axes.set(xlabel="false-positive rate", ylabel="mean share of a region that is flagged")
        for name, scores in shown.items():
            masks, style = _trusted(scores), "--" if scores["model"]["shots"] else "-"
            axes.plot(CURVE_RATES, np.array(masks[target]["pro_curve"], float), style, label=name)
            axes.set_title(f"{title}\n{_described(masks, target)}", size=10)
    if shown:
        figure.legend(handles=axes.lines, loc="outside right center", frameon=False)
    return figure


def _shots_figure(models: Mapping[str, Scores]) -> Figure:
    """A series starts at the model that it was tuned from, which is the last without shots."""
    series: dict[str, dict[int, Scores]] = defaultdict(dict)
    for name, scores in models.items():
        series[name.split("/")[0]][scores["model"]["shots"]] = masks = _trusted(scores)
    counts = sorted({count for points in series.values() for count in points})
    figure = Figure((11, 6), layout="constrained")
    for row, (target, title) in zip(figure.subplots(2, 3), _TARGETS.items(), strict=True):
        for axes, score in zip(row, ("P-AUROC", "P-AP", "AUPRO"), strict=True):
            for name, points in series.items():
                if any(points):
                    values = [each[target][_PIXEL_SCORES[score]] for each in points.values()]
                    places = [counts.index(count) for count in points]
                    axes.plot(places, np.array(values, float), "o-", label=name)
            axes.set_xticks(range(len(counts)), map(str, counts))
            axes.set(xlabel="labelled images without cracks", ylabel=f"{score}, {title}")
            axes.set_ylim(0, 1)  # a fitted axis makes a change of 0.001 look steep
    figure.legend(handles=axes.lines, loc="outside right center", frameon=False)
    figure.suptitle(f"cracks: {_described(masks, CRACKS)}", size=10)
    return figure
