"""docs/papers.md, from the finished parts."""

import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import yaml

from benchmarks.papers.claims import Claim, Figure, Paper, interval
from benchmarks.papers.parts import Parts
from benchmarks.papers.timing import TIMING
from benchmarks.papers.trials import Plan
from pvtriage.evaluation.markdown import table

PAPERS = [
    Paper(**each) for each in yaml.safe_load(Path(__file__).with_name("papers.yaml").read_bytes())
]
NOT_RUN = "not run yet"
_METHOD = """\
The EL networks learn from E-SCDD, and are scored on its 71 test images, whose masks people drew.
They are trained for minutes on a processor, where the papers trained for hours on a GPU:
[the methods](el-methods.md#where-we-depart-from-the-papers) list every difference. So a verdict
says whether a claim carries over to this data and this budget. It does not judge the paper's own
experiment.

Our figure is the mean over {seeds} seeds, and a claim comes with Student's 95 % interval over them.
It **holds** if the whole interval lies on the claimed side, however small the effect. Failing that,
it **does not hold** if the interval lies on the other side, or rules out even half of the paper's
effect. Otherwise we **cannot tell**.
The interval allows for the luck of training, and not for the choice of test images.
"""


def page(papers: Sequence[Paper], plan: Plan, parts: Parts) -> str:
    return "\n".join(_sections(papers, plan, parts))


def _sections(papers: Sequence[Paper], plan: Plan, parts: Parts) -> Iterator[str]:
    runs = [parts.read(trial, seed) for trial in (TIMING, *plan.trials) for seed in plan.seeds]
    done = [each for each in runs if each]
    machines = "; ".join(sorted({each["machine"] for each in done}))
    yield "# The papers beside our runs\n"
    yield _paragraph(
        f"**{len(done)} of {len(runs)} runs are finished.** `python -m benchmarks.papers` "
        "[runs the missing ones](pipeline.md#replicating-the-papers) and writes this page."
        + f" [Their scores](benchmark/papers) were measured on: {machines}."
        * bool(done)
    )
    yield _METHOD.format(seeds=len(plan.seeds))
    for paper in papers:
        yield f"## {paper.authors}\n"
        yield _paragraph(f"*{paper.title}.* {paper.comparable}")
        rows = (_figure_row(each, each.values(parts, plan.seeds), plan) for each in paper.figures)
        yield table(["figure", "paper", "ours"], rows)
        rows = (_claim_row(each, each.values(parts, plan.seeds), plan) for each in paper.claims)
        yield table(["claim, and its measure", "paper", "ours", "95 % interval", "verdict"], rows)
        if paper.remarks:
            yield _paragraph(paper.remarks)


def _paragraph(text: str) -> str:
    return textwrap.fill(text, 100, break_on_hyphens=False, break_long_words=False) + "\n"


def _figure_row(figure: Figure, values: Sequence[float], plan: Plan) -> list[str | None]:
    ours = _number(figure, float(np.mean(values))) if values else NOT_RUN
    if 0 < len(values) < len(plan.seeds):
        ours += f" ({len(values)} of {len(plan.seeds)} seeds)"
    return [figure.what, None if figure.theirs is None else _number(figure, figure.theirs), ours]


def _claim_row(claim: Claim, values: Sequence[float], plan: Plan) -> list[str | None]:
    row = _figure_row(claim, values, plan)
    if len(values) < len(plan.seeds):
        return [*row, None, None]
    ends = " to ".join(_number(claim, each) for each in interval(values))
    return [*row, ends, f"**{claim.verdict(values)}**"]


def _number(figure: Figure, value: float) -> str:
    if np.isnan(value):
        return "undefined"
    return f"{value:+.3f}" if figure.minus else f"{value:#.3g}".rstrip(".")
