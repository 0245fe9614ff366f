"""The table of findings: which measure makes one, from which limit, and how grave it is."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from pvtriage.el.measure.layers import Layer
from pvtriage.el.measure.measures import CellMeasures, Drawn
from pvtriage.settings.inspection import DefectClass, Limits


class Finding(NamedTuple):
    measure: str  # of CellMeasures
    limit: str  # of Limits
    colour: str  # of its outline
    below: bool = False  # it is found below the limit, and else from the limit on
    layer: Layer | None = None  # that marks it in the picture
    degraded: bool = False  # no crack has made it
    feigned_by_noise: bool = False


# The gravest first. Those that share `uneven_share` go by the cause that was measured.
FINDINGS = {
    "dark": Finding("relative_brightness", "min_brightness", "#c060ff", below=True),
    "inactive": Finding("inactive_share", "min_inactive_share", "#286eff", layer=Layer.INACTIVE),
    "broken_ribbon": Finding(
        "uneven_share", "min_uneven_share", "#00c8d8", layer=Layer.UNEVEN, degraded=True
    ),
    "corrosion": Finding(
        "uneven_share", "min_uneven_share", "#c8e020", layer=Layer.UNEVEN, degraded=True
    ),
    "dim": Finding("active_brightness", "dim_brightness", "#ff8fd0", below=True, degraded=True),
    "cracked": Finding(
        "crack_length", "min_crack_length", "#ff2828", layer=Layer.CRACK, feigned_by_noise=True
    ),
    "uneven": Finding(
        "uneven_share", "min_uneven_share", "#ff781e", layer=Layer.UNEVEN, degraded=True
    ),
    "gridline": Finding(
        "gridline_faults",
        "min_gridline_faults",
        "#ffbe00",
        layer=Layer.GRIDLINE,
        feigned_by_noise=True,
    ),
}
DEGRADED = frozenset(name for name, finding in FINDINGS.items() if finding.degraded)
UNEVEN = frozenset(name for name, finding in FINDINGS.items() if finding.layer == Layer.UNEVEN)


class ModuleLimit(NamedTuple):
    findings: Collection[str]
    of: str  # "cells" with one of them, their "share" of all, or the measure of the "worst" cell
    defect_class: DefectClass = "major"  # unless the limits say otherwise


# By their names in Limits.
MODULE_LIMITS = {
    "min_brightness": ModuleLimit(["dark"], "worst"),
    "max_inactive_share": ModuleLimit(["inactive"], "worst"),
    "max_broken_ribbons": ModuleLimit(["broken_ribbon"], "cells"),
    "max_degraded_share": ModuleLimit(DEGRADED, "share"),
    "max_uneven_share": ModuleLimit(UNEVEN, "worst"),
    "max_cracked_share": ModuleLimit(["cracked"], "share"),
}
_RESISTANCE_AT_HALF_LIGHT = 0.06  # for each share of the cell: see `added_resistance`


class JudgedCell(NamedTuple):
    measures: CellMeasures  # as far as they count
    findings: tuple[str, ...]  # the gravest first
    machine_findings: tuple[str, ...] | None = None  # if a person has changed them


class Restated(NamedTuple):
    """What a person says of one cell."""

    findings: tuple[str, ...]  # none for a sound cell
    share: float | None = None  # of the cell, that is inactive or falls short
    mode: str | None = None  # of its cracks
    drawn: Drawn | None = None  # by the marks that they painted; the limits then give the findings


def cell_judge(limits: Limits) -> Callable[[CellMeasures], JudgedCell]:
    tests = [
        (name, finding.measure, _threshold(name, limits), finding.below, name in UNEVEN)
        for name, finding in FINDINGS.items()
    ]

    def judged(cell: CellMeasures) -> JudgedCell:
        found = tuple(
            name
            for name, measure, limit, below, by_cause in tests
            if (getattr(cell, measure) < limit) == below
            and (not by_cause or cell.uneven_cause == name)
        )
        if "dark" in found:
            return JudgedCell(cell.blacked_out(), ("dark",))
        return JudgedCell(cell, found)

    return judged


def _threshold(name: str, limits: Limits) -> float:
    """What by itself fails a module is a finding, however high the finding's own limit."""
    own = getattr(limits, FINDINGS[name].limit)
    fatal = (
        getattr(limits, key) + 1e-9
        for key, limit in MODULE_LIMITS.items()
        if limit.of == "worst" and name in limit.findings and not FINDINGS[name].below
    )
    return min([own, *fatal])


def _as_drawn(seen: CellMeasures, drawn: Drawn) -> CellMeasures:
    per_share = (
        seen.resistance / seen.uneven_share if seen.uneven_share else _RESISTANCE_AT_HALF_LIGHT
    )
    has_lost = drawn.inactive_share or drawn.uneven_share
    return seen._replace(
        **drawn._asdict(),
        uneven_cause=(seen.uneven_cause or "uneven") if drawn.uneven_share else None,
        resistance=per_share * drawn.uneven_share,
        crack_mode=max(seen.crack_mode or "B", "B") if has_lost else "A",
    )


def restated(cell: JudgedCell, said: Restated, limits: Limits) -> JudgedCell:
    """The cell with a person's findings.

    A measure that contradicts them is moved just far enough to agree.
    """
    seen = CellMeasures(*cell.measures[:3]) if "dark" in cell.findings else cell.measures
    if said.drawn:
        return cell_judge(limits)(_as_drawn(seen, said.drawn))._replace(
            machine_findings=cell.findings
        )
    if said == Restated(cell.findings):  # confirmed
        return cell._replace(machine_findings=cell.findings)
    findings = ("dark",) if "dark" in said.findings else said.findings
    findings = tuple(name for name in FINDINGS if name in findings)
    if findings == ("dark",):
        light = cell.measures.relative_brightness if "dark" in cell.findings else 0.0
        return JudgedCell(
            seen._replace(relative_brightness=light).blacked_out(), findings, cell.findings
        )

    measures = CellMeasures(*seen[:4], marks=seen.marks)
    for name in findings:
        measure, limit, _, below, *_ = FINDINGS[name]
        value = (min if below else max)(getattr(seen, measure), getattr(limits, limit))
        if below:  # its brightness is that of the whole cell
            measure, value = "relative_brightness", value * (1 - measures.inactive_share)
        elif said.share is not None and measure.endswith("_share"):
            value = said.share
        measures = measures._replace(**{measure: value})
    if cause := next((name for name in findings if name in UNEVEN), None):
        as_seen = measures.uneven_share == seen.uneven_share
        added = seen.resistance if as_seen else _RESISTANCE_AT_HALF_LIGHT * measures.uneven_share
        measures = measures._replace(uneven_cause=cause, resistance=added)
    # A crack that cuts nothing off is of mode A.
    has_lost = measures.inactive_share or measures.uneven_share
    mode = said.mode or (seen.crack_mode if has_lost else None) or "A"
    return JudgedCell(measures._replace(crack_mode=mode), findings, cell.findings)
