"""The table and the figures of the benchmark on measured curves."""

import math
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from pvtriage.datasets.iv.injection import HANDICAPS, MISHAPS
from pvtriage.datasets.iv.labels import BANDS
from pvtriage.evaluation.iv.measured_scores import (
    CLASSIFIERS,
    NO_UCF,
    SEVERITIES,
    Benchmark,
    Scores,
    Shape,
)
from pvtriage.evaluation.markdown import table
from pvtriage.evaluation.saving import save_figure
from pvtriage.files import atomic_folder
from pvtriage.iv.diagnosis.findings import Diagnosis, State

_SHAPES = {"smooth": "smooth", "step1": "one step", "step2": "two steps"}


def score_table(scores: Scores) -> str:
    """Markdown, a column a classifier."""
    rows = []

    def add(title: str, *keys: str) -> None:
        values = [scores[keys[0]][name] for name in CLASSIFIERS]
        for key in keys[1:]:
            values = [value[key] for value in values]
        rows.append([title, *values])

    sandia = f"Sandia, {scores['sandia']['curves']} sound curves:"
    add(f"{sandia} share with any fault", "sandia", "any_fault")
    add("… to be measured again", "sandia", "measure_again")
    add("… with anything unclassified", "sandia", "any_unclassified")
    for kind, words in HANDICAPS.items():
        add(f"… with any finding, given {words}", "sandia", "any_finding_with", kind)
    bare = f"{scores['unknown_conditions']['curves']} of them from 700 W/m², without conditions"
    add(f"{bare}: share faulty", "unknown_conditions", "sound")
    add("… with `--peers`", "unknown_conditions", "sound_with_peers")
    add("… with half their voltage gone", "unknown_conditions", "half_voltage")
    for kind, words in MISHAPS.items():
        spoilt = f"{scores['mishaps']['curves']} of them with {words}"
        add(f"{spoilt}: share to be measured again", "mishaps", kind)
    for condition in SEVERITIES:
        count = scores["injected"][CLASSIFIERS[0]][condition]["positives"]
        add(f"{condition} injected into {count} of them: F1 score", "injected", condition, "f1")
    weak = scores["injected"][CLASSIFIERS[0]]["F2"]["in_weak_light"]
    title = f"F2 is scored from 700 W/m²; share found of {weak} in weaker light"
    add(title, "injected", "F2", "found_in_weak_light")
    add("Share of injected faults that drag in another", "injected", "drags_in_another")
    shapes = Counter(scores["sunsvoc"]["curves"])
    for step, count in (("F5", shapes["step1"] + shapes["step2"]), ("F6", shapes["step2"])):
        add(f"SunsVoc, {count} model-labelled {step}: F1 score", "sunsvoc", step, "f1")
    add(f"… share of {shapes['smooth']} smooth called stepped", "sunsvoc", "smooth_called_stepped")
    add("… share of stepped called F3", "sunsvoc", "stepped_called_f3")
    add(f"… share of {shapes['rising']} rising called EM1", "sunsvoc", "rising_called_em1")
    for key, name in (("sunsvoc_rated", "SunsVoc's smooth"), ("sandia_rated", "Sandia's")):
        add(f"Verdicts on {name} {scores[key]['curves']} curves: share faulty", key, "faulty")
        lit = f"… share sound of {scores[key]['in_good_light']} from 700 W/m²"
        add(lit, key, "sound_in_good_light")
    add("The thesis's worked case", "worked_case")
    return table(["", *CLASSIFIERS], rows) + ("" if scores["ucf"] else f"\n{NO_UCF}\n")


def write_figures(result: Benchmark, folder: Path) -> None:
    figures = {
        "detection.png": _detection(result.detection),
        "disagreements.png": _disagreements([each for each in result.shapes if not each.agrees]),
        "step_depths.png": _step_depths(result.shapes),
    }
    if result.loading is not None:
        figures["power_loss.png"] = _power_loss(result.loading)
    with atomic_folder(folder) as draft:
        for name, figure in figures.items():
            save_figure(figure, draft / name)


def _grid(panels: int, columns: int, title: str) -> Figure:
    rows = max(math.ceil(panels / columns), 1)
    figure = Figure((11, 0.6 + 8.4 / columns * rows), layout="constrained")
    figure.suptitle(title)
    for panel in range(panels):
        figure.add_subplot(rows, columns, panel + 1)
    return figure


def _detection(detection: pd.DataFrame) -> Figure:
    title = "Share of conditions found, injected into Sandia's curves. Shaded: scored severities"
    figure = _grid(len(SEVERITIES), 3, title)
    for axes, condition in zip(figure.axes, SEVERITIES, strict=True):
        found = detection.loc[condition]
        axes.axvspan(BANDS[condition].yes_from, found.index.max(), color="0.93")
        for name, marker in zip(CLASSIFIERS, "os^", strict=True):
            axes.plot(found[name], marker=marker, fillstyle="none", label=name)
        axes.set(title=condition, ylim=(-0.04, 1.04))
        axes.set_xlabel(BANDS[condition].measure, fontsize="small")
        axes.xaxis.set_major_formatter(PercentFormatter(1, 0))
        axes.yaxis.set_major_formatter(PercentFormatter(1))
    figure.axes[0].legend()
    return figure


def _disagreements(cases: list[Shape]) -> Figure:
    title = f"SunsVoc: all {len(cases)} curves whose diagnosed steps differ from the model's label"
    figure = _grid(len(cases), 4, title)
    for axes, (shape, found, _) in zip(figure.axes, cases, strict=True):
        said = [name for name, state in found.conditions.items() if state == State.YES]
        axes.plot(found.curve.voltage, found.curve.current, ".-", markersize=2, linewidth=0.6)
        caption = f"{_time(found)}\nlabel: {_SHAPES[shape]}; found: {' '.join(said) or 'none'}"
        axes.set_title(caption, fontsize="small")
    figure.supxlabel("voltage (V)", fontsize="medium")
    figure.supylabel("current (A)", fontsize="medium")
    return figure


def _step_depths(shapes: list[Shape]) -> Figure:
    """Shows the disagreements without the curves themselves, which are not ours to pass on."""
    figure = Figure((9, 5), layout="constrained")
    axes = figure.subplots()
    for (label, words), marker in zip(_SHAPES.items(), "o^s", strict=True):
        depths = [_depths(each.diagnosis) for each in shapes if each.label == label]
        legend = f"model-labelled {words} ({len(depths)})"
        axes.plot(*np.reshape(depths, (-1, 2)).T, marker, fillstyle="none", label=legend)
    wrong = [each for each in shapes if not each.agrees]
    for label, found, _ in wrong:
        legend = f"{_time(found)}, labelled {_SHAPES[label]}"
        axes.plot(*_depths(found), "x", color="red", label=legend)
    axes.set(xlabel="first step found (% of Isc)", ylabel="second step found (% of Isc)")
    axes.set_title(f"SunsVoc: the steps found, and all {len(wrong)} disagreements with the labels")
    figure.legend(loc="outside right center", fontsize="small")
    return figure


def _depths(found: Diagnosis) -> tuple[float, float]:
    drops = {each.condition: each.evidence.values.get("drop_pct", 0) for each in found.findings}
    return drops.get("F5", 0), drops.get("F6", 0)


def _time(found: Diagnosis) -> str:
    return found.curve.id.partition("#")[2][:16].replace("T", " ")


def _power_loss(loading: pd.DataFrame) -> Figure:
    modules = loading.groupby("serial")
    figure = _grid(len(modules), 3, "UCF: power lost since each module's best sweep")
    for axes, (serial, rows) in zip(figure.axes, modules, strict=True):
        axes.plot(rows["load_pa"], rows["measured"], "o", fillstyle="none", label="published Pmp")
        axes.plot(rows["load_pa"], rows["diagnosed"], "+", label="diagnosed")
        axes.set(title=serial, xlabel="load (Pa)", ylabel="W")
    figure.axes[0].legend()
    return figure
