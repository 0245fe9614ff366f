"""`el inspect` on modules that no weight has seen: real ones, and then rendered ones.

    python -m benchmarks.el_designs DATA [--model DIR] [--test] [--only PART]

ELPV's cells are inspected alone, and then laid out with the others of their module. Recipes and
limits are chosen without `--test`, which takes ELPV's other modules.
"""

import argparse
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np
import yaml
from sklearn.metrics import roc_auc_score

from benchmarks.rendered_modules import rendered_modules
from pvtriage.datasets.el.sources.elpv import graded_cells
from pvtriage.el.images import read_image
from pvtriage.el.judge.findings import JudgedCell
from pvtriage.el.judge.verdict import judge
from pvtriage.el.measure.measures import CellMeasures, ModuleMeasures
from pvtriage.el.photograph import Photograph, read_photograph
from pvtriage.evaluation.markdown import table
from pvtriage.provenance import split_of
from pvtriage.settings.inspection import GridHints, Limits
from pvtriage.triage.measure import Setup

Graded = list[tuple[Path, float]]
LABELS = Path(__file__).with_name("photograph_labels.yaml")
_UNSEEN = JudgedCell(CellMeasures(1, 1, (0, 0, 0, 0)), ())  # where no cell is found
_ACROSS = 6  # cells, in a module that is laid out


class Seen(NamedTuple):
    module: str
    is_damaged: bool
    cell: JudgedCell
    name: str = ""


def inspected(setup: Setup, photograph: Photograph) -> list[Sequence[JudgedCell]]:
    grids = setup.grids_in(photograph.light, "")
    found = (setup.inspected(photograph, [grid]) for grid in grids)
    return [judge(each.measures, Limits()).cells for each in found]


def photographs(data: Path, model: Path | None) -> Iterator[Seen]:
    for pattern, modules in yaml.safe_load(LABELS.read_bytes()).items():
        (file,) = data.glob(pattern)
        found = inspected(Setup(model, all_modules=True), read_photograph(file))
        for rows, cells in zip(modules, found, strict=True):
            for label, cell in zip("".join(rows), cells, strict=True):
                if label != "?":
                    yield Seen(pattern.split("/", 1)[1], label == "x", cell)


def elpv_modules(is_test: bool) -> dict[str, Graded]:
    modules = defaultdict(list)
    for path, module, grade, wafer in graded_cells():
        if (split_of(module, 0.15, 0.2) == "test") == is_test:
            modules[f"{module} {wafer}"].append((path, grade))
    return modules


def lone_cells(is_test: bool, model: Path | None) -> Iterator[Seen]:
    for module, cells in elpv_modules(is_test).items():
        for path, grade in cells:
            if grade in (0, 1):
                found = chain(*inspected(Setup(model), read_photograph(path)))
                worst = max(found, key=lambda cell: cell.measures.defect_score, default=_UNSEEN)
                yield Seen(module, bool(grade), worst, path.stem)


def elpv_laid_out(
    is_test: bool, model: Path | None
) -> Iterator[tuple[str, Graded, ModuleMeasures]]:
    """Where each cell stood is not published. The last row is filled up with cells of the first."""
    for module, cells in elpv_modules(is_test).items():
        rows, images = -(-len(cells) // _ACROSS), [read_image(path) for path, _ in cells]
        laid = np.resize(images, (rows, _ACROSS, *images[0].shape))
        image = np.vstack([np.hstack(row) for row in laid])
        corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * image.shape[::-1] - 0.5
        setup = Setup(model, GridHints(grid=(rows, _ACROSS), corners=corners.tolist()))
        yield module, cells, setup.inspected(Photograph(image), setup.grids_in(image, "")).measures


def within_modules(is_test: bool, model: Path | None) -> Iterator[Seen]:
    for module, cells, measures in elpv_laid_out(is_test, model):
        for (path, grade), cell in zip(cells, judge(measures, Limits()).cells, strict=False):
            if grade in (0, 1):
                yield Seen(module, bool(grade), cell, path.stem)


def rendered(is_test: bool, model: Path | None) -> Iterator[Seen]:
    """Of modules whose picture is good enough for a verdict."""
    for name, measures, truths in rendered_modules(60, is_test, model):
        found = judge(measures, Limits())
        for truth, cell in zip(truths, found.cells, strict=True):
            if truth is not None and found.is_reliable:
                yield Seen(name, bool(truth), cell)


def counts(seen: Sequence[Seen]) -> list[str]:
    """The sound cells that got a finding, and the damaged ones that did."""
    groups = ([bool(s.cell.findings) for s in seen if s.is_damaged == kind] for kind in (0, 1))
    return [f"{sum(each)} of {len(each)} ({np.mean(each):.1%})" if each else "–" for each in groups]


def scores(seen: Sequence[Seen]) -> list[object]:
    truth = np.array([each.is_damaged for each in seen])
    score = np.array([each.cell.measures.defect_score for each in seen])
    blamed = defaultdict(list)
    for each in (each for each in seen if not each.is_damaged):
        blamed[each.module].append(bool(each.cell.findings))
    shares = [np.mean(each) for each in blamed.values() if len(each) >= 20]
    bins = np.minimum(10 * score, 9).astype(int)
    return [
        *counts(seen),
        f"{max(shares):.0%}; {sum(each > 0.05 for each in shares)} of {len(shares)}",
        np.mean(score[truth] > np.quantile(score[~truth], 0.96)),
        roc_auc_score(truth, score),
        np.abs(np.bincount(bins, score - truth)).sum() / len(seen),
    ]


def parts(data: Path, model: Path | None, is_test: bool) -> dict[str, Iterator[Seen]]:
    return {
        "photographs": photographs(data, model),
        "lone": lone_cells(is_test, model),
        "modules": within_modules(is_test, model),
        "rendered": rendered(is_test, model),
    }


def report(found: dict[str, list[Seen]]) -> None:
    header = ["", "sound, with a finding", "damaged, found"]
    if seen := found.get("photographs"):
        names = dict.fromkeys(each.module for each in seen)
        print(table(header, ([n, *counts([s for s in seen if s.module == n])] for n in names)))
    header += ["worst module; over 5 %", "found at 4 %", "ROC AUC", "calibration error"]
    print(table(header, ([name, *scores(seen)] for name, seen in found.items())))


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("data", type=Path)
    parser.add_argument("--model", type=Path)
    parser.add_argument("--test", action="store_true")
    parser.add_argument(
        "--only", choices=["photographs", "lone", "modules", "rendered"], action="append"
    )
    given = parser.parse_args()
    each = parts(given.data, given.model, given.test)
    report({name: list(each[name]) for name in given.only or each})


if __name__ == "__main__":
    main()
