"""Which of a module's limits, and of a contract's own rules, its cells break."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pvtriage.el.judge.findings import FINDINGS, MODULE_LIMITS, JudgedCell
from pvtriage.errors import InputError
from pvtriage.settings.inspection import DefectClass, Limits, Rule


class Breach(NamedTuple):
    rule: str | Rule  # a field of Limits, or one of its `rules`
    value: float
    limit: float
    defect_class: DefectClass
    findings: Collection[str]

    @property
    def may_be_noise(self) -> bool:
        """Noise feigns lines, but no missing light."""
        return all(FINDINGS[name].feigned_by_noise for name in self.findings)


def breaches(cells: Sequence[JudgedCell], limits: Limits) -> list[Breach]:
    marked = [cell for cell in cells if cell.findings]
    if not marked:
        return []
    return [*_of_limits(marked, len(cells), limits), *_of_rules(marked, len(cells), limits)]


def _of_limits(marked: Sequence[JudgedCell], total: int, limits: Limits) -> Iterator[Breach]:
    for name, (findings, of, usual_class) in MODULE_LIMITS.items():
        cells, limit = _having(marked, findings), getattr(limits, name)
        if not cells:
            continue
        if of == "worst":
            finding = FINDINGS[next(iter(findings))]
            values = [getattr(cell.measures, finding.measure) for cell in cells]
            value = min(values) if finding.below else max(values)
            broken = finding.below or value > limit
        else:
            value = len(cells) / total if of == "share" else len(cells)
            broken = value > limit
        if broken:
            yield Breach(name, value, limit, limits.classes.get(name, usual_class), findings)


def _of_rules(marked: Sequence[JudgedCell], total: int, limits: Limits) -> Iterator[Breach]:
    for rule in limits.rules:
        count = sum(_breaks(cell, rule) for cell in marked)
        value = count if rule.max_share is None else count / total
        if value > rule.limit:
            yield Breach(rule, value, rule.limit, rule.defect_class, rule.finding)


def counted_cells(
    cells: Sequence[JudgedCell], limits: Limits
) -> Iterator[tuple[np.ndarray, float, bool]]:
    """Each limit that makes a module faulty, as a count: the cells that count, how many are
    allowed, and whether any further cracked cell would count."""
    for name, (findings, of, usual_class) in MODULE_LIMITS.items():
        limit, finding = getattr(limits, name), FINDINGS[next(iter(findings))]
        counted = np.array([not set(findings).isdisjoint(cell.findings) for cell in cells])
        if of == "worst" and not finding.below:
            counted &= [getattr(cell.measures, finding.measure) > limit for cell in cells]
        if limits.classes.get(name, usual_class) != "minor" and (
            counted.any() or "cracked" in findings
        ):
            yield (
                counted,
                {"worst": 0, "cells": limit, "share": limit * len(cells)}[of],
                "cracked" in findings,
            )
    for rule in (each for each in limits.rules if each.defect_class != "minor"):
        counted = np.array([_breaks(cell, rule) for cell in cells])
        allowed = rule.limit * (1 if rule.max_share is None else len(cells))
        yield counted, allowed, "cracked" in rule.finding and "A" in (rule.mode or "A")


def _breaks(cell: JudgedCell, rule: Rule) -> bool:
    is_found = any(name in rule.finding for name in cell.findings)
    return is_found and (not rule.mode or cell.measures.crack_mode in rule.mode)


def _having(cells: Sequence[JudgedCell], findings: Collection[str]) -> list[JudgedCell]:
    return [cell for cell in cells if any(name in findings for name in cell.findings)]


def check_rules(limits: Limits, source: object) -> None:
    for number, rule in enumerate(limits.rules, 1):
        if unknown := [name for name in rule.finding if name not in FINDINGS]:
            cause = f"rule {number}: {unknown[0]} is no finding. They are {', '.join(FINDINGS)}."
            raise InputError(str(source), cause)
